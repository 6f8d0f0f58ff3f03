package horizon

import "github.com/linkcast/linkcast/internal/adaptive/hedge"

// One set of constants serves every network. They were chosen by the mean skill within 4 and 12
// steps on fifteen cuts of the public networks; docs/accuracy.md has the results. That mean moved
// by less than 0.01 when any precision was divided or multiplied by 3.

// Slopes of log odds in the logarithm of the horizon, where nothing has been learned.
const (
	// priorSlope is that of a link within the horizon. It would be 1 if the pairs' unknown rates
	// were exponentially distributed, and is less where they differ more or drift.
	priorSlope = 0.75
	// An extrapolation never stops rising, nor rises faster than that. A steeper
	// segment comes from a lull, such as a weekend, which does not go on.
	minSlope = 0.2
	maxSlope = 1.0
	// A recurrence fades, at most as 1/horizon, and never grows.
	priorRecurrenceSlope = -0.4
	minRecurrenceSlope   = -1.0
)

// Bounds on a probability that enters a regression, so that a forecast of "never" has no great leverage.
const (
	minProbability = 1e-9
	minComplement  = 1e-4
)

// ridge is the precision (one over the variance) of the prior that a feature's coefficient is 0.
const ridge = 50.0

// The scales of the other columns, which loosen that prior.
const (
	constantScale = 10.0 // to a standard deviation of 1.4
	forecastScale = 3.0  // of the one-step forecast and the closed form: to 0.4
	cohortScale   = 3.0  // to 0.4, so a cohort's rate of links strays by about half
)

// The weight of a cohort relative to the next. Cohorts overlap, so the memories are long.
const (
	forgetting   = 0.95 // in a regression
	recentDecay  = 0.7  // in the recent rate; the baseline's own
	longRunDecay = 0.98 // in the long-run rate
)

// mixtureHedge weighs the mixtures, with a memory as long as the long-run rate's.
var mixtureHedge = hedge.Tuning{Decay: 0.98, Scale: 1}

// The grid of mixtures. Its size is part of the stored format.
var (
	regressedShares = [...]float64{0, 0.5, 1} // of the regression, between it and the extrapolation
	regressedPriors = [...]float64{1, 2, 1}
	fallbackShares  = [...]float64{0.15, 0.5}
)

const (
	maxFallbackShare = 0.9
	noFallbackPrior  = 4.0 // relative to a mixture with a fallback
)

// maxIterations is that of Newton's method. Only a first cohort takes more than three.
const maxIterations = 12
