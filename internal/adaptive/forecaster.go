package adaptive

import (
	"math"
	"slices"
	"sync"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/mlp"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/sample"
)

// Forecaster is a model with the feature state of the same step. It is safe for any number of readers.
type Forecaster struct {
	model *Model
	state *features.State
	// columns holds the state's column for each of the model's, or −1 for a retired
	// feature. It is nil if they are the same. A model is evaluated in its own order, so
	// that not even its rounding changes when a release adds features.
	columns []int
	index   *factorIndex
}

// NewForecaster takes a model that may have been stored with other features than the state's.
func NewForecaster(m *Model, state *features.State) Forecaster {
	set, ids := state.Set(), state.Set().IDs()
	if len(m.features) == 0 {
		m = m.alignedTo(set)
	}
	f := Forecaster{model: m, state: state}
	factors := slices.Repeat([]features.Factor{features.NetworkLevel}, len(m.features))
	for i, id := range m.features {
		column := slices.Index(ids, id)
		if column >= 0 {
			factors[i] = set[column].Factor
		}
		f.columns = append(f.columns, column)
	}
	if slices.Equal(m.features, ids) {
		f.columns = nil
	}
	f.index = newFactorIndex(factors, m.mlp.Inputs, slices.Index(m.features, ids[features.ClosedFormLogOdds]))
	return f
}

// Model returns what has been learned.
func (f Forecaster) Model() *Model { return f.model }

// State returns what the model knows of the network.
func (f Forecaster) State() *features.State { return f.state }

// evaluation is one forecast, with the steps that led to it.
type evaluation struct {
	described     []float32 // the features in the state's order
	x             []float32 // and in the model's, centred
	hidden        mlp.Hidden
	forecasts     probabilities
	probability   float64
	contributions []contribution
}

var evaluations = sync.Pool{New: func() any { return new(evaluation) }}

// newEvaluation returns scratch space, to be put back into evaluations.
func (f Forecaster) newEvaluation() *evaluation {
	sized := func(x []float32, n int) []float32 { return slices.Grow(x[:0], n)[:n] }
	e := evaluations.Get().(*evaluation)
	e.described, e.x = sized(e.described, f.state.Set().Width()), sized(e.x, dense.Pad(len(f.model.features)))
	return e
}

// evaluate fills in e, and returns its probability.
func (f Forecaster) evaluate(e *evaluation, pair graph.Edge, link *engine.Link, terms engine.Terms) float64 {
	c, offset := &f.model.classes[terms.Class], f.state.Describe(e.described, pair, link, terms)
	if f.columns == nil {
		copy(e.x, e.described)
	} else {
		copy(e.x, c.regression.Centre)
		for i, column := range f.columns {
			if column >= 0 {
				e.x[i] = e.described[column]
			}
		}
	}
	e.forecasts = c.blend.forecasts(f.model.score(terms.Class, e.x, offset, &e.hidden), f.state.History().Parameters().Probability(terms))
	e.probability = c.blend.probability(&e.forecasts)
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
	e := f.newEvaluation()
	defer evaluations.Put(e)
	f.evaluate(e, pair, link, terms)
	copy(x, e.described)
	return e.probability
}

// scoreDraws is how many never-linked pairs stand in for all of them in a score.
// Each costs a replay, so fewer are drawn from a long history.
func scoreDraws(nodes, step int) int {
	draws := max(fullScoreDraws, nodes)
	return max(draws*fullScoreSteps/max(step, fullScoreSteps), draws/4)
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
