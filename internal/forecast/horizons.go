package forecast

import (
	"context"
	"fmt"
	"slices"

	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/linkstats"
)

// ScoredHorizons are the horizons, besides 1, at which every step scores earlier forecasts.
var ScoredHorizons = cohort.Horizons

// HorizonScore is how the forecasts of a link within Horizon steps, made that many steps ago, have fared.
type HorizonScore struct {
	Horizon  int
	Eligible Eligible // by the pairs' history when the forecasts were made
	Scores   map[ModelName]*Score
}

// pastState is the Outcome.State of one step.
type pastState struct {
	step  int
	state []byte
	// known is that step or a later one, by which a view can tell whether the state is of its own past.
	known engine.Revision
}

// remember keeps the state of a view's step, and forgets those that its next steps cannot need.
func (w *Writer) remember(v *View) {
	w.past = slices.DeleteFunc(w.past, func(p pastState) bool {
		return p.step <= v.Step()-cohort.LastHorizon || !v.history.Includes(p.known)
	})
	w.past = append(w.past, pastState{v.Step(), v.state, v.history.Revision()})
}

// stateOf returns the state of one of v's steps, or nil if it cannot be had.
func (w *Writer) stateOf(v *View, step int, stored func(step int) ([]byte, error)) ([]byte, error) {
	for _, p := range w.past {
		if p.step == step && v.history.Includes(p.known) {
			return p.state, nil
		}
	}
	if stored == nil {
		return nil, nil
	}
	state, err := stored(step)
	if err != nil {
		return nil, err
	}
	w.past = append(w.past, pastState{step, state, v.history.Revision()})
	return state, nil
}

// rewind returns as much of the view of an earlier step as its forecasters need to answer for a cohort.
func (v *View) rewind(step int, state []byte, links *linkstats.History) (*View, error) {
	past := &View{settings: v.settings, names: v.names, history: v.history.Rewind(step), links: links}
	return past, past.open(state)
}

// scoreHorizons follows a cohort to the step after v from each of the ScoredHorizons before it. It
// fills in the outcome's scores and calibration, and returns what each model has to learn from.
func (w *Writer) scoreHorizons(ctx context.Context, v *View, t *model.Transition, outcome *Outcome, o StepOptions) (map[ModelName][]model.Hindcast, error) {
	hindcasts := map[ModelName][]model.Hindcast{}
	for i, horizon := range ScoredHorizons {
		step := v.Step() + 1 - horizon
		if step < 1 || ctx.Err() != nil {
			break
		}
		state, err := w.stateOf(v, step, o.StoredState)
		if err != nil {
			return nil, fmt.Errorf("reading the state of step %d: %w", step, err)
		}
		if state == nil {
			continue
		}
		if v.links != nil {
			w.originLinks[i] = v.stages.Rewind(step, w.originLinks[i])
		}
		origin, err := v.rewind(step, state, w.originLinks[i])
		if err != nil {
			continue // a damaged state of a past step must not hold the network up
		}
		c := origin.drawCohort(t.Next, cohort.RoutineSize(t.Next.History))
		predictions := map[ModelName]model.Predictions{}
		for name, f := range origin.forecasters {
			if learner, ok := w.learners[name].(model.Recaller); ok {
				learner.Recall(f)
			}
			hindcast := f.Hindcast(c)
			hindcasts[name] = append(hindcasts[name], hindcast)
			if v.settings.Directed && name != reference.Name() {
				predictions[name] = origin.shares(name).CohortPredictions(c, cohort.Within, f.Curve, t.Next.Links)
			} else {
				predictions[name] = hindcast.Predictions(cohort.Within)
			}
		}
		if predictions[reference.Name()].All != nil {
			v.reportHorizon(outcome, c, predictions)
		}
	}
	return hindcasts, ctx.Err()
}

// drawCohort follows v's pairs to a later step. Its members are unordered, but its counts are of the pairs that are scored.
func (v *View) drawCohort(later model.Basis, size cohort.Size) *cohort.Cohort {
	c := cohort.Draw(v.history, later.History, size)
	if v.settings.Directed {
		v.stages.CountOrdered(c, later.History.PresentSince(v.Step()), later.Links)
	}
	return c
}

func (v *View) reportHorizon(outcome *Outcome, c *cohort.Cohort, predictions map[ModelName]model.Predictions) {
	counts := c.Counts[cohort.Within]
	scores := HorizonScore{Horizon: c.Horizon, Eligible: *newEligible(counts), Scores: map[ModelName]*Score{}}
	bins := HorizonReliability{Horizon: c.Horizon, Reliability: map[ModelName][]ReliabilityBin{}}
	baselineLoss := newScore(predictions[reference.Name()], counts, 0).LogLoss
	for _, name := range v.settings.Models() {
		scores.Scores[name], bins.Reliability[name] = newScore(predictions[name], counts, baselineLoss), reliability(predictions[name].All)
	}
	outcome.Report.Horizons = append(outcome.Report.Horizons, scores)
	outcome.Calibration.Horizons = append(outcome.Calibration.Horizons, bins)
}

// Hindsight is a view's forecasts at one horizon, set against what happened.
type Hindsight struct {
	Counts      engine.Counts
	Predictions map[ModelName]model.Predictions // of Settings.Models
	Reliability map[ModelName][]ReliabilityBin
}

// Hindsight sets v's forecasts against a later view of the same network, on a sample of the given
// size. The zero size gives only the counts.
func (v *View) Hindsight(later *View, target cohort.Target, size cohort.Size) Hindsight {
	c := v.drawCohort(later.basis(), size)
	h := Hindsight{Counts: c.Counts[target], Predictions: map[ModelName]model.Predictions{}, Reliability: map[ModelName][]ReliabilityBin{}}
	for _, name := range v.settings.Models() {
		if f := v.forecasters[name]; v.settings.Directed {
			h.Predictions[name] = v.shares(name).CohortPredictions(c, target, f.Curve, later.links)
		} else {
			h.Predictions[name] = f.Hindcast(c).Predictions(target)
		}
		h.Reliability[name] = reliability(h.Predictions[name].All)
	}
	return h
}

// Baseline is the one that v's forecasts for the next step are scored against.
func (v *View) Baseline() engine.Baseline { return v.baseline }
