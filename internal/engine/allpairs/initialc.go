package allpairs

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
)

// A float32's top bits name the table's points.
const (
	initialCShift  = 23 - initialCBits
	initialCFirst  = (127 + initialCMinOctave) << initialCBits
	initialCPoints = initialCOctaves << initialCBits
)

// initialC tabulates the 1 − C with which a pair starts when first together:
// the recursion run from step 1 with p_pred held. Keeping that up to date for a
// grid of p_pred makes a new pair cost O(1), not O(t).
type initialC [initialCPoints + 1]float64

// advance moves the table on by one step.
func (c *initialC) advance(oneMinusOmega2 float64) {
	for i := range c {
		odds := float64(math.Float32frombits(uint32(initialCFirst+i) << initialCShift))
		c[i] = engine.AdvanceC(c[i], oneMinusOmega2, engine.Pred(1, odds))
	}
}

// oneMinusC interpolates the table at the given odds of p_pred.
func (c *initialC) oneMinusC(odds float32) float32 {
	bits := math.Float32bits(odds)
	switch i := int(bits>>initialCShift) - initialCFirst; {
	case i < 0:
		return 0 // under 1e-12 a step
	case i >= initialCPoints:
		return float32(c[initialCPoints])
	default:
		fraction := float64(bits&(1<<initialCShift-1)) / (1 << initialCShift)
		return float32(c[i] + fraction*(c[i+1]-c[i]))
	}
}
