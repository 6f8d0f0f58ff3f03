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
	Low, High     float64 // an 80% interval, which holds Median, and Expected once that is rounded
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
	return t
}

// totals are within their limits, and no part's median or bounds exceed those of all links.
func (s *sums) totals(record []tally, limits Counts) (totals [Quantities]Total) {
	for q := range Quantity(Quantities) {
		limit := float64(limits[q])
		totals[q] = s.total(q, record).atMost(Total{Low: limit, Median: limit, High: limit})
	}
	totals[New], totals[Returning] = totals[New].atMost(totals[Links]), totals[Returning].atMost(totals[Links])
	// The links that do not end are a part too.
	ending, links, now := &totals[Ending], totals[Links], float64(s.linksNow)
	ending.Low, ending.Median, ending.High = max(ending.Low, now-links.High), max(ending.Median, now-links.Median), max(ending.High, now-links.Low)
	return totals
}

func (t Total) atMost(most Total) Total {
	t.Low, t.Median, t.High = min(t.Low, most.Low), min(t.Median, most.Median), min(t.High, most.High)
	return t
}
