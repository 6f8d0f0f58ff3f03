package forecast

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	surpriseWindow = 60  // steps that are remembered: enough to find a day in hourly steps
	spreadWindow   = 12  // steps whose misses make up the usual miss
	surpriseNeeds  = 2   // earlier steps without which nothing is judged
	surprisingAt   = 3.0 // robust standard deviations
)

// vitals are the figures by which a step is compared with those before it.
type vitals struct{ edges, nodes, loss float64 }

// sign is one of the vitals, and how it is judged.
type sign struct {
	name string
	of   func(vitals) float64
	// leastSpread is the smallest change in the logarithm that counts as one
	// standard deviation, so that a very steady network is not surprised by trifles.
	leastSpread float64
	onlyRises   bool
}

var signs = []sign{
	{name: "links", of: func(v vitals) float64 { return v.edges }, leastSpread: 0.07},
	{name: "nodes", of: func(v vitals) float64 { return v.nodes }, leastSpread: 0.07},
	{name: "nats of log loss", of: func(v vitals) float64 { return v.loss }, leastSpread: 0.4, onlyRises: true},
}

func (r Report) vitals() vitals {
	v := vitals{edges: float64(r.Edges), nodes: float64(r.Nodes), loss: math.NaN()}
	if score := r.Scores[ClosedForm]; score != nil {
		v.loss = score.LogLoss
	}
	return v
}

func remember(recent []vitals, report Report) []vitals {
	return append(slices.Clone(recent[max(len(recent)-surpriseWindow+1, 0):]), report.vitals())
}

// judge sets the surprise of the step after v, and warns if it is great.
func (v *View) judge(report *Report) {
	if len(v.recent) < surpriseNeeds {
		return
	}
	now := report.vitals()
	report.Surprise = &Surprise{}
	var finding string
	for _, s := range signs {
		var past []float64
		for _, earlier := range v.recent {
			if x := s.of(earlier); !math.IsNaN(x) {
				past = append(past, x)
			}
		}
		if len(past) < surpriseNeeds {
			continue
		}
		if score, usual := s.deviation(past, s.of(now)); score > report.Surprise.Score {
			report.Surprise.Score = score
			finding = fmt.Sprintf("%.0f %s where about %.0f were expected", s.of(now), s.name, usual)
		}
	}
	if report.Surprise.Surprising = report.Surprise.Score >= surprisingAt; report.Surprise.Surprising {
		report.Warnings = append(report.Warnings, fmt.Sprintf(
			"this snapshot is surprising: %s. If it is incomplete or wrong, take it back with DELETE /v1/networks/{name}/snapshots/%d and send it again",
			finding, v.Step()+1))
	}
}

// expectation foretells the logarithm of a figure from those before it, of which there is at least one.
type expectation func(past []float64) float64

// byTrend expects the last step, and the recent growth.
func byTrend(past []float64) float64 {
	past = latest(past, 8)
	changes := []float64{0}
	for i := range past[1:] {
		changes = append(changes, past[i+1]-past[i])
	}
	return past[len(past)-1] + median(changes)
}

// byHabit expects a usual step, so that a return to normal surprises nobody.
func byHabit(past []float64) float64 { return median(latest(past, 5)) }

// byLongHabit does the same after a holiday of several steps.
func byLongHabit(past []float64) float64 { return median(latest(past, 13)) }

// misses returns how far an expectation was out at each step from the given one on.
func (e expectation) misses(past []float64, from int) (misses []float64) {
	for i := from; i < len(past); i++ {
		misses = append(misses, math.Abs(past[i]-e(past[:i])))
	}
	return misses
}

// expectations adds to trend and habit a cycle, such as the week in daily steps,
// if over a whole turn it has missed by far less than habit.
func expectations(past []float64) []expectation {
	usual := []expectation{byTrend, byHabit, byLongHabit}
	habit := expectation(byHabit).misses(past, 1)
	for period := 2; 2*period <= len(past); period++ {
		byCycle := expectation(func(past []float64) float64 {
			turn := func(n int) float64 { return past[max(len(past)-max(min(n, len(past)/period), 1)*period, 0)] }
			return median([]float64{turn(1), turn(2), turn(3)})
		})
		if floats.Sum(byCycle.misses(past, period)) < floats.Sum(habit[period-1:])/2 {
			return append(usual, byCycle)
		}
	}
	return usual
}

// deviation measures, on a logarithmic scale, how far a value is from the nearest
// expectation, against the usual miss of the best one.
func (s sign) deviation(past []float64, value float64) (score, usual float64) {
	// The offset keeps the ups and downs of a quiet weekend from looking large.
	offset := 1 + median(past)/10
	logs := make([]float64, len(past))
	for i, x := range past {
		logs[i] = math.Log(offset + x)
	}
	var expected, usualMisses []float64
	for _, expect := range expectations(logs) {
		expected = append(expected, expect(logs))
		usualMisses = append(usualMisses, median(expect.misses(logs, max(len(logs)-spreadWindow, 1))))
	}
	miss, usualMiss := math.Inf(1), slices.Min(usualMisses)
	for i, x := range expected {
		// Habit is no guide to a network that grows fast.
		if d := math.Log(offset+value) - x; math.Abs(d) < math.Abs(miss) && usualMisses[i] <= 2*usualMiss+s.leastSpread {
			miss, usual = d, max(math.Exp(x)-offset, 0)
		}
	}
	if s.onlyRises && miss < 0 {
		return 0, usual
	}
	// 1.4826 turns a median deviation into a standard one. Counts vary by their
	// square root at least, and a spread from few steps is too often small.
	spread := max(1.4826*usualMiss, s.leastSpread, 1/math.Sqrt(1+usual)) * (1 + 2/float64(len(past)))
	return math.Abs(miss) / spread, usual
}

func latest(values []float64, n int) []float64 { return values[max(len(values)-n, 0):] }

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
