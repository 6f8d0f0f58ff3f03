// Package verdict judges how far a model's forecasts can be trusted now, from their scores at each step.
// The server and the backtest share it.
//
// Every step counts the same, however many links it had, and the most extreme steps are left out,
// so that a few of them cannot carry a verdict. Where the newest steps all depart from the
// rest in one way, they alone are judged.
package verdict

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Level sums up a verdict.
type Level string

// The levels.
const (
	Untested Level = "untested" // there are too few steps or links to tell
	Good     Level = "good"
	Fair     Level = "fair" // better than the baseline, but with a reservation
	Poor     Level = "poor" // no better than the baseline
)

// Step is how the forecasts of one step fared.
type Step struct {
	Skill           float64
	Links, NewLinks Total
}

// Total is a number of links, as forecast and as it came out.
type Total struct{ Expected, Observed float64 }

// Verdict is what the newest steps say of a model.
type Verdict struct {
	Steps int     // how many of the newest steps Skill and Wins are of
	Skill float64 // at a typical one
	Wins  int     // how many of them beat the baseline

	enough          bool // steps and links to tell skill from luck
	links, newLinks bias
}

// bias is a lasting miss of a total. The zero value is none.
type bias struct {
	steps    int
	ratio    float64 // of expected to observed links, at a typical step
	bothWays bool    // the misses are large but on either side, and ratio is the greater number over the lesser
}

// Of judges the steps that had pairs to score, oldest first. It reads the last Window of them.
func Of(steps []Step) Verdict {
	steps = steps[max(len(steps)-Window, 0):]
	if len(steps) == 0 {
		return Verdict{}
	}
	var (
		skills          []float64
		links, newLinks []Total
	)
	for _, step := range steps {
		skills, links, newLinks = append(skills, step.Skill), append(links, step.Links), append(newLinks, step.NewLinks)
	}
	skills = current(skills, func(skill float64) bool { return skill > 0 })
	return Verdict{
		Steps: len(skills), Skill: typical(skills), Wins: count(skills, func(skill float64) bool { return skill > 0 }),
		enough: len(steps) >= minSteps && sum(links).Observed >= minLinks,
		links:  biasOf(links), newLinks: biasOf(newLinks),
	}
}

func biasOf(totals []Total) bias {
	misses := make([]float64, len(totals))
	for i, t := range totals {
		misses[i] = t.miss()
	}
	side := func(miss float64) float64 {
		if math.Abs(miss) <= math.Log(toleratedRatio) {
			return 0
		}
		return math.Copysign(1, miss)
	}
	misses = current(misses, side)
	miss, all := typical(misses), sum(totals[len(totals)-len(misses):])
	alike := count(misses, func(each float64) bool { return each*miss > 0 })
	if side(miss) == 0 || !most(alike, len(misses)) || !beyondChance(all) {
		return scatterOf(totals[len(totals)-len(misses):])
	}
	return bias{steps: len(misses), ratio: math.Exp(miss)}
}

// scatterOf finds misses that cancel out, although each is large.
func scatterOf(totals []Total) bias {
	sizes, large := make([]float64, len(totals)), 0
	for i, t := range totals {
		sizes[i] = math.Abs(t.miss())
		if beyondChance(t) {
			large++
		}
	}
	if ratio := math.Exp(typical(sizes)); ratio > toleratedScatter && 2*large > len(totals) {
		return bias{steps: len(totals), ratio: ratio, bothWays: true}
	}
	return bias{}
}

// miss is the log of expected over observed links. The half keeps it finite for a step without links.
func (t Total) miss() float64 { return math.Log((t.Expected + 0.5) / (t.Observed + 0.5)) }

func beyondChance(t Total) bool {
	return math.Abs(t.Expected-t.Observed) > chanceDeviations*math.Sqrt(t.Expected+1)
}

// current returns the values that describe the present: all of them, unless at
// least minSteps of the newest in a row are on another side than the typical one.
func current[Side comparable](values []float64, side func(float64) Side) []float64 {
	first := len(values) - 1
	newest := side(values[first])
	for first > 0 && side(values[first-1]) == newest {
		first--
	}
	if len(values)-first >= minSteps && newest != side(typical(values)) {
		return values[first:]
	}
	return values
}

// typical is a trimmed mean.
func typical(values []float64) float64 {
	cut := int(math.Round(trimmedShare * float64(len(values))))
	return stat.Mean(slices.Sorted(slices.Values(values))[cut:len(values)-cut], nil)
}

func most(some, all int) bool { return float64(some) >= steadyShare*float64(all) }

func count(values []float64, holds func(float64) bool) (n int) {
	for _, value := range values {
		if holds(value) {
			n++
		}
	}
	return n
}

func sum(totals []Total) (all Total) {
	for _, t := range totals {
		all.Expected, all.Observed = all.Expected+t.Expected, all.Observed+t.Observed
	}
	return all
}
