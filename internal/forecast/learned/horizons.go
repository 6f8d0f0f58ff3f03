package learned

import (
	"github.com/linkcast/linkcast/internal/adaptive/horizon"
	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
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

// describer turns pairs into what the horizon model takes. It is not safe for concurrent use.
type describer struct {
	*forecaster
	x []float32
}

func (f *forecaster) newDescriber() describer {
	return describer{f, make([]float32, f.next().State().Set().Width())}
}

func (d describer) describe(pair graph.Edge, terms engine.Terms, closedForm []engine.Chance) horizon.Pair {
	next := d.next().Describe(d.x, pair, d.History.Link(pair), terms)
	return horizon.Pair{Class: terms.Class, Next: next, Features: d.selection().From(d.x), ClosedForm: closedForm}
}

func (f *forecaster) curve(pair graph.Edge, terms engine.Terms, steps int) []engine.Chance {
	described := f.newDescriber().describe(pair, terms, f.History.AheadFrom(pair, terms, horizon.Reach(steps)))
	return f.horizons.Curve(&described, steps)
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
	parallel.Ranges(len(c.Members), cohort.MembersPerTask, func(from, to int) {
		d := f.newDescriber()
		for i := from; i < to; i++ {
			m := &c.Members[i]
			closedForm := m.ClosedForm
			if reach := horizon.Reach(c.Horizon); reach > len(closedForm) {
				closedForm = f.History.AheadFrom(m.Edge, m.Terms, reach)
			}
			h.examples[i] = f.horizons.Example(d.describe(m.Edge, m.Terms, closedForm), c.Horizon, m.Weight, m.Outcome)
		}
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
