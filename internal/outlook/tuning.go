package outlook

import "github.com/linkcast/linkcast/internal/online"

// recordSteps is how many of the newest totals are kept.
const recordSteps = 60

// ShortRecord is the number of checked forecasts below which the prior still shapes an interval.
const ShortRecord = 10

// How a node's share of a sample is estimated.
const (
	firstLinkDecay = 0.8  // of a first link's weight, at each step
	stratumUnit    = 0.25 // links; the strata's bounds double from here
	priorShape     = 2.0  // one over the squared relative spread of the nodes in a stratum
)

var activityMethod = online.Method{Loss: online.Logistic, Ridge: 2, Retention: 0.9, Iterations: 6}

// Working memory, in bytes.
const (
	scratchNodeBytes    = 64 // its draws, and its part of the closed form's sample
	scratchExampleBytes = 2 << 20
)
