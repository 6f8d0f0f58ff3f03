package outlook

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
)

// Quantity is a number of links at a step.
type Quantity int

// The quantities.
const (
	Links      Quantity = iota // all of them
	New                        // of pairs that had never linked
	Returning                  // of pairs whose link had lapsed
	Ending                     // those of the step before that are gone
	Quantities = 4
)

// Counts are the links that came at a step, by Quantity. Those of nodes that arrived or left count too.
type Counts [Quantities]int

// Total is the forecast of one Quantity.
type Total struct {
	Expected      float64 // the sum over the pairs of the present nodes
	StandardError float64 // of Expected, where pairs were sampled
	Median        float64 // Expected, corrected by the recent misses
	Low, High     float64 // an 80% interval, which holds both
}

// tally is one step's totals, as they were expected and as they came.
type tally struct{ Expected, Observed [Quantities]float32 }

func withTally(record []tally, s *sums, came Counts) []tally {
	t := s.tally()
	for q, observed := range came {
		t.Observed[q] = float32(observed)
	}
	return append(slices.Clone(record[max(len(record)+1-recordSteps, 0):]), t)
}

func (s *sums) quantities() [Quantities]float64 {
	lasting, returning, fresh := s.expected[engine.Linked], s.expected[engine.Lapsed], s.expected[engine.NeverLinked]
	return [Quantities]float64{Links: lasting + returning + fresh, New: fresh, Returning: returning, Ending: max(float64(s.linksNow)-lasting, 0)}
}

// tally has only what is expected.
func (s *sums) tally() (t tally) {
	for q, expected := range s.quantities() {
		t.Expected[q] = float32(expected)
	}
	return t
}

func (s *sums) total(q Quantity, record []tally) Total {
	t := Total{Expected: s.quantities()[q]}
	if q == Links || q == New {
		t.StandardError = math.Sqrt(s.variance)
	}
	t.Low, t.Median, t.High = newMisses(q, record).interval(s.tally().scale(q))
	if q == Ending {
		t.Median, t.High = min(t.Median, float64(s.linksNow)), min(t.High, float64(s.linksNow))
	}
	return t
}
