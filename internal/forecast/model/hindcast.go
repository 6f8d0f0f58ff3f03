package model

import (
	"slices"

	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/engine"
)

// Hindcast is what a forecaster said of a cohort that starts at its step. The
// model's Learner is given it back, so it may also hold whatever that learns from.
type Hindcast interface {
	// Predictions sets the forecasts against a target. Their All is nil if the forecaster had none.
	Predictions(t cohort.Target) Predictions
}

// Recaller is a Learner whose cache can spare the origin of a cohort some work.
type Recaller interface {
	// Recall lends that cache to a forecaster of the same Model, which nobody has used yet. It changes no forecast.
	Recall(origin Forecaster)
}

// CohortPredictions sets the chances at a cohort's horizon, one for each member, against a target.
func CohortPredictions(c *cohort.Cohort, t cohort.Target, chance func(member int) engine.Chance) Predictions {
	all := make([]Prediction, len(c.Members))
	for i := range c.Members {
		m := &c.Members[i]
		all[i] = Prediction{Pair: m.Edge, Probability: t.Of(chance(i)), Pairs: m.Weight, Class: m.Terms.Class, Linked: m.Outcome.Met(t, c.Horizon)}
	}
	loss := func(i int) float64 { return engine.LogLoss(all[i].Probability, all[i].Linked) }
	return Predictions{All: slices.Values(all), LossError: c.StandardError(loss)}
}
