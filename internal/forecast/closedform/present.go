package closedform

import (
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/parallel"
)

// PresentPairs keeps nothing, so each use takes O(ever-linked pairs) and the replays of its sample.
func (f *forecaster) PresentPairs() model.Batches {
	return func(yield func([]model.Prediction) bool) {
		var (
			h      = f.History
			wanted bool
			drawn  []engine.SampledPair
		)
		parallel.Do(func() { wanted = yieldEverLinked(h, yield) }, func() { drawn = h.SampleNeverLinked(presentDraws(h)) })
		if !wanted {
			return
		}
		model.InBatches(func(yield func(model.Prediction) bool) {
			for _, d := range drawn {
				if !yield(model.Prediction{Pair: d.Edge, Probability: h.Parameters().Probability(d.Terms), Pairs: d.Weight, Class: engine.NeverLinked}) {
					return
				}
			}
		})(yield)
	}
}

// yieldEverLinked reports whether yield wants more. It fills each batch in place, which is twice as fast as InBatches.
func yieldEverLinked(h *engine.History, yield func([]model.Prediction) bool) bool {
	batch, size := make([]model.Prediction, min(h.EverLinked(), model.BatchPairs)), 0
	for pair, link := range h.Links(h.Present()) {
		p := &batch[size]
		p.Pair, p.Pairs = pair, 1
		p.Probability, p.Class = h.LinkProbability(pair, link)
		size++
		if size < len(batch) {
			continue
		}
		if !yield(batch) {
			return false
		}
		size = 0
	}
	return yield(batch[:size])
}

// presentDraws is how many never-linked pairs stand in for all of them. Each costs a replay,
// so fewer are drawn from a long history. Where there are not many more, it takes all.
func presentDraws(h *engine.History) int {
	draws := max(fullDraws, len(h.Present())/nodesPerDraw)
	draws = max(draws*fullDrawSteps/max(h.Step(), fullDrawSteps), draws/maxDrawsCut)
	if pairs := h.PairsAmong(h.Present()); pairs <= 2*int64(draws) {
		return int(pairs)
	}
	return draws
}
