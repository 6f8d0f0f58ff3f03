// Package closedform serves the paper's equations, which package engine computes, as a model.
package closedform

import (
	"context"
	"iter"

	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
)

// Name is the model's.
const Name model.Name = "closed_form"

// Model is the closed form. Its parameters are fitted by the engine and kept in the History.
type Model struct{}

// Name implements model.Model.
func (Model) Name() model.Name { return Name }

// Open implements model.Model.
func (Model) Open(b model.Basis, stored model.State) (model.Forecaster, error) {
	shortlist, err := Shortlist(stored, b.History.Nodes())
	return &forecaster{b, shortlist}, err
}

// NewLearner implements model.Model.
func (Model) NewLearner() model.Learner { return learner{} }

// LearnsDirections implements model.Model.
func (Model) LearnsDirections() bool { return false }

// Demand implements model.Model. The engine's own demand covers all but the shortlist.
func (Model) Demand(_, _ model.Size) model.Demand {
	return model.Demand{Stored: 2 * model.MaxLimit * PairBytes}
}

type learner struct{}

func (learner) Learn(_ context.Context, _ model.Forecaster, t *model.Transition) (model.Forecaster, error) {
	return &forecaster{t.Next, t.Shortlist}, nil
}

func (learner) Bytes() int64 { return 0 }

type forecaster struct {
	model.Basis
	shortlist []graph.Edge
}

func (f *forecaster) Forecast(pair graph.Edge, terms engine.Terms, horizon int) model.Forecast {
	if horizon > 1 {
		return model.Forecast{Chance: f.History.AheadFrom(pair, terms, horizon)[horizon-1]}
	}
	p := f.History.Parameters().Probability(terms)
	return model.Forecast{Chance: engine.Chance{At: p, Within: p}}
}

func (f *forecaster) Curve(pair graph.Edge, horizon int) []engine.Chance {
	return f.History.Ahead(pair, horizon)
}

func (f *forecaster) Probability(pair graph.Edge) float64 {
	return f.History.Parameters().Probability(f.History.Terms(pair))
}

func (f *forecaster) Predict(t *model.Transition) model.Predictions {
	return model.Predictions{LossError: t.Eligible.LossError, All: Predictions(t.Eligible, t.Eligible.Parameters.Probability)}
}

// Predictions returns what a function of the closed form's terms says of a transition's eligible pairs.
func Predictions(t *engine.Transition, probability func(engine.Terms) float64) iter.Seq[model.Prediction] {
	return func(yield func(model.Prediction) bool) {
		for i := range t.Cases {
			c := &t.Cases[i]
			if !yield(model.Prediction{Pair: c.Edge, Probability: probability(c.Terms), Pairs: 1, Class: c.Class, Linked: c.Linked}) {
				return
			}
		}
		for trial := range t.Summaries() {
			if !yield(model.Prediction{Probability: probability(trial.Terms), Pairs: trial.Pairs, Class: trial.Class}) {
				return
			}
		}
	}
}

// Prediction is what the closed form says of a trial under the given parameters.
func Prediction(p engine.Parameters, trial engine.Trial) model.Prediction {
	return model.Prediction{Probability: p.Probability(trial.Terms), Pairs: trial.Pairs, Class: trial.Class, Linked: trial.Linked}
}

// Evidence sets no limit, since the closed form's rule is the same at every horizon.
func (f *forecaster) Evidence(engine.Class) int { return engine.MaxHorizon }

func (f *forecaster) Hindcast(c *cohort.Cohort) model.Hindcast { return hindcast{c} }

type hindcast struct{ cohort *cohort.Cohort }

func (h hindcast) Predictions(t cohort.Target) model.Predictions {
	return model.CohortPredictions(h.cohort, t, func(i int) engine.Chance { return h.cohort.Members[i].ClosedForm[h.cohort.Horizon-1] })
}

func (f *forecaster) Save(to model.State) error {
	to[Part] = encodeShortlist(f.shortlist)
	return nil
}

func (f *forecaster) Stale() bool { return false }

func (f *forecaster) Bytes() int64 { return PairBytes * int64(len(f.shortlist)) }
