package engine

import "math"

// Run is the steps First to Last, both included.
type Run struct {
	First int32 `json:"first"`
	Last  int32 `json:"last"`
}

// decayTable holds sums of the weights age^−λ, so that a run of links adds to Φ in O(1).
// Entry a sums the ages from a on: differences of such tails stay precise for old runs.
type decayTable []float64

// newDecay covers the ages 1 to maxAge.
func newDecay(lambda float64, maxAge int) decayTable {
	return tailSums(maxAge, func(logAge float64) float64 { return math.Exp(-lambda * logAge) })
}

// newDecaySlope is the derivative of newDecay in λ.
func newDecaySlope(lambda float64, maxAge int) decayTable {
	return tailSums(maxAge, func(logAge float64) float64 { return -logAge * math.Exp(-lambda*logAge) })
}

func tailSums(maxAge int, weight func(logAge float64) float64) decayTable {
	sums := make(decayTable, maxAge+2)
	for age := maxAge; age >= 1; age-- {
		sums[age] = sums[age+1] + weight(math.Log(float64(age)))
	}
	return sums
}

// weight is what a run weighs as seen from a step at or after its end.
func (d decayTable) weight(run Run, step int32) float64 {
	return d[step-run.Last+1] - d[step-run.First+2]
}

// total is the denominator of Φ at a step.
func (d decayTable) total(step int32) float64 { return d[1] - d[step+1] }
