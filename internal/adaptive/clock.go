package adaptive

import (
	"math"
	"slices"
)

// The paces at which the past fades.
const (
	fast = iota
	medium
	slow
	paces
)

var retention = [paces]float32{fast: 0.5, medium: 0.8, slow: 0.95}

// clock fades the past by the network's own time, which all but stops over a
// weekend or a holiday: that a pair was silent when all were says little about it.
type clock struct {
	ticks   [reach + 1]float32        // the time that a step took, by age: 1 for a usual one
	elapsed [reach + 2]float32        // since the step of an age
	usual   uint64                    // bit k is set unless the step of age k was a lull
	left    [reach + 2][paces]float32 // what is left of a step, by age
	// tail sums left from an age on, scaled so that a pair which links in
	// proportion to the network's activity, and at every usual step, sums to 1.
	tail [reach + 2][paces]float32
}

// newClock takes the number of links at each age.
func newClock(links []float32) *clock {
	var c clock
	for age := range c.ticks {
		c.ticks[age] = float32(tick(links[min(age, len(links)):]))
		c.elapsed[age+1] = c.elapsed[age] + c.ticks[age]
		if age < 64 && c.ticks[age] > 0.5 {
			c.usual |= 1 << age
		}
	}
	for pace, kept := range retention {
		var total float32
		for age, tick := range c.ticks {
			if left := math.Pow(float64(kept), float64(c.elapsed[age])); left > 1e-9 { // short of denormals
				c.left[age][pace] = float32(left)
			}
			total += tick * c.left[age][pace]
		}
		for age := reach; age >= 0; age-- {
			c.tail[age][pace] = c.tail[age+1][pace] + c.left[age][pace]/total
		}
	}
	return &c
}

// tick returns how much time passed in a step, given its links and then those of earlier steps.
func tick(links []float32) float64 {
	const (
		lookBack   = 9
		quietBelow = 0.8 // of the median of so many steps
	)
	if len(links) < 2 {
		return 1
	}
	before := slices.Sorted(slices.Values(links[1:min(len(links), 1+lookBack)]))
	return min(float64(links[0]+1)/(quietBelow*float64(before[len(before)/2]+1)), 1)
}

// single is the share of one link at an age.
func (c *clock) single(age int32, pace int) float32 { return c.tail[age][pace] - c.tail[age+1][pace] }
