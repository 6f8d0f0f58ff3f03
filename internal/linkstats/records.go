package linkstats

import (
	"math/bits"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// Directions sums up in which directions a pair has linked. Index 0 is forward,
// and 1 backward. The zero value is that of a pair that never has.
type Directions struct {
	// Recent has bit k set if the direction was there k steps before the pair's newest link.
	Recent      [2]uint32
	First, Last [2]int32 // steps; 0 for never
	Links       [2]int32 // steps with a link
	Either      int32    // steps with a link in any direction
}

// Newest is the step of the pair's newest link, or 0.
func (d *Directions) Newest() int32 { return max(d.Last[0], d.Last[1]) }

// Faded counts one direction's links among the pair's last 32 steps, faded at the slow rate up to a later step.
func (d *Directions) Faded(direction int, step int32) (count float32) {
	for rest := d.Recent[direction]; rest != 0; rest &= rest - 1 {
		count += faded(Slow, int32(bits.TrailingZeros32(rest)))
	}
	return count * faded(Slow, step-d.Newest())
}

// Class is the class of one direction after a step, by that direction's own history.
func (d *Directions) Class(direction, step int) engine.Class { return classOf(d.Last[direction], step) }

// PairClass is the class of the pair, in either direction, after a step.
func (d *Directions) PairClass(step int) engine.Class { return classOf(d.Newest(), step) }

func classOf(last int32, step int) engine.Class {
	switch int(last) {
	case 0:
		return engine.NeverLinked
	case step:
		return engine.Linked
	default:
		return engine.Lapsed
	}
}

func (d *Directions) add(link Link, step int32) {
	gap := step - d.Newest()
	d.Either++
	for direction := range 2 {
		d.Recent[direction] <<= gap
		if !link.Has(direction) {
			continue
		}
		if d.Links[direction] == 0 {
			d.First[direction] = step
		}
		d.Recent[direction] |= 1
		d.Last[direction] = step
		d.Links[direction]++
	}
}

// Weights sums up the weights of one direction of a pair. All but Total are on
// the scale of ln(weight / Unit). The zero value is that of no link so far.
type Weights struct {
	Last, Links      int32   // the step of the newest, and how many there were
	Newest, Previous float32 // Previous equals Newest after one link
	Fast, Slow       float32 // moving averages over its links
	Change           float32 // moving average of the absolute change from one link to the next
	Total            float32 // of weight / Unit, faded at the slow rate up to Last
}

// Class is the link's class after a step.
func (w *Weights) Class(step int) engine.Class { return classOf(w.Last, step) }

// TotalAt returns Total, faded up to a later step.
func (w *Weights) TotalAt(step int32) float32 { return w.Total * faded(Slow, step-w.Last) }

func (w *Weights) add(ratio, logWeight float32, step int32) {
	if w.Links == 0 {
		w.Newest = logWeight
	} else {
		w.Change += (abs(logWeight-w.Newest) - w.Change) * max(changeSmoothing, 1/float32(w.Links))
	}
	w.Links++
	w.Fast += (logWeight - w.Fast) * max(fastSmoothing, 1/float32(w.Links))
	w.Slow += (logWeight - w.Slow) * max(slowSmoothing, 1/float32(w.Links))
	w.Total = w.TotalAt(step) + ratio
	w.Last, w.Previous, w.Newest = step, w.Newest, logWeight
}

func abs(x float32) float32 { return max(x, -x) }

// directionsOf is how many directions a pair of this kind has records for.
func directionsOf(kind graph.Kind) int {
	if kind.Directed {
		return 2
	}
	return 1
}
