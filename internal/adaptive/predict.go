package adaptive

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/sample"
)

// Predict returns the forecasts for a transition from the state's step: for each ever-linked pair and new
// link, and for the other eligible pairs, or a weighted sample of them unless all is set. It takes what it
// can from present, which must be the forecaster's. lossError is the standard error of their log loss.
func (f Forecaster) Predict(t *Transition, present *PresentPairs, all bool) (predictions []model.Prediction, lossError float64) {
	known, drawn := t.sampleUnlinked(present, all)
	predictions = make([]model.Prediction, len(t.cases), len(t.cases)+len(known)+len(drawn))
	for i := range t.cases {
		c := &t.cases[i]
		predictions[i] = model.Prediction{Pair: c.Edge, Pairs: 1, Class: c.Class, Linked: c.Linked}
	}
	present.fillIn(predictions)

	var (
		missing []int
		pairs   []graph.Edge
		terms   []engine.Terms
	)
	for i := range predictions {
		if predictions[i].Probability == 0 {
			missing, pairs, terms = append(missing, i), append(pairs, t.cases[i].Edge), append(terms, t.cases[i].Terms)
		}
	}
	predictions = append(predictions, known...)
	for i, own := range neverLinkedTerms(f.state.History(), drawn) {
		if !own.NeverTogether {
			missing, pairs, terms = append(missing, len(predictions)), append(pairs, drawn[i].Edge), append(terms, own)
			predictions = append(predictions, model.Prediction{Pair: drawn[i].Edge, Pairs: drawn[i].Weight, Class: engine.NeverLinked})
		}
	}
	f.DescribeAll(pairs, func(i int) engine.Terms { return terms[i] }, func(i int, probability float64, _ []float32) {
		predictions[missing[i]].Probability = probability
	})

	variance := 0.0
	for _, p := range predictions[len(t.cases):] {
		variance += sample.Pair{Weight: p.Pairs}.Variance(logLoss(p.Probability, false))
	}
	return predictions, math.Sqrt(variance)
}

// fillIn sets the probabilities of the ever-linked pairs that it holds, among some predictions that are sorted by pair.
func (p *PresentPairs) fillIn(predictions []model.Prediction) {
	for own := range p.All() {
		for len(predictions) > 0 && predictions[0].Pair.Compare(own.Pair) < 0 {
			predictions = predictions[1:]
		}
		if len(predictions) == 0 || own.Class == engine.NeverLinked {
			return
		}
		if predictions[0].Pair == own.Pair {
			predictions[0].Probability = own.Probability
		}
	}
}

// sampleUnlinked samples the never-linked pairs that stayed so, in two parts. Those of nodes that were present before the
// transition are known already, unless too few of that sample are left. The rest are drawn, and some may never have been together.
func (t *Transition) sampleUnlinked(present *PresentPairs, all bool) (known []model.Prediction, drawn []sample.Pair) {
	h, negatives, step := present.history, t.negatives, t.next.Step()
	draws := scoreDraws(negatives, step)
	if all {
		draws = negatives.Pairs()
	}
	stayers := t.next.PresentSince(h.Step())
	staying := float64(h.PairsAmong(stayers))
	if !present.exhaustive && (draws == negatives.Pairs() || staying < minStayingShare*float64(h.PairsAmong(h.Present()))) {
		return nil, t.unlinked(negatives.Draw(seed(step, forScore), draws))
	}

	index := engine.IndexByNode(stayers, h.Nodes())
	stayed := func(pair graph.Edge) bool { return index[pair.U] >= 0 && index[pair.V] >= 0 }
	known, linked := make([]model.Prediction, 0, len(present.drawn)), t.linked()
	for i, probability := range present.drawnProbabilities() {
		if d := present.drawn[i]; stayed(d.Edge) && !linked(d.Edge) {
			known = append(known, model.Prediction{Pair: d.Edge, Probability: probability, Pairs: d.Weight, Class: engine.NeverLinked})
		}
	}
	if len(stayers) == negatives.Nodes() {
		return known, nil
	}
	if draws < negatives.Pairs() { // the fewer of the pairs are left to draw from, the less their sampling error matters
		draws = max(int(float64(draws)*math.Sqrt(1-staying/float64(negatives.Pairs()))), minSampleDraws)
	}
	returning := negatives.Where(func(pair graph.Edge) bool { return !stayed(pair) })
	return known, t.unlinked(returning.Draw(seed(step, forReturning), draws))
}
