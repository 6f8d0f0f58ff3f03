package forecast

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/forecast/stages"
	"github.com/linkcast/linkcast/internal/parallel"
)

const neverTogetherNote = "these nodes were never present at the same step, so a typical angle between them is assumed"

// Forecast answers for one pair. Like every query, it fails with a *fault.Error.
func (v *View) Forecast(source, target string, q Query) (Answer, error) {
	q, err := v.resolve(q)
	if err != nil {
		return Answer{}, err
	}
	return v.forecast(source, target, q)
}

// ForecastAll answers for many pairs, in order, on all cores.
func (v *View) ForecastAll(pairs [][2]string, q Query) ([]Result, error) {
	q, err := v.resolve(q)
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(pairs))
	parallel.Ranges(len(pairs), 512, func(from, to int) {
		for i := from; i < to; i++ {
			results[i].Answer, results[i].Err = v.forecast(pairs[i][0], pairs[i][1], q)
		}
	})
	return results, nil
}

// resolve checks a query, and fills in its horizon and the model that will answer.
func (v *View) resolve(q Query) (Query, error) {
	if q.Horizon < 0 || q.Horizon > MaxHorizon {
		return q, fault.New(fault.Invalid, "invalid_horizon", "horizon is %d; it must be from 1 to %d", q.Horizon, MaxHorizon)
	}
	q.Horizon = max(q.Horizon, 1)
	q.Model = cmp.Or(q.Model, v.settings.Model)
	if q.Model == reference.Name() || v.forecasters[q.Model] == nil {
		return q, refuseModel(q.Model)
	}
	return q, nil
}

func refuseModel(name ModelName) error {
	if slices.Contains(ModelNames(), name) {
		return fault.New(fault.Invalid, "invalid_model", "model is %q, but this network does not learn it; switch the network to that model", name)
	}
	return fault.New(fault.Invalid, "invalid_model", "model is %.40q; use %s", name, modelChoices())
}

func (v *View) pair(source, target string) (stages.Pair, error) {
	if source == target {
		return stages.Pair{}, sameNode(source)
	}
	a, err := v.names.find("source", source)
	if err != nil {
		return stages.Pair{}, err
	}
	b, err := v.names.find("target", target)
	if err == nil && a == b { // in two spellings
		err = sameNode(source)
	}
	return stages.Pair{Source: a, Target: b}, err
}

func sameNode(id string) error {
	return fault.New(fault.Invalid, "same_node", "source and target are both %.200q; name two different nodes", id)
}

func (v *View) forecast(source, target string, q Query) (Answer, error) {
	pair, err := v.pair(source, target)
	if err != nil {
		return Answer{}, err
	}
	answer := v.answer(pair, q)
	answer.Source, answer.Target = source, target
	return answer, nil
}

// answer takes a resolved query.
func (v *View) answer(ordered stages.Pair, q Query) Answer {
	pair, forecaster := ordered.Edge(), v.forecasters[q.Model]
	if f, ok := forecaster.(model.Prefetcher); ok { // its nodes arrive while the terms are computed
		f.Prefetch(pair)
	}
	parameters, terms := v.Parameters(), v.history.Terms(pair)
	p := parameters.Probability(terms)
	answer := forecaster.Forecast(pair, terms, q.Horizon)
	memory := parameters.Omega1 * terms.Phi
	a := Answer{
		Source:            v.names.ids[ordered.Source],
		Target:            v.names.ids[ordered.Target],
		Probability:       answer.At,
		ProbabilityWithin: answer.Within,
		History:           terms.Class.String(),
		Model:             q.Model,
		NeverTogether:     terms.NeverTogether,
		Terms: Terms{
			Phi:               terms.Phi,
			PGeom:             terms.PGeom(),
			EffectiveDistance: terms.EffectiveDistance(),
			PPred:             parameters.Pred(terms.Odds),
			Memory:            memory,
			Geometry:          max(p-memory, 0),
		},
	}
	if terms.Class == engine.NeverLinked {
		a.Terms.C = new(1 - terms.OneMinusC)
	}
	evidence := forecaster.Evidence(terms.Class)
	a.Extrapolated, a.Note = q.Horizon > evidence, note(terms, q.Horizon, evidence)
	if answer.Reasons != nil {
		a.Adaptive = &Explanation{ClosedFormProbability: p, Reasons: answer.Reasons}
	}
	if v.settings.Directed {
		v.direct(&a, ordered, q)
	}
	if v.settings.Weighted {
		a.Weight = v.stages.Weight(ordered)
	}
	v.applySides(&a, pair)
	if v.later != nil {
		v.addOutcome(&a, ordered, q.Horizon)
	}
	return a
}

// note says in words what an answer assumes.
func note(terms engine.Terms, horizon, evidence int) string {
	var notes []string
	if terms.NeverTogether {
		notes = append(notes, neverTogetherNote)
	}
	if horizon > evidence {
		notes = append(notes, fmt.Sprintf("the model has seen outcomes for such pairs up to horizon %d, and extrapolates beyond that", evidence))
	}
	return strings.Join(notes, "; ")
}
