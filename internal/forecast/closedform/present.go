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
	batch := make([]model.Prediction, 0, min(h.EverLinked(), model.BatchPairs))
	for links := range h.LinkProbabilities(h.Present()) {
		if len(batch)+links.Len > cap(batch) {
			if !yield(batch) {
				return false
			}
			batch = batch[:0]
		}
		added := batch[len(batch) : len(batch)+links.Len]
		for i := range added {
			p := &added[i]
			p.Pair, p.Pairs, p.Probability, p.Class = links.Pairs[i], 1, links.Probabilities[i], links.Classes[i]
		}
		batch = batch[:len(batch)+links.Len]
	}
	return yield(batch)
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
