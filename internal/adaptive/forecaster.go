package adaptive

import (
	"slices"
	"sync"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/mlp"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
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
	f.index = newFactorIndex(factors, slices.Index(m.features, ids[features.ClosedFormLogOdds]))
	return f
}

// Model returns what has been learned.
func (f Forecaster) Model() *Model { return f.model }

// State returns what the model knows of the network.
func (f Forecaster) State() *features.State { return f.state }

// evaluation is one forecast, with the steps that led to it.
type evaluation struct {
	describer   describer
	description features.Description
	described   []float32 // the features in the state's order
	x           []float32 // and in the model's, centred
	hidden      mlp.Hidden
	forecasts   probabilities
	probability float64

	// For the reasons.
	slopes        []float32 // of the answer's log odds, in each of x
	contributions [maxFactors]contribution
	text          features.Text
}

var evaluations = sync.Pool{New: func() any { return new(evaluation) }}

// newEvaluation returns scratch space, to be released.
func (f Forecaster) newEvaluation() *evaluation {
	sized := func(x []float32, n int) []float32 { return slices.Grow(x[:0], n)[:n] }
	e := evaluations.Get().(*evaluation)
	e.described, e.x = sized(e.described, f.state.Set().Width()), sized(e.x, dense.Pad(len(f.model.features)))
	e.slopes, e.describer = sized(e.slopes, len(e.x)), f.state
	return e
}

func (e *evaluation) release() {
	e.describer = nil // or the pool would keep a state alive
	evaluations.Put(e)
}

// describer is a features.State, or its Bulk.
type describer interface {
	Describe(x []float32, pair graph.Edge, link *engine.Link, terms engine.Terms) features.Description
}

// score fills in e's features and activations.
func (f Forecaster) score(e *evaluation, pair graph.Edge, link *engine.Link, terms engine.Terms) score {
	x := e.described
	e.description = e.describer.Describe(x, pair, link, terms)
	if f.columns != nil {
		x = e.x
		copy(x, f.model.classes[terms.Class].regression.Centre)
		for i, column := range f.columns {
			if column >= 0 {
				x[i] = e.described[column]
			}
		}
	}
	return f.model.score(terms.Class, x, e.description.Offset, e.x, &e.hidden)
}

// evaluate fills in e, and returns its probability.
func (f Forecaster) evaluate(e *evaluation, pair graph.Edge, link *engine.Link, terms engine.Terms) float64 {
	b := &f.model.classes[terms.Class].blend
	e.forecasts = b.forecasts(f.score(e, pair, link, terms), f.state.History().Parameters().Probability(terms))
	e.probability = b.probability(&e.forecasts)
	return e.probability
}

// Probability returns the chance that two known nodes link at the next step, given that both are present.
func (f Forecaster) Probability(pair graph.Edge) float64 {
	e, h := f.newEvaluation(), f.state.History()
	defer e.release()
	return f.evaluate(e, pair, h.Link(pair), h.Terms(pair))
}

// Describe returns a pair's Probability, and fills in x with its features as the state's Describe does.
func (f Forecaster) Describe(x []float32, pair graph.Edge, link *engine.Link, terms engine.Terms) float64 {
	e := f.newEvaluation()
	defer e.release()
	f.evaluate(e, pair, link, terms)
	copy(x, e.described)
	return e.probability
}

// inBulk calls a task with the place of each pair, on all cores and in no order.
// A core calls prefetch for some hundreds of places before it takes them.
func (f Forecaster) inBulk(pairs []graph.Edge, task func(e *evaluation, i int), prefetch ...func(i int)) {
	f.state.InBulk(pairs, func(b *features.Bulk) {
		e := f.newEvaluation()
		defer e.release()
		e.describer = b
		for _, each := range prefetch {
			b.EachPlace(each)
		}
		for i := range b.Places() {
			task(e, i)
		}
	})
}

// DescribeAll is a faster Describe for many pairs, whose terms it asks for by their place. It calls
// terms and visit on all cores and in no order. The features are valid only during the call.
func (f Forecaster) DescribeAll(pairs []graph.Edge, terms func(i int) engine.Terms, visit func(i int, probability float64, x []float32)) {
	f.inBulk(pairs, func(e *evaluation, i int) {
		visit(i, f.evaluate(e, pairs[i], f.state.History().Link(pairs[i]), terms(i)), e.described)
	})
}
