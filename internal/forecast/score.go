package forecast

import (
	"iter"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/closedform"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Prediction is what a model said of some eligible pairs, and what happened to them.
type Prediction = model.Prediction

// score sets v's forecasts against the next step, and fills in the outcome's scores and calibration.
func (v *View) score(t *model.Transition, outcome *Outcome) Scored {
	report, counts := &outcome.Report, v.eligible(t)
	report.Eligible, report.Scores = newEligible(counts), map[ModelName]*Score{}

	t.Counts = counts
	base := v.forecasters[reference.Name()].Predict(t)
	baselineLoss := newScore(base, counts, 0).LogLoss
	scored := Scored{
		Transition: t.Eligible, Counts: counts, Baseline: v.baseline,
		Predictions: map[ModelName]iter.Seq[Prediction]{reference.Name(): base.All},
		Variant: func(probability func(engine.Terms) float64) iter.Seq[Prediction] {
			return v.split(ClosedForm, t, closedform.Predictions(t.Eligible, probability))
		},
	}
	names := v.settings.Models()
	scores, bins := make([]*Score, len(names)), make([][]ReliabilityBin, len(names))
	sums := []func(){func() { outcome.Calibration = calibrateByDistance(t.Eligible) }}
	for i, name := range names {
		predictions := v.forecasters[name].Predict(t)
		predictions.All = v.split(name, t, predictions.All)
		scored.Predictions[name] = predictions.All
		sums = append(sums, func() { scores[i] = newScore(predictions, counts, baselineLoss) }, func() { bins[i] = reliability(predictions.All) })
	}
	parallel.Do(sums...)
	for i, name := range names {
		report.Scores[name], outcome.Calibration.Reliability[name] = scores[i], bins[i]
	}
	report.Score = report.Scores[v.settings.Model]
	return scored
}

// newScore sums one model's predictions.
func newScore(predictions model.Predictions, counts engine.Counts, baselineLoss float64) *Score {
	s := &Score{
		BaselineLogLoss:  baselineLoss,
		ObservedLinks:    counts.Total().Links,
		ObservedNewLinks: counts[engine.NeverLinked].Links,
		LogLossError:     predictions.LossError,
	}
	var loss engine.LossSum
	for p := range predictions.All {
		loss.Add(p.Pairs, p.Probability, p.Linked)
		s.ExpectedLinks += p.Pairs * p.Probability
		if p.Class == engine.NeverLinked {
			s.ExpectedNewLinks += p.Pairs * p.Probability
		}
	}
	s.LogLoss = loss.Total()
	s.Skill = skill(s.LogLoss, baselineLoss)
	return s
}

// skill is the share of the baseline's log loss that a model removes, or 0 where there is none.
func skill(loss, baselineLoss float64) float64 {
	if baselineLoss == 0 {
		return 0
	}
	return 1 - loss/baselineLoss
}
