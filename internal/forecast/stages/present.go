package stages

import (
	"slices"

	"github.com/linkcast/linkcast/internal/direction"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/linkstats"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Ordered turns each forecast for an unordered pair into one for each direction, classed by its
// own history. Unlike Split it needs no outcomes, and holds only one batch at a time.
func (s Shares) Ordered(unordered model.Batches) model.Batches {
	return func(yield func([]model.Prediction) bool) {
		var ordered []model.Prediction
		for batch := range unordered {
			ordered = slices.Grow(ordered[:0], 2*len(batch))[:2*len(batch)]
			parallel.Ranges(len(batch), taskPairs, func(from, to int) { s.order(ordered[2*from:2*to], batch[from:to]) })
			if !yield(ordered) {
				return
			}
		}
	}
}

// order sets two ordered forecasts for each unordered one.
func (s Shares) order(ordered, unordered []model.Prediction) {
	stats := s.stages.history.Stats()
	for i, p := range unordered {
		shares := s.of(p.Pair)
		classes, _ := outcome(stats, nil, p.Pair, p.Class, false)
		for d := range 2 {
			one := &ordered[2*i+d]
			one.Probability, one.Pairs, one.Class = direction.Probability(p.Probability, shares[d]), p.Pairs, classes[d]
			one.Pair.U, one.Pair.V = linkstats.Ends(p.Pair, d)
		}
	}
}
