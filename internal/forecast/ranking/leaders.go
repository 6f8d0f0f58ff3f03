package ranking

import (
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
)

// leaders are, by Query.Class, the ever-linked pairs that head each list of the whole network for the next step.
type leaders [AnyClass + 1]*engine.TopK

// Observe returns the model's PresentPairs, which must be ordered pairs if the network is directed. While
// someone goes over them, it notes the best of each list, so that a first page needs no pass of its own.
func (r *Ranker) Observe(present model.Batches) model.Batches {
	return func(yield func([]model.Prediction) bool) {
		var best leaders
		for class := range best {
			best[class] = engine.NewTopK(leaderRows)
		}
		for batch := range present {
			lapsedFloor := best[engine.Lapsed].Threshold() // a lapsed pair below it gets into neither of its lists
			for i := range batch {
				p := &batch[i]
				if p.Class == engine.Lapsed && p.Probability < lapsedFloor {
					continue
				}
				if p.Class != engine.NeverLinked || r.isNewDirection(p, best[p.Class].Threshold()) {
					best[p.Class].Offer(p.Pair, valueOf(p.Class, p.Probability))
					best[AnyClass].Offer(p.Pair, p.Probability)
				}
			}
			if !yield(batch) {
				return
			}
		}
		r.leaders.Store(&best)
	}
}

// isNewDirection reports whether an ordered pair that has never linked reaches a threshold, and its reverse has linked.
func (r *Ranker) isNewDirection(p *model.Prediction, threshold float64) bool {
	return r.shares != nil && p.Probability >= threshold && r.history.Link(graph.NewEdge(p.Pair.U, p.Pair.V)) != nil
}

// leadingRows returns a copy of the leaders of a class, best first.
func (r *Ranker) leadingRows(class engine.Class) []engine.Ranked {
	r.pass()
	return r.leaders.Load()[class].Ranking()
}
