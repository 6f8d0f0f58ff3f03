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
	return tailSums(maxAge, func(logAge float64) float64 { return ageWeight(logAge, lambda) })
}

func tailSums(maxAge int, weight func(logAge float64) float64) decayTable {
	sums := make(decayTable, maxAge+2)
	for age := maxAge; age >= 1; age-- {
		sums[age] = sums[age+1] + weight(math.Log(float64(age)))
	}
	return sums
}

// Ages returns the age of a run's newest step as seen from a step at or after its
// end, and one more than the age of its oldest.
func (r Run) Ages(step int32) (from, to int32) { return step - r.Last + 1, step - r.First + 2 }

// weight is what a run adds to the numerator of Φ at a step.
func (d decayTable) weight(run Run, step int32) float64 {
	from, to := run.Ages(step)
	return d[from] - d[to]
}

// total is the denominator of Φ at a step.
func (d decayTable) total(step int32) float64 { return d[1] - d[step+1] }

// PhiTail is the Φ of a pair that was linked at every age from some age on, and its derivative in λ.
type PhiTail struct{ Phi, Derivative float64 }

// PhiTails returns the PhiTail of each age at a step. A run adds to Φ the
// difference between the entries at its two Ages.
func PhiTails(lambda float64, step int32) []PhiTail {
	decay := newDecay(lambda, int(step))
	derivative := tailSums(int(step), func(logAge float64) float64 { return -logAge * ageWeight(logAge, lambda) })
	total, totalDerivative := decay.total(step), derivative.total(step)
	tails := make([]PhiTail, len(decay))
	for age := range tails {
		phi := decay[age] / total
		tails[age] = PhiTail{phi, (derivative[age] - phi*totalDerivative) / total}
	}
	return tails
}
