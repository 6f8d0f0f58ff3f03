package features

import (
	"math"
	"slices"
)

// decay discounts the past by the network's own time, which all but stops in a lull such
// as a weekend or a holiday: that a pair was silent when all were says little about it.
type decay struct {
	durations [maxAge + 1]float32        // the time that a step took, by age: 1 for a usual one
	elapsed   [maxAge + 2]float32        // since the step of an age
	usual     uint64                     // bit k is set unless the step of age k was a lull
	left      [maxAge + 2][rates]float32 // what is left of a step, by age
	// tail sums left from an age on, scaled so that a pair which links in
	// proportion to the network's activity, and at every usual step, sums to 1.
	tail [maxAge + 2][rates]float32
}

// newDecay takes the number of links at each age.
func newDecay(links []float32) *decay {
	var d decay
	for age := range d.durations {
		d.durations[age] = float32(duration(links[min(age, len(links)):]))
		d.elapsed[age+1] = d.elapsed[age] + d.durations[age]
		if age < 64 && d.durations[age] > 0.5 {
			d.usual |= 1 << age
		}
	}
	for rate, kept := range retention {
		var total float32
		for age, duration := range d.durations {
			if left := math.Pow(float64(kept), float64(d.elapsed[age])); left > 1e-9 { // short of denormals
				d.left[age][rate] = float32(left)
			}
			total += duration * d.left[age][rate]
		}
		for age := maxAge; age >= 0; age-- {
			d.tail[age][rate] = d.tail[age+1][rate] + d.left[age][rate]/total
		}
	}
	return &d
}

// duration returns how much time passed in a step, given its links and then those of earlier steps.
func duration(links []float32) float64 {
	if len(links) < 2 {
		return 1
	}
	before := slices.Sorted(slices.Values(links[1:min(len(links), 1+lullWindow)]))
	return min(float64(links[0]+1)/(lullBelow*float64(before[len(before)/2]+1)), 1)
}

// single is the share of one link at an age.
func (d *decay) single(age int32, rate int) float32 { return d.tail[age][rate] - d.tail[age+1][rate] }
