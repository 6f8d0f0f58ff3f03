// Package baseline is the model that the others are measured against: every
// pair is given the recent rate of links in its class.
package baseline

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/linkcast/linkcast/internal/cohort"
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
func (Model) Open(b model.Basis, stored model.State) (model.Forecaster, error) {
	data, found := stored[Part]
	f := &forecaster{history: b.History, record: record{Next: b.Baseline}, recorded: found}
	if !found {
		return f, nil
	}
	return f, f.record.decode(data)
}

// NewLearner implements model.Model.
func (Model) NewLearner() model.Learner { return learner{} }

// LearnsDirections implements model.Model.
func (Model) LearnsDirections() bool { return false }

// Demand implements model.Model.
func (Model) Demand(_, _ model.Size) model.Demand {
	return model.Demand{Stored: int64(binary.Size(record{}))}
}

type learner struct{}

func (learner) Learn(_ context.Context, last model.Forecaster, t *model.Transition) (model.Forecaster, error) {
	f := &forecaster{history: t.Next.History, record: last.(*forecaster).record, recorded: true}
	f.record.Next = t.Next.Baseline
	for _, h := range t.Hindcasts {
		c := h.(hindcast).cohort
		known := &f.record.Further[slices.Index(cohort.Horizons[:], c.Horizon)]
		for target, counts := range c.Counts {
			known[target] = known[target].After(counts)
		}
	}
	return f, nil
}

func (learner) Bytes() int64 { return 0 }

type forecaster struct {
	history  *engine.History
	record   record
	recorded bool // false for a step of the first release, which had no baseline at further horizons
}

func (f *forecaster) Forecast(_ graph.Edge, terms engine.Terms, horizon int) model.Forecast {
	return model.Forecast{Chance: engine.Chance{
		At: f.record.rates(horizon, cohort.At)[terms.Class], Within: f.record.rates(horizon, cohort.Within)[terms.Class],
	}}
}

func (f *forecaster) Probability(pair graph.Edge) float64 {
	return f.record.Next.Probability(f.history.Terms(pair).Class)
}

// Curve takes each horizon by itself, so its chances need not be coherent.
func (f *forecaster) Curve(pair graph.Edge, horizon int) []engine.Chance {
	terms, chances := f.history.Terms(pair), make([]engine.Chance, horizon)
	for k := range chances {
		chances[k] = f.Forecast(pair, terms, k+1).Chance
	}
	return chances
}

func (f *forecaster) Evidence(engine.Class) int { return cohort.LastHorizon }

// NewLinkCandidates names none, since all are equally likely.
func (f *forecaster) NewLinkCandidates(int32, int) model.Candidates {
	return model.Candidates{Ceiling: model.NoCeiling}
}

// PresentPairs yields none, since the baseline answers no question about nodes or totals.
func (f *forecaster) PresentPairs() model.Batches {
	return slices.Values([][]model.Prediction(nil))
}

func (f *forecaster) Predict(t *model.Transition) model.Predictions {
	return f.record.rates(1, cohort.At).Predictions(t.Counts)
}

type hindcast struct {
	record   record
	recorded bool
	cohort   *cohort.Cohort
}

func (f *forecaster) Hindcast(c *cohort.Cohort) model.Hindcast {
	return hindcast{f.record, f.recorded, c}
}

func (h hindcast) Predictions(t cohort.Target) model.Predictions {
	if !h.recorded || h.record.Next == (engine.Baseline{}) { // a baseline that has seen nothing would flatter any model
		return model.Predictions{}
	}
	return h.record.rates(h.cohort.Horizon, t).Predictions(h.cohort.Counts[t])
}

func (f *forecaster) Save(to model.State) (err error) {
	to[Part], err = f.record.encode()
	return err
}

func (f *forecaster) Stale() bool { return false }

func (f *forecaster) Bytes() int64 { return 0 }
