package stages

import (
	"iter"
	"unsafe"

	"github.com/linkcast/linkcast/internal/direction"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Counts returns a transition's eligible ordered pairs and their links, each
// classed by its own history. An ordered pair is eligible if its unordered pair is.
func (s *Stages) Counts(t *engine.Transition, next *linkstats.History) engine.Counts {
	counts := engine.Counts{engine.NeverLinked: {Pairs: 2 * (t.Counts.Total().Pairs - int64(len(t.Cases)))}}
	before, after := s.history.Stats(), next.Stats()
	for i := range t.Cases {
		c := &t.Cases[i]
		classes, linked := outcome(before, after, c.Edge, c.Class, c.Linked)
		for d, class := range classes {
			counts[class].Pairs++
			if linked[d] {
				counts[class].Links++
			}
		}
	}
	return counts
}

// outcome returns the class of each direction before a step, and whether it linked
// in that step. It is given the same for the pair, which spares most pairs a look-up.
func outcome(before, after *linkstats.Stats, pair graph.Edge, class engine.Class, either bool) (classes [2]engine.Class, linked [2]bool) {
	classes = [2]engine.Class{class, class}
	if class != engine.NeverLinked {
		was := before.Pair(pair)
		classes = [2]engine.Class{was.Class(0, before.Step()), was.Class(1, before.Step())}
	}
	if either {
		last := after.Pair(pair).Last
		linked = [2]bool{int(last[0]) == after.Step(), int(last[1]) == after.Step()}
	}
	return classes, linked
}

// NextLinks counts the next step's links by the class that each had before it.
func (s *Stages) NextLinks(next *linkstats.History) (links [engine.Classes]int) {
	before := s.history.Stats()
	for link := range next.Links(next.Step()) {
		for d := range 2 {
			if link.Has(d) {
				links[before.Pair(link.Edge).Class(d, before.Step())]++
			}
		}
	}
	return links
}

// Split turns each prediction for unordered pairs at the next step into one for each direction.
//
// The closed form sums its unlinked pairs up in cells, which name no pair. They
// take in turn the shares of the step's new links, which are a sample of them in
// proportion to probability. The two shares of every never-linked pair have the
// same sum, so expected links are exact, and the log loss is to first order.
//
// It keeps only what sets the directions apart, so the result goes over unordered again.
func (s Shares) Split(unordered iter.Seq[model.Prediction], next *linkstats.History) iter.Seq[model.Prediction] {
	var (
		batch   []model.Prediction
		batches [][]directions
	)
	cellShares := []direction.Shares{s.stages.direction().Typical()}
	for p := range unordered { // cells come last
		if p.Linked && p.Class == engine.NeverLinked && p.Pair != (graph.Edge{}) && !s.learned {
			cellShares = append(cellShares, s.of(p.Pair))
		}
		batch = append(batch, p)
		if len(batch) == batchPairs {
			batches, batch = append(batches, s.splitBatch(batch, cellShares, next.Stats())), batch[:0]
		}
	}
	batches = append(batches, s.splitBatch(batch, cellShares, next.Stats()))
	return func(yield func(model.Prediction) bool) {
		i := 0
		for p := range unordered {
			split := &batches[i/batchPairs][i%batchPairs]
			for d := range 2 {
				ordered := model.Prediction{Probability: split.probabilities[d], Pairs: p.Pairs, Class: split.classes[d], Linked: split.linked[d]}
				ordered.Pair.U, ordered.Pair.V = linkstats.Ends(p.Pair, d)
				if !yield(ordered) {
					return
				}
			}
			i++
		}
	}
}

// directions are what sets the two ordered predictions apart from their pair's.
type directions struct {
	probabilities [2]float64
	classes       [2]engine.Class
	linked        [2]bool
}

func (s Shares) splitBatch(batch []model.Prediction, cellShares []direction.Shares, after *linkstats.Stats) []directions {
	split, before := make([]directions, len(batch)), s.stages.history.Stats()
	parallel.Ranges(len(batch), taskPairs, func(from, to int) {
		for i := from; i < to; i++ {
			p, shares := &batch[i], cellShares[i%len(cellShares)]
			if p.Pair != (graph.Edge{}) {
				shares = s.of(p.Pair)
			}
			split[i].classes, split[i].linked = outcome(before, after, p.Pair, p.Class, p.Linked)
			split[i].probabilities = [2]float64{direction.Probability(p.Probability, shares[0]), direction.Probability(p.Probability, shares[1])}
		}
	})
	return split
}

// splitBytes estimates what Split holds for the models of a network of that size.
func splitBytes(size model.Size, learns bool) int64 {
	pairs := int64(size.EverLinked)
	if learns {
		pairs += int64(size.EverLinked) + min(int64(size.Nodes)*int64(size.Nodes)/2, max(1<<16, int64(size.Nodes)))
	}
	return pairs*int64(unsafe.Sizeof(directions{})) + 2*min(pairs, batchPairs)*int64(unsafe.Sizeof(model.Prediction{}))
}
