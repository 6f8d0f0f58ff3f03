package outlook

import (
	"github.com/linkcast/linkcast/internal/adaptive/hedge"
	"github.com/linkcast/linkcast/internal/online"
)

// The constants for intervals and for the chance of being active are round values, chosen with all
// the series of docs/accuracy.md in view. TestAccuracyOfTheOutlook in package forecast measures them.

// recordSteps is how many of the newest totals are kept.
const recordSteps = 60

// ShortRecord is the number of checked forecasts below which the prior still shapes an interval.
const ShortRecord = 10

// The unit in which a miss is measured.
const (
	usualMiss = 0.2 // as a share of the links that come or go, besides their Poisson noise
	maxUnit   = 1.0 // in the logarithm of the count
)

// How an interval follows the record of misses.
const (
	coverage           = 0.8
	levelGain          = 0.05 // how fast the quantile's level corrects for too many or too few misses
	minLevel, maxLevel = 0.6, 0.95
	centreDecay        = 0.6  // weight of a step's miss in the centre, relative to the next one's
	centrePrior        = 1.25 // weight of there being no bias; above 1, so that one odd step cannot set the centre
	radiusDecay        = 0.9  // as centreDecay, for the radius
	radiusPrior        = 0.5  // weight of each of priorRadii, in an empty record
	radiusPriorDecay   = 0.85 // of that weight, with each step in the record
)

// priorRadii stand in for a record, in usual misses.
var priorRadii = []float64{0.3, 0.8, 1.5, 3}

// How a node's share of a sample is estimated.
const (
	firstLinkDecay = 0.8  // of a first link's weight, at each step
	stratumUnit    = 0.25 // links; the strata's bounds double from here
	priorShape     = 2.0  // one over the squared relative spread of the nodes in a stratum
)

// The features for the chance that a node is active.
const (
	rateDecay            = 0.7 // weight of a step in a recent rate, relative to the next one's, as in the baseline
	recentWindow         = 5   // steps
	minHazard, maxHazard = 1e-3, 8.0
	stepEffect           = 0.3 // the prior standard deviation of what all nodes share at one step, in log odds
)

// calibratedTolerance is the expected log loss that may be given up to hold a node's chance within what a calibrated model's
// pairs allow. The closed form gets none: its pairs can be so far off that even small moves lose to the plain rate.
const calibratedTolerance = 0.1

// newcomersShare is the share of a step's ends of links above which its first-seen nodes are many.
const newcomersShare = 0.1

// Samples that keep the cost of a step's learning level.
const (
	examplesPerOutcome = 512
	nodesPerMean       = 4096
)

var (
	priorCoefficients = vector{groupRate: 1, groupCycle: 1.5, groupPairs: 1.2, pairs: 1, share: 0.5}
	activityMethod    = online.Method{Loss: online.Logistic, Ridge: 1, Retention: 0.97, Iterations: 6}

	// rateShares are the weights that a mixture may give to the long-run rate.
	rateShares     = [...]float64{0.01, 0.03, 0.1, 0.2, 0.4, 0.7, 1}
	rateSharePrior = [len(rateShares)]float64{1, 1, 1, 1, 1, 0.5, 0.2}
	mixtureHedge   = hedge.Tuning{Decay: 0.97, Scale: 1}
)

// scatterPairs is how many pairs are added to their nodes together. The nodes fit the L1 cache.
const scatterPairs = 256

// Working memory, in bytes.
const (
	scratchNodeBytes    = 64 // its draws, and its part of the closed form's sample
	scratchExampleBytes = 2 << 20
)
