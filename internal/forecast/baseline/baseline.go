// Package baseline is the model that the others are measured against: every
// pair is given the recent rate of links in its class.
package baseline

import (
	"context"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
)

// Name is the model's.
const Name model.Name = "baseline"

// Model is the baseline.
type Model struct{}

// Name implements model.Model.
func (Model) Name() model.Name { return Name }

// Open implements model.Model.
func (Model) Open(b model.Basis, _ model.State) (model.Forecaster, error) { return &forecaster{b}, nil }

// NewLearner implements model.Model.
func (Model) NewLearner() model.Learner { return learner{} }

// Demand implements model.Model.
func (Model) Demand(_, _ model.Size) model.Demand { return model.Demand{} }

type learner struct{}

func (learner) Learn(_ context.Context, _ model.Forecaster, t *model.Transition) (model.Forecaster, error) {
	return &forecaster{t.Next}, nil
}

func (learner) Bytes() int64 { return 0 }

type forecaster struct{ model.Basis }

func (f *forecaster) Forecast(_ graph.Edge, terms engine.Terms, horizon int) model.Forecast {
	return model.Forecast{Chance: f.curve(terms.Class, horizon)[horizon-1]}
}

func (f *forecaster) Curve(pair graph.Edge, horizon int) []engine.Chance {
	return f.curve(f.History.Terms(pair).Class, horizon)
}

func (f *forecaster) Probability(pair graph.Edge) float64 {
	return f.Baseline.Probability(f.History.Terms(pair).Class)
}

// curve takes the steps to be independent.
func (f *forecaster) curve(class engine.Class, horizon int) []engine.Chance {
	p, within := f.Baseline.Probability(class), 0.0
	chances := make([]engine.Chance, horizon)
	for k := range chances {
		within += (1 - within) * p
		chances[k] = engine.Chance{At: p, Within: within}
	}
	return chances
}

// Rank returns the first pairs of the class, since all are equally likely.
func (f *forecaster) Rank(r model.Ranking) (best []graph.Edge, exact bool) {
	nodes := f.History.Present()
	if r.Node != model.AnyNode {
		nodes = []int32{r.Node}
	}
	for _, node := range nodes {
		for _, pair := range f.History.PairsOf(node, r.Class) {
			if pair.U == node || r.Node != model.AnyNode {
				best = append(best, pair)
			}
		}
		if len(best) >= r.Limit {
			return best[:r.Limit], true
		}
	}
	return best, true
}

func (f *forecaster) Predict(t *model.Transition) model.Predictions {
	return Predictions(f.Baseline, t.Eligible.Counts)
}

// Predictions sets a baseline against the counts of a transition.
func Predictions(b engine.Baseline, counts engine.Counts) model.Predictions {
	var all []model.Prediction
	for class := range engine.Class(engine.Classes) {
		p, count := b.Probability(class), counts[class]
		all = append(all,
			model.Prediction{Probability: p, Pairs: float64(count.Links), Class: class, Linked: true},
			model.Prediction{Probability: p, Pairs: float64(count.Pairs - count.Links), Class: class})
	}
	return model.Predictions{All: slices.Values(all)}
}

func (f *forecaster) Save(model.State) error { return nil }

func (f *forecaster) Stale() bool { return false }

func (f *forecaster) Bytes() int64 { return 0 }
