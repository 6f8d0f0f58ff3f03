package forecast

import (
	"fmt"
	"math"
	"slices"
)

const (
	surpriseWindow = 26  // steps that make up what is usual
	surpriseNeeds  = 2   // earlier steps without which nothing is judged
	surprisingAt   = 4.0 // robust standard deviations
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
	{name: "links", of: func(v vitals) float64 { return v.edges }, leastSpread: 0.05},
	{name: "nodes", of: func(v vitals) float64 { return v.nodes }, leastSpread: 0.05},
	{name: "nats of log loss", of: func(v vitals) float64 { return v.loss }, leastSpread: 0.3, onlyRises: true},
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

// deviation measures a value against the past on a logarithmic scale. The value
// is held to the nearer of two expectations, the last step plus the usual growth
// and the median of the last three, so that a return to normal surprises nobody.
func (s sign) deviation(past []float64, value float64) (score, usual float64) {
	changes := make([]float64, len(past)-1)
	for i := range changes {
		changes[i] = math.Log1p(past[i+1]) - math.Log1p(past[i])
	}
	growth := median(changes)
	for i := range changes {
		changes[i] = math.Abs(changes[i] - growth)
	}
	miss := math.Inf(1)
	for _, expected := range [2]float64{math.Log1p(past[len(past)-1]) + growth, math.Log1p(median(past[max(len(past)-3, 0):]))} {
		if d := math.Log1p(value) - expected; math.Abs(d) < math.Abs(miss) {
			miss, usual = d, max(math.Expm1(expected), 0)
		}
	}
	if s.onlyRises && miss < 0 {
		return 0, usual
	}
	// 1.4826 turns a median deviation into a standard one. Counts vary by their
	// square root at least, and a spread from few steps is too often small.
	spread := max(1.4826*median(changes), s.leastSpread, 1/math.Sqrt(1+usual)) * (1 + 2/float64(len(past)))
	return math.Abs(miss) / spread, usual
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
