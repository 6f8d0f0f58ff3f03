package adaptive

import (
	"github.com/linkcast/linkcast/internal/adaptive/hedge"
	"github.com/linkcast/linkcast/internal/engine"
)

// How the model learns. One set serves every network. These may change between releases
// without a new stored format. Unless stated, they were chosen by backtests on the networks of
// docs/accuracy.md and other cuts of them, from ranges within which skill hardly changes.

// What is learned from.
const (
	trainingWindow = 24   // transitions
	sampleDecay    = 0.9  // weight of a transition, relative to the next
	sampleRows     = 2000 // most links, and most other ever-linked pairs, kept of a class in one transition
	designRows     = 8000 // most rows of a class in one fit
	interceptRows  = 8000 // most pairs of a class on which the next step's intercepts are set
)

// How a transition is sampled. These change only the variance of a fit.
const (
	minSampleDraws  = 1500 // never-linked pairs
	drawsPerNewLink = 15
	maxSampleDraws  = 4000
	minCaseSize     = 0.03 // added to the root of the closed form's residual, so that every pair may be kept
)

// How many never-linked pairs a score draws: enough for a standard error of a few parts in ten thousand.
const (
	fullScoreDraws = 1 << 15
	fullScoreSteps = 64 // after so many steps it draws fewer, down to a quarter

	// The sample of the present pairs is scored at the next step if this share of them is still present.
	minStayingShare = 0.75
)

// How the candidates for the likeliest new links are widened, set for a recall of 95%.
const (
	MaxNewLinks   = 4000
	topNodes      = 300
	expandedNodes = 100 // of those, whose own candidates are added
)

// Precisions (one over the variance) of the regression's priors.
const (
	ridge           = 35.0  // of a coefficient
	closedFormRidge = 50.0  // of that of the closed form's own log odds
	networkRidge    = 100.0 // of those of the whole network's features, which have one value a step
	constantRidge   = 0.1
	interceptRidge  = 15.0 // of a usual step's intercept
	lullRidge       = 0.5  // of a lull's
)

// priorMeans are where the priors of some coefficients are centred, in place of 0. They are
// what a network with few changes is forecast by: recent and frequent links come again, and
// close, active nodes meet. Those of the closed form and the lull cancel the offset. Where
// changes are rare, ω1 and ω2 jump between their bounds and take the closed form's log odds
// with them, so it has to earn its weight like any other feature.
var priorMeans = [engine.Classes]map[string]float64{
	engine.Linked: {
		"closed_form_log_odds": -1,
		"hit_rate":             0.25, "share_slow_log": 0.25, "share_medium": 0.3, "streak": 0.15, "low_rank": 0.1,
	},
	engine.Lapsed: {
		"closed_form_log_odds": -1, "network.lull": -0.3,
		"share_slow_log": 0.3, "lapsed_for": -0.3, "hit_rate": 0.15, "low_rank": 0.1, "min.idle_for": -0.1, "quieter.idle_for": -0.15,
	},
	engine.NeverLinked: {
		"closed_form_log_odds": -1, "network.lull": -0.3,
		"geometry": 0.15, "low_rank": 0.3, "allocation": 0.15, "allocation_fast": 0.2, "min.new_medium": 0.15, "quieter.idle_for": -0.1,
	},
}

// How a class's rate is forecast. A decay is the weight of a step relative to the next.
const (
	longRunDecay = 0.98
	windowDecay  = 0.97
	cycleDecay   = 0.7 // from cycle to cycle
	priorChanges = 0.5 // the weight of the long run in a recent rate

	priorLullRate = 0.5 // of the usual one, until a lull has been seen
	priorLulls    = 0.2 // the weight of that guess

	trendDecay      = 0.85
	trendLevelRidge = 0.5
	trendSlopeRidge = 100.0
	stepVariance    = 0.1 // of a step's log odds about the trend, beyond that of its counts
	minLogVariance  = 3.0 // of a step's links, from which their logarithm is reliable
	maxDeparture    = 3.0 // in log odds, so that one burst makes no trend
)

var (
	rateDecays   = [...]float64{0.2, 0.6, 0.85}
	elasticities = [...]float64{0.2, 0.9} // see rateForecaster
	rateHedge    = hedge.Tuning{Decay: 0.95, Scale: 0.4}
)

// How the forecasts are blended.
const (
	temperedSlope = 0.65
	baselineDecay = 0.7 // as the baseline is defined
	// baselineFloor makes every outcome more than a hundredth as likely as the baseline has it.
	baselineFloor = 0.0105
)

var (
	blendHedge = hedge.Tuning{Decay: 0.88, Scale: 2}
	stages     = [forecasts - 1]stage{
		withMLP - 1:    {kept: []float64{1, 0.5, 0}, prior: []float64{1, 1, 1}},
		tempered - 1:   {kept: []float64{1, 0.6, 0}, prior: []float64{1, 0.7, 0.4}},
		baseline - 1:   {kept: []float64{1, 0.9, 0.65, 0}, prior: []float64{1, 0.9, 0.7, 0.15}},
		closedForm - 1: {kept: []float64{1, 0.85, 0.5, 0}, prior: []float64{1, 0.75, 0.4, 0.05}},
	}
)

// Which reasons an answer lists.
const (
	maxReasons = 3
	minReason  = 0.02 // in log odds
)

// pairsPerTask is the number of replays that make about half a millisecond of work.
const pairsPerTask = 1024
