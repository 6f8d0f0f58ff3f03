package features

import (
	"iter"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// Activity is how busy the whole network has been.
type Activity struct {
	links, newLinks []float32 // all links and first links, by age
}

func newActivity(h *engine.History, all iter.Seq2[graph.Edge, *engine.Link]) Activity {
	var changes, newLinks [maxAge + 2]int32
	now := int32(h.Step())
	for _, link := range all {
		var oldest int32
		for run := range h.Runs(link) {
			oldest = min(now-run.First, maxAge)
			if now-run.Last > maxAge {
				break
			}
			changes[now-run.Last]++
			changes[oldest+1]--
		}
		newLinks[oldest]++
	}
	var (
		a     Activity
		links int32
	)
	for age := range min(now, maxAge) {
		links += changes[age]
		a.links, a.newLinks = append(a.links, float32(links)), append(a.newLinks, float32(newLinks[age]))
	}
	// Every link of the first step is a first link, which says nothing of their rate.
	a.newLinks = a.newLinks[:max(len(a.newLinks)-1, 1)]
	return a
}

// After returns the activity of links one step later.
func (a Activity) After(links int) Activity {
	return Activity{links: slices.Concat([]float32{float32(links)}, a.links[:min(len(a.links), maxAge-1)])}
}

// decayedMean returns a series' decayed mean.
func decayedMean(byAge []float32, rate int) float32 {
	var sum, weight float32
	for _, x := range slices.Backward(byAge) {
		sum, weight = retention[rate]*sum+x, retention[rate]*weight+1
	}
	return sum / max(weight, 1)
}

// Period returns the length of the cycle in the number of links, such as 7 for
// daily steps, or 0. A cycle must foretell that number clearly better than the
// step before does, and than the mean of a cycle does.
func (a Activity) Period() int {
	levels := make([]float64, len(a.links))
	for age, links := range a.links {
		levels[age] = math.Log1p(float64(links))
	}
	best, bestRatio := 0, 1.0
	for period := 2; period <= min(longestPeriod, (len(levels)-2)*2/3); period++ {
		var byCycle, byLast, byMean float64
		n := len(levels) - period
		window := 0.0
		for _, level := range levels[:period] {
			window += level
		}
		for age := range n {
			window += levels[age+period] - levels[age]
			byCycle += math.Abs(levels[age] - levels[age+period])
			byLast += math.Abs(levels[age] - levels[age+1])
			byMean += math.Abs(levels[age] - window/float64(period))
		}
		penalty := 1 + 2/math.Sqrt(float64(n)) // few comparisons are often lucky
		if best > 0 && period%best == 0 {
			penalty *= 2 // a multiple of a cycle must be far better to displace it
		}
		if ratio := penalty * byCycle / min(byLast, byMean); ratio < 0.9*bestRatio {
			best, bestRatio = period, ratio
		}
	}
	return best
}

// season says how much busier than usual the coming step's place in the cycle has been.
func (a Activity) season(period int) float32 {
	if period == 0 {
		return 0
	}
	var inPhase []float32
	for age := period - 1; age < len(a.links); age += period {
		inPhase = append(inPhase, a.links[age])
	}
	return ln1p(decayedMean(inPhase, fast)) - ln1p(decayedMean(a.links, slow))
}

func (a Activity) features(period, present int) [networkColumns]float32 {
	links, newLinks := ln1p(decayedMean(a.links, medium)), ln1p(decayedMean(a.newLinks, medium))
	return [networkColumns]float32{
		linksNow:      ln1p(a.links[0]) - links,
		newLinksNow:   ln1p(a.newLinks[0]) - newLinks,
		linksUsual:    links,
		newLinksUsual: newLinks,
		nodesNow:      ln1p(present),
		lull:          min(-ln(float32(duration(a.links))), 3),
		season:        a.season(period),
	}
}

// Lull says how far the newest step was a lull, from 0 to 1.
func (a Activity) Lull() float64 { return lullDepth(a.links) }

// LullAt is the Lull of the step of some age, which must be well within maxAge.
func (a Activity) LullAt(age int) float64 { return lullDepth(a.links[age:]) }

// lullDepth takes a step's links and then those of earlier steps.
func lullDepth(links []float32) float64 { return min((1-duration(links))/0.5, 1) }

// ChanceOfLull forecasts the coming step's Lull from that of the steps which
// followed ones like the newest, above all those at the same place in a cycle.
func (a Activity) ChanceOfLull() float64 {
	now, period := a.Lull(), a.Period()
	sum, total := lullPersistence*now, 1.0
	for age := range len(a.links) - 1 {
		likeness := math.Pow(1-math.Abs(lullDepth(a.links[age+1:])-now), 2) / 2
		if period > 0 && (age+1)%period == 0 {
			likeness = inPhaseWeight
		}
		weight := likeness * math.Pow(lullDecay, float64(age))
		sum, total = sum+weight*lullDepth(a.links[age:]), total+weight
	}
	return sum / total
}
