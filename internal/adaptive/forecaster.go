package adaptive

import (
	"math"
	"slices"
	"sync"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/adaptive/mlp"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/sample"
)

// Forecaster is a model with the feature state of the same step. It is safe for any number of readers.
type Forecaster struct {
	model *Model // aligned to the state's features
	state *features.State
	index *factorIndex
}

// NewForecaster takes a model that may have been stored with other features than the state's.
func NewForecaster(m *Model, state *features.State) Forecaster {
	return Forecaster{model: m.alignedTo(state.Set()), state: state, index: newFactorIndex(state.Set())}
}

// Model returns what has been learned.
func (f Forecaster) Model() *Model { return f.model }

// State returns what the model knows of the network.
func (f Forecaster) State() *features.State { return f.state }

// evaluation is one forecast, with the steps that led to it.
type evaluation struct {
	x                       []float32 // centred features
	hidden                  mlp.Hidden
	offset, learned         float64 // log odds
	closedForm, probability float64
	contributions           []contribution
}

var evaluations = sync.Pool{New: func() any { return new(evaluation) }}

// newEvaluation returns scratch space, to be put back into evaluations.
func (f Forecaster) newEvaluation() *evaluation {
	e, width := evaluations.Get().(*evaluation), f.state.Set().Width()
	e.x = slices.Grow(e.x[:0], width)[:width]
	return e
}

// evaluate fills in e, and returns its probability.
func (f Forecaster) evaluate(e *evaluation, pair graph.Edge, link *engine.Link, terms engine.Terms) float64 {
	return f.combine(e, terms, f.state.Describe(e.x, pair, link, terms))
}

// combine takes an evaluation with its features not yet centred.
func (f Forecaster) combine(e *evaluation, terms engine.Terms, offset float32) float64 {
	c := &f.model.classes[terms.Class]
	c.regression.Subtract(e.x)
	e.closedForm, e.offset = f.state.History().Parameters().Probability(terms), float64(offset)
	e.learned = f.model.evaluate(terms.Class, e.x, offset, &e.hidden).logOdds(c.mlpWeight)
	e.probability = mix(e.closedForm, logistic.Sigmoid(e.learned), float64(c.learnedWeight))
	return e.probability
}

// Probability returns the chance that two known nodes link at the next step, given that both are present.
func (f Forecaster) Probability(pair graph.Edge) float64 {
	e, h := f.newEvaluation(), f.state.History()
	defer evaluations.Put(e)
	return f.evaluate(e, pair, h.Link(pair), h.Terms(pair))
}

// Describe returns a pair's Probability, and fills in x with its features as the state's Describe does.
func (f Forecaster) Describe(x []float32, pair graph.Edge, link *engine.Link, terms engine.Terms) float64 {
	e, offset := f.newEvaluation(), f.state.Describe(x, pair, link, terms)
	defer evaluations.Put(e)
	copy(e.x, x)
	return f.combine(e, terms, offset)
}

// scoreDraws is how many never-linked pairs stand in for all of them in a score.
// Each costs a replay, so fewer are drawn from a long history.
func scoreDraws(nodes, step int) int {
	const fullSteps = 64
	draws := max(1<<15, nodes)
	return max(draws*fullSteps/max(step, fullSteps), draws/4)
}

// Predict returns the forecasts for a transition from the state's step: for each
// ever-linked pair and new link, and for the other eligible pairs, or a weighted
// sample of them unless all is set. lossError is the standard error of their log loss.
func (f Forecaster) Predict(t *Transition, all bool) (predictions []model.Prediction, lossError float64) {
	draws := scoreDraws(t.negatives.Nodes(), t.next.Step())
	if all || t.negatives.Pairs() <= 2*draws {
		draws = t.negatives.Pairs()
	}
	drawn := t.unlinked(forScore, draws)
	predictions = make([]model.Prediction, len(t.cases)+len(drawn))
	parallel.Ranges(len(predictions), 1024, func(from, to int) {
		e := f.newEvaluation()
		defer evaluations.Put(e)
		for i := from; i < to; i++ {
			if i < len(t.cases) {
				c := &t.cases[i]
				predictions[i] = model.Prediction{Pair: c.Edge, Probability: f.evaluate(e, c.Edge, c.Link, c.Terms), Pairs: 1, Class: c.Class, Linked: c.Linked}
				continue
			}
			d := drawn[i-len(t.cases)]
			if terms := f.state.History().NeverLinkedTerms(d.Edge); !terms.NeverTogether {
				predictions[i] = model.Prediction{Pair: d.Edge, Probability: f.evaluate(e, d.Edge, nil, terms), Pairs: d.Weight, Class: engine.NeverLinked}
			}
		}
	})
	variance := 0.0
	for _, p := range predictions[len(t.cases):] {
		variance += sample.Pair{Weight: p.Pairs}.Variance(math.Log1p(-p.Probability))
	}
	return slices.DeleteFunc(predictions, func(p model.Prediction) bool { return p.Pairs == 0 }), math.Sqrt(variance)
}
