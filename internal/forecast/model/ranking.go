package model

import "github.com/linkcast/linkcast/internal/graph"

// MaxLimit is the longest page of a ranking.
const MaxLimit = 1000

// AnyNode asks about the pairs of the whole network, in place of one node's.
const AnyNode = -1

// Candidates are what a model can tell a ranking about the never-linked pairs, without forecasting them all.
type Candidates struct {
	// Pairs are distinct, and hold most or all of the likeliest. They must not be changed.
	Pairs []graph.Edge
	// Ceiling bounds every other pair's chance of a link within a horizon. It gives 0 if there are no others.
	Ceiling func(horizon int) float64
	// Search asks that the others be searched whenever Pairs do not settle a ranking. Without it,
	// that is done only for a ranking that promises every pair above some probability.
	Search bool
	// StaysBelow, if set, reports that a pair's chance within a horizon is sure to be below a probability. It costs less than a forecast.
	StaysBelow func(pair graph.Edge, horizon int, probability float64) bool
	// ForecastCost is the time of one forecast besides its replay, in steps replayed.
	ForecastCost int
}

// NoCeiling is the Ceiling of a model that can rule nothing out.
func NoCeiling(int) float64 { return 1 }
