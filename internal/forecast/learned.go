package forecast

import (
	"sync"

	"github.com/linkcast/linkcast/internal/adaptive"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// learned is the adaptive side of a view. Its parts are computed once, when first
// wanted, so that a replay pays nothing for the steps that it passes through.
type learned struct {
	forecaster func() adaptive.Forecaster
	// leaders are, for each class, the MaxTop pairs likeliest to change, and whether that is sure.
	leaders [engine.Classes]func() ([]graph.Edge, bool)
}

func newLearned(h *engine.History, st state) *learned {
	l := &learned{forecaster: sync.OnceValue(func() adaptive.Forecaster {
		return adaptive.Forecaster{Model: st.learnedModel(), Census: adaptive.NewCensus(h)}
	})}
	if st.model != nil {
		l.forecaster() // the view will be served, and no reader should wait
	}
	for class := range engine.Class(engine.Classes) {
		l.leaders[class] = sync.OnceValues(func() (pairs []graph.Edge, exact bool) {
			f := l.forecaster()
			if class == engine.NeverLinked {
				pairs, exact = f.NewLinkCandidates(st.shortlist)
			} else {
				pairs, exact = h.EverLinkedPairs(class), true
			}
			return likeliestChanges(MaxTop, class, pairs, f.Probability), exact
		})
	}
	return l
}

func learnedBytes(nodes, everLinked int) int64 {
	return adaptive.CensusBytes(nodes, everLinked) + int64(adaptive.ModelBytes) + engine.Classes*MaxTop*8
}
