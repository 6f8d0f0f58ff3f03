package adaptive

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/sample"
)

// Forecaster is a model with the census of the same step. It is safe for any number of readers.
type Forecaster struct {
	Model  *Model
	Census *Census
}

// working is one forecast, with the steps that led to it.
type working struct {
	inputs                  inputs // centred
	hidden                  hidden
	shared                  int     // partners in common
	start, learned          float64 // log odds
	closedForm, probability float64
}

func (f Forecaster) work(w *working, pair graph.Edge, link *engine.Link, terms engine.Terms) {
	c := &f.Model.Classes[terms.Class]
	w.closedForm = f.Census.history.Parameters().Probability(terms)
	if w.probability = w.closedForm; c.Trust == 0 {
		return
	}
	start, shared := f.Census.describe(&w.inputs, pair, link, terms)
	c.centre(&w.inputs)
	w.start, w.shared = float64(start), shared
	w.learned = f.Model.evaluate(terms.Class, &w.inputs, start, &w.hidden).logOdds(c.Depth)
	w.probability = mix(w.closedForm, sigmoid(w.learned), float64(c.Trust))
}

func (f Forecaster) probability(pair graph.Edge, link *engine.Link, terms engine.Terms) float64 {
	var w working
	f.work(&w, pair, link, terms)
	return w.probability
}

// Probability returns the chance that two known nodes link at the next step, given that both are present.
func (f Forecaster) Probability(pair graph.Edge) float64 {
	h := f.Census.history
	return f.probability(pair, h.Link(pair), h.Terms(pair))
}

// Prediction is what a model said of some eligible pairs, and what happened to them.
type Prediction struct {
	Probability float64
	Pairs       float64 // how many it stands for
	Class       engine.Class
	Linked      bool
}

// scoreDraws is how many never-linked pairs stand in for all of them in a score.
// Each costs a replay, so fewer are drawn from a long history.
func scoreDraws(nodes, step int) int {
	const fullSteps = 64
	draws := max(1<<15, nodes)
	return max(draws*fullSteps/max(step, fullSteps), draws/4)
}

// Predict returns the forecasts for a transition from the census's step: for each
// ever-linked pair and new link, and for the other eligible pairs, or a weighted
// sample of them unless all is set. lossError is the standard error of their log loss.
func (f Forecaster) Predict(t *Transition, all bool) (predictions []Prediction, lossError float64) {
	draws := scoreDraws(len(t.urn.nodes), t.next.Step())
	if all || t.urn.pairs() <= 2*draws {
		draws = t.urn.pairs()
	}
	drawn := t.unlinked(forScore, draws)
	predictions = make([]Prediction, len(t.cases)+len(drawn))
	parallel.Ranges(len(predictions), 1024, func(from, to int) {
		for i := from; i < to; i++ {
			if i < len(t.cases) {
				c := &t.cases[i]
				predictions[i] = Prediction{f.probability(c.Edge, c.Link, c.Terms), 1, c.Class, c.Linked}
				continue
			}
			d := drawn[i-len(t.cases)]
			if terms := f.Census.history.NeverLinkedTerms(d.Edge); !terms.NeverTogether {
				predictions[i] = Prediction{f.probability(d.Edge, nil, terms), d.Weight, engine.NeverLinked, false}
			}
		}
	})
	variance := 0.0
	for _, p := range predictions[len(t.cases):] {
		variance += sample.Pair{Weight: p.Pairs}.Variance(math.Log1p(-p.Probability))
	}
	return slices.DeleteFunc(predictions, func(p Prediction) bool { return p.Pairs == 0 }), math.Sqrt(variance)
}
