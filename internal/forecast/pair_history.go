package forecast

import (
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
)

// PairHistory returns a pair's past, and its forecasts up to the query's horizon.
func (v *View) PairHistory(source, target string, q Query) (PairHistory, error) {
	q, err := v.resolve(q)
	if err != nil {
		return PairHistory{}, err
	}
	ordered, err := v.pair(source, target)
	if err != nil {
		return PairHistory{}, err
	}
	pair := ordered.Edge()
	past := PairHistory{Model: q.Model, Linked: []engine.Run{}, Together: v.history.Together(pair)}
	if link := v.history.Link(pair); link != nil {
		past.Linked = slices.Collect(v.history.Runs(link))
		slices.Reverse(past.Linked)
	}
	curve := v.forecasters[q.Model].Curve(pair, q.Horizon)
	if v.stages != nil {
		links := v.stages.Past(ordered)
		past.Weights = links.Weights
		if v.settings.Directed {
			past.Linked, past.Reverse, curve = links.Linked, links.Reverse, v.shares(q.Model).Curve(ordered, curve)
		}
	}
	evidence := v.forecasters[q.Model].Evidence(v.history.Terms(pair).Class)
	if v.history.SameSide(pair) {
		curve, evidence = make([]engine.Chance, len(curve)), MaxHorizon
	}
	for k, chance := range curve {
		past.Curve = append(past.Curve, CurvePoint{Horizon: k + 1, Probability: chance.At, ProbabilityWithin: chance.Within, Extrapolated: k >= evidence})
	}
	return past, nil
}
