package adaptive

import (
	"iter"
	"unsafe"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/sample"
)

// PresentPairs holds a forecaster's probabilities for the pairs of the nodes that are present: for every
// one that has ever linked, and for a weighted sample of the others. They are computed once for a step, and
// serve its rankings, its totals and the next step's score. It is immutable.
type PresentPairs struct {
	history       *engine.History
	drawn         []sample.Pair // the never-linked pairs, sorted
	exhaustive    bool          // they are all that there are
	probabilities []float64     // of the ever-linked pairs in the order of History.Links, and then of drawn
}

// PresentPairs takes O(nodes + ever-linked pairs). It gives the bits of those that Learn returned with the model.
func (f Forecaster) PresentPairs() *PresentPairs {
	return f.scoreAll(listPresentPairs(f.state)).blend(f.model)
}

// All yields the ever-linked pairs in order, and then the sample of the others in order.
func (p *PresentPairs) All() iter.Seq[model.Prediction] {
	return func(yield func(model.Prediction) bool) {
		i := 0
		for pair, link := range p.history.Links(p.history.Present()) {
			if !yield(model.Prediction{Pair: pair, Probability: p.probabilities[i], Pairs: 1, Class: classOf(p.history, link)}) {
				return
			}
			i++
		}
		for k, d := range p.drawn {
			if !yield(model.Prediction{Pair: d.Edge, Probability: p.probabilities[i+k], Pairs: d.Weight, Class: engine.NeverLinked}) {
				return
			}
		}
	}
}

func (p *PresentPairs) drawnProbabilities() []float64 {
	return p.probabilities[len(p.probabilities)-len(p.drawn):]
}

func classOf(h *engine.History, link *engine.Link) engine.Class {
	if int(link.Latest.Last) == h.Step() {
		return engine.Linked
	}
	return engine.Lapsed
}

// PresentPairsBytes bounds the memory of a PresentPairs.
func PresentPairsBytes(nodes, everLinked int) int64 {
	drawn := min(int64(nodes)*int64(nodes)/2, int64(max(2*fullScoreDraws, nodes)))
	return 8*int64(everLinked) + drawn*int64(8+unsafe.Sizeof(sample.Pair{}))
}

// scoreDraws is how many never-linked pairs stand in for all of them at a step. Each costs
// a replay, so fewer are drawn from a long history. Where there are not many more, it takes all.
func scoreDraws(negatives features.NegativeSampler, step int) int {
	draws := max(fullScoreDraws, negatives.Nodes())
	draws = max(draws*fullScoreSteps/max(step, fullScoreSteps), draws/4)
	if negatives.Pairs() <= 2*draws {
		return negatives.Pairs()
	}
	return draws
}

// pairList is what a PresentPairs needs that depends on no model.
type pairList struct {
	PresentPairs                // without probabilities
	pairs        []graph.Edge   // in the order of the probabilities
	terms        []engine.Terms // beside pairs
	links        []*engine.Link // of the ever-linked ones
}

func listPresentPairs(state *features.State) *pairList {
	h := state.History()
	negatives := state.NewNegativeSampler(h.Present())
	draws := scoreDraws(negatives, h.Step()+1)
	drawn := negatives.Draw(seed(h.Step()+1, forScore), draws)
	l := &pairList{
		PresentPairs: PresentPairs{history: h, drawn: drawn, exhaustive: draws == negatives.Pairs()},
		pairs:        make([]graph.Edge, 0, h.EverLinked()+len(drawn)),
		links:        make([]*engine.Link, 0, h.EverLinked()),
	}
	for pair, link := range h.Links(h.Present()) {
		l.pairs, l.links = append(l.pairs, pair), append(l.links, link)
	}
	for _, d := range drawn {
		l.pairs = append(l.pairs, d.Edge)
	}
	l.terms = make([]engine.Terms, len(l.pairs))
	parallel.Ranges(len(l.pairs), pairsPerTask, func(from, to int) {
		for i := from; i < to; i++ {
			if link := l.link(i); link != nil {
				l.terms[i] = h.LinkTerms(l.pairs[i], link)
			} else {
				l.terms[i] = h.NeverLinkedTerms(l.pairs[i])
			}
		}
	})
	return l
}

// link returns that of the pair at a place, or nil if it has never linked.
func (l *pairList) link(i int) *engine.Link {
	if i < len(l.links) {
		return l.links[i]
	}
	return nil
}

// prefetch says that the pair at a place will soon be scored.
func (l *pairList) prefetch(i int) {
	dense.Prefetch(l.terms[i : i+1])
	if link := l.link(i); link != nil {
		dense.Prefetch(unsafe.Slice(link, 1)) //nolint:gosec // nothing is read
	}
}

func neverLinkedTerms(h *engine.History, drawn []sample.Pair) []engine.Terms {
	terms := make([]engine.Terms, len(drawn))
	parallel.Ranges(len(drawn), pairsPerTask, func(from, to int) {
		for i := from; i < to; i++ {
			terms[i] = h.NeverLinkedTerms(drawn[i].Edge)
		}
	})
	return terms
}

// scoredPairs is a list with all that a model says of it before the blend, whose intercepts are set on it.
type scoredPairs struct {
	*pairList
	scores []score
}

func (f Forecaster) scoreAll(l *pairList) scoredPairs {
	s := scoredPairs{l, make([]score, len(l.pairs))}
	f.inBulk(l.pairs, func(e *evaluation, i int) { s.scores[i] = f.score(e, l.pairs[i], l.link(i), l.terms[i]) }, l.prefetch)
	return s
}

// sampleOf returns about interceptRows weighted scores that stand for a class. Of the
// never-linked pairs it favours those that add most to the expected links.
func (s scoredPairs) sampleOf(class engine.Class) (kept []weightedScore) {
	if class == engine.NeverLinked {
		return s.sampleOfDrawn()
	}
	pairs, position := 0, 0
	for i := range s.links {
		if s.terms[i].Class == class {
			pairs++
		}
	}
	for i := range s.links {
		if s.terms[i].Class != class {
			continue
		}
		position += interceptRows
		if position >= pairs {
			kept, position = append(kept, weightedScore{s.scores[i], 1}), position%pairs
		}
	}
	return kept
}

func (s scoredPairs) sampleOfDrawn() (kept []weightedScore) {
	scores, sizes := s.scores[len(s.links):], make([]float64, len(s.drawn))
	var pairs, links float64
	for i, d := range s.drawn {
		sizes[i] = d.Weight * logistic.Sigmoid(calibration{linearSlope: 1}.logOdds(scores[i]))
		pairs, links = pairs+d.Weight, links+sizes[i]
	}
	for i, d := range s.drawn {
		sizes[i] = sizes[i]/links + d.Weight/pairs
	}
	sample.Systematic(newRand(s.history.Step(), forIntercept), sizes, interceptRows, func(i int, chance float64) {
		kept = append(kept, weightedScore{scores[i], s.drawn[i].Weight / chance})
	})
	return kept
}

func (s scoredPairs) blend(m *Model) *PresentPairs {
	present, parameters := s.PresentPairs, s.history.Parameters()
	present.probabilities = make([]float64, len(s.scores))
	parallel.Ranges(len(s.scores), 8*pairsPerTask, func(from, to int) {
		for i := from; i < to; i++ {
			b := &m.classes[s.terms[i].Class].blend
			forecasts := b.forecasts(s.scores[i], parameters.Probability(s.terms[i]))
			present.probabilities[i] = b.probability(&forecasts)
		}
	})
	return &present
}
