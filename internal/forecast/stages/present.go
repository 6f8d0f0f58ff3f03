package stages

import (
	"iter"

	"github.com/linkcast/linkcast/internal/direction"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/linkstats"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Ordered turns each forecast for an unordered pair into one for each direction, classed by its
// own history. Unlike Split it needs no outcomes, and holds only one batch at a time.
func (s Shares) Ordered(unordered iter.Seq[model.Prediction]) iter.Seq[model.Prediction] {
	return func(yield func(model.Prediction) bool) {
		var batch []model.Prediction
		for p := range unordered {
			batch = append(batch, p)
			if len(batch) < batchPairs {
				continue
			}
			if !s.yieldOrdered(batch, yield) {
				return
			}
			batch = batch[:0]
		}
		s.yieldOrdered(batch, yield)
	}
}

func (s Shares) yieldOrdered(batch []model.Prediction, yield func(model.Prediction) bool) bool {
	split, stats := make([]directions, len(batch)), s.stages.history.Stats()
	parallel.Ranges(len(batch), taskPairs, func(from, to int) {
		for i := from; i < to; i++ {
			p, shares := &batch[i], s.of(batch[i].Pair)
			split[i].classes, _ = outcome(stats, nil, p.Pair, p.Class, false)
			split[i].probabilities = [2]float64{direction.Probability(p.Probability, shares[0]), direction.Probability(p.Probability, shares[1])}
		}
	})
	for i, p := range batch {
		for d := range 2 {
			ordered := model.Prediction{Probability: split[i].probabilities[d], Pairs: p.Pairs, Class: split[i].classes[d]}
			ordered.Pair.U, ordered.Pair.V = linkstats.Ends(p.Pair, d)
			if !yield(ordered) {
				return false
			}
		}
	}
	return true
}
