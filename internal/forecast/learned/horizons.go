package learned

import (
	"github.com/linkcast/linkcast/internal/adaptive/horizon"
	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
)

// HorizonsPart names the part of a step's state that holds what was learned of further horizons.
const HorizonsPart = "adaptive_horizons"

// openHorizons returns a model that has learned nothing where none is stored, as by the first release.
func openHorizons(stored model.State) (m *horizon.Model, retired bool, err error) {
	if data, found := stored[HorizonsPart]; found {
		return horizon.Decode(data)
	}
	return new(horizon.Model), false, nil
}

func (f *forecaster) curve(pair graph.Edge, terms engine.Terms, steps int) []engine.Chance {
	x := make([]float32, f.next().State().Set().Width())
	next := f.next().Describe(x, pair, f.History.Link(pair), terms)
	closedForm := f.History.AheadFrom(pair, terms, horizon.Reach(steps))
	return f.horizons.Curve(&horizon.Pair{Class: terms.Class, Next: next, Features: f.selection().From(x), ClosedForm: closedForm}, steps)
}

func (f *forecaster) Curve(pair graph.Edge, steps int) []engine.Chance {
	return f.curve(pair, f.History.Terms(pair), steps)
}

func (f *forecaster) Evidence(class engine.Class) int { return f.horizons.Evidence(class) }

// hindcast holds an example for each member of a cohort.
type hindcast struct {
	cohort   *cohort.Cohort
	origin   *horizon.Model
	examples []horizon.Example
}

func (f *forecaster) Hindcast(c *cohort.Cohort) model.Hindcast {
	h := &hindcast{cohort: c, origin: f.horizons, examples: make([]horizon.Example, len(c.Members))}
	pairs, selection := make([]graph.Edge, len(c.Members)), f.selection()
	for i := range pairs {
		pairs[i] = c.Members[i].Edge
	}
	f.next().DescribeAll(pairs, func(i int) engine.Terms { return c.Members[i].Terms }, func(i int, next float64, x []float32) {
		m := &c.Members[i]
		pair := horizon.Pair{Class: m.Terms.Class, Next: next, Features: selection.From(x), ClosedForm: m.ClosedForm}
		if reach := horizon.Reach(c.Horizon); reach > len(pair.ClosedForm) {
			pair.ClosedForm = f.History.AheadFrom(m.Edge, m.Terms, reach)
		}
		h.examples[i] = f.horizons.Example(pair, c.Horizon, m.Weight, m.Outcome)
	})
	return h
}

func (h *hindcast) Predictions(t cohort.Target) model.Predictions {
	return model.CohortPredictions(h.cohort, t, func(i int) engine.Chance { return h.examples[i].Chance })
}

// learnHorizons returns the model that follows last.
func learnHorizons(last *horizon.Model, hindcasts []model.Hindcast) *horizon.Model {
	for _, h := range hindcasts {
		own := h.(*hindcast)
		last = last.Learn(own.origin, own.examples, own.cohort.Horizon)
	}
	return last
}
