package closedform

import (
	"iter"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/parallel"
)

// PresentPairs keeps nothing, so each use takes O(ever-linked pairs) and the replays of its sample.
func (f *forecaster) PresentPairs() iter.Seq[model.Prediction] {
	return func(yield func(model.Prediction) bool) {
		h, parameters := f.History, f.History.Parameters()
		var (
			wanted bool
			drawn  []engine.SampledPair
		)
		parallel.Do(func() { wanted = yieldEverLinked(h, yield) }, func() { drawn = h.SampleNeverLinked(presentDraws(h)) })
		for i := 0; wanted && i < len(drawn); i++ {
			d := &drawn[i]
			wanted = yield(model.Prediction{Pair: d.Edge, Probability: parameters.Probability(d.Terms), Pairs: d.Weight, Class: engine.NeverLinked})
		}
	}
}

// yieldEverLinked reports whether yield wants more.
func yieldEverLinked(h *engine.History, yield func(model.Prediction) bool) bool {
	parameters := h.Parameters()
	for pair, link := range h.Links(h.Present()) {
		terms := h.LinkTerms(pair, link)
		if !yield(model.Prediction{Pair: pair, Probability: parameters.Probability(terms), Pairs: 1, Class: terms.Class}) {
			return false
		}
	}
	return true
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
