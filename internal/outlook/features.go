package outlook

import (
	"math"
	"math/bits"
)

// The features for the chance that a node is active. Each is scaled so that one ridge suits all their coefficients.
const (
	constant   = iota
	groupRate  // the log odds of the group's recent rate, less those of its long-run rate
	groupCycle // those of its rate at this place in the network's cycle, less the recent ones
	groupPairs // those that its nodes' pairs suggest, less the long-run ones

	pairs            // the log odds of a link, if a gamma factor of shape 2 scaled all the node's hazards
	independentPairs // nearly the same if its pairs were independent
	cycle            // whether it was active one cycle before the coming step
	share            // the log odds of its share of active steps
	recentShare      // the same in the last few
	run              // for how long it has been in its group
	degree
	youth
	absent

	featureCount
)

type vector [featureCount]float64

// featureNames identify the coefficients that are stored.
var featureNames = [featureCount]string{
	constant: "constant", groupRate: "group_rate", groupCycle: "group_cycle", groupPairs: "group_pairs",
	pairs: "pairs", independentPairs: "independent_pairs", cycle: "cycle", share: "share", recentShare: "recent_share",
	run: "run", degree: "degree", youth: "youth", absent: "absent",
}

// nodeFeatures leaves those of the group at 0.
func nodeFeatures(past nodeActivity, sum nodeSums, period int) vector {
	hazard, age, steps := max(float64(sum.hazard), minHazard), int(past.age), bits.TrailingZeros32(past.active)
	if past.group() == 1 {
		steps = bits.TrailingZeros32(^past.active)
	}
	shareOf := func(newest int) float64 {
		active := float64(bits.OnesCount32(past.active << (window - newest)))
		return smoothedLogOdds(active, float64(min(newest, age))-active)
	}
	x := vector{
		pairs:            math.Log(hazard*(1+hazard/4)) / 2,
		independentPairs: min(hazard, maxHazard) / 4,
		share:            shareOf(window) / 2,
		recentShare:      shareOf(recentWindow) / 2,
		run:              math.Log(float64(min(steps, age))) / 2,
		degree:           math.Log1p(float64(past.degree)) / 2,
		youth:            1 / float64(age),
	}
	if period > 0 && period <= age {
		x[cycle] = float64(past.active>>(period-1)&1) - 0.5
	}
	if !past.present {
		x[absent] = 2
	}
	return x
}
