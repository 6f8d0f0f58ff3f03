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
	sums := make(decayTable, maxAge+2)
	for age := maxAge; age >= 1; age-- {
		sums[age] = sums[age+1] + ageWeight(math.Log(float64(age)), lambda)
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

// LogAges returns the logarithm of each age at a step, by age.
func LogAges(step int) []float64 {
	logs := make([]float64, step+1)
	for age := 1; age <= step; age++ {
		logs[age] = math.Log(float64(age))
	}
	return logs
}

// PhiTails returns the PhiTail of each age at a step, given its LogAges. A run
// adds to Φ the difference between the entries at its two Ages.
func PhiTails(lambda float64, logAges []float64) []PhiTail {
	tails := make([]PhiTail, len(logAges)+1)
	for age := len(logAges) - 1; age >= 1; age-- {
		logAge := logAges[age]
		weight := ageWeight(logAge, lambda)
		tails[age] = PhiTail{tails[age+1].Phi + weight, tails[age+1].Derivative - logAge*weight}
	}
	total := tails[1]
	for age, sum := range tails {
		phi := sum.Phi / total.Phi
		tails[age] = PhiTail{phi, (sum.Derivative - phi*total.Derivative) / total.Phi}
	}
	return tails
}
