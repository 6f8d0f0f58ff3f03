package engine

import "math"

// The table covers odds of q from 2^−40 to 2^24, 64 points to the octave.
const (
	openingShift  = 23 - 6
	openingFirst  = (127 - 40) << 6
	openingPoints = 64 << 6
)

// openings tabulates the 1 − C with which a pair starts when first together:
// the recurrence run from step 1 with q held. Keeping that up to date for a grid
// of q makes a new pair cost O(1), not O(t), at a relative error near 1e-4.
type openings [openingPoints + 1]float64

func openingOdds(i int) float64 {
	return float64(math.Float32frombits(uint32(openingFirst+i) << openingShift))
}

// advance moves the table on by one step.
func (o *openings) advance(room float64) {
	for i := range o {
		o[i] = spend(o[i], room, pred(1, openingOdds(i)))
	}
}

// spent interpolates the table at the given odds of q.
func (o *openings) spent(odds float32) float32 {
	bits := math.Float32bits(odds)
	switch i := int(bits>>openingShift) - openingFirst; {
	case i < 0:
		return 0 // under 1e-12 a step
	case i >= openingPoints:
		return float32(o[openingPoints])
	default:
		fraction := float64(bits&(1<<openingShift-1)) / (1 << openingShift)
		return float32(o[i] + fraction*(o[i+1]-o[i]))
	}
}
