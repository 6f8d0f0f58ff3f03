// Package horizon extends the adaptive model's forecast for the next step to every later one.
//
// It learns two conditional probabilities at a few anchor horizons, from the outcomes
// that are already known there:
//
//   - the hazard: a first link since the last anchor, given none before;
//   - the recurrence: a link at the anchor, given one at an earlier horizon.
//
// With W(h) the chance of a link within h steps, and r(h) the recurrence,
//
//	W(1) = the one-step forecast
//	W(b) = W(a) + (1 − W(a)) · hazard(a, b)     for successive anchors a and b
//	P(h) = W(h) − W(h−1) + W(h−1) · r(h)        the chance of a link at h itself
//
// The log odds of W and r are linear in ln h between anchors, and past the last.
// So whatever is learned, W never falls, and W(h) − W(h−1) ≤ P(h) ≤ W(h).
//
// Each conditional probability is a blend of five experts, weighted by their losses
// on past forecasts: see blend.go.
package horizon

import (
	"math"

	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/engine"
)

// event is a conditional probability that is learned.
type event struct {
	// from and to are horizons. A hazard is of a link in (from, to]. A recurrence is of one
	// at to; its from is the anchor before, or 0.
	from, to   int
	recurrence bool
	cohort     int // the one of cohort.Horizons that it is learned from
}

// The events, hazards first, each kind by rising horizon. Their order is that of a stored model.
var events = [...]event{
	{from: 1, to: 4, cohort: 4},
	{from: 4, to: 12, cohort: 12},
	{from: 0, to: 2, recurrence: true, cohort: 4},
	{from: 2, to: 4, recurrence: true, cohort: 4},
	{from: 4, to: 12, recurrence: true, cohort: 12},
}

// Model is what has been learned up to some step. It is immutable. The zero value has
// learned nothing, and extends the one-step forecast by a rule of thumb.
type Model struct {
	estimators [engine.Classes][len(events)]estimator
}

// Pair is what a model needs to know of a pair.
type Pair struct {
	Class    engine.Class
	Next     float64 // the one-step forecast
	Features Features
	// ClosedForm holds the closed form's chances from horizon 1 on, as far as Reach says.
	ClosedForm []engine.Chance
}

// Reach is how many of the closed form's chances a forecast at a horizon needs.
func Reach(horizon int) int {
	for _, anchor := range cohort.Horizons {
		if horizon <= anchor {
			return anchor
		}
	}
	return cohort.LastHorizon
}

// Evidence is the furthest horizon at which outcomes have been seen for a class. Beyond it, forecasts are extrapolated.
func (m *Model) Evidence(class engine.Class) int {
	furthest := 1
	for i, e := range events {
		if m.estimators[class][i].hasEvidence() {
			furthest = max(furthest, e.cohort)
		}
	}
	return furthest
}

// Curve returns a pair's chances at the horizons from 1 to the given one. Each is the same whatever the last.
func (m *Model) Curve(p *Pair, horizon int) []engine.Chance {
	var opinions [len(events)]opinion
	within, recurrence := m.anchors(p, Reach(horizon), &opinions)
	chances := make([]engine.Chance, horizon)
	chances[0] = engine.Chance{At: p.Next, Within: p.Next}
	for h := 2; h <= horizon; h++ {
		chances[h-1] = chanceAt(h, chances[h-2].Within, &within, &recurrence)
	}
	return chances
}

// chanceAt is also given the chance of a link within one step less.
func chanceAt(horizon int, before float64, within, recurrence *polyline) engine.Chance {
	w := max(engine.Clamp(logistic.Sigmoid(within.at(horizon))), before)
	return engine.Chance{At: min(engine.Clamp(w-before+before*logistic.Sigmoid(recurrence.at(horizon))), w), Within: w}
}

// anchors returns the log odds of W and r up to a reach, and fills in the opinions that they come from.
func (m *Model) anchors(p *Pair, reach int, opinions *[len(events)]opinion) (within, recurrence polyline) {
	within = polyline{slope: priorSlope, minSlope: minSlope, maxSlope: maxSlope}
	within.add(1, logistic.Logit(p.Next))
	recurrence = polyline{slope: priorRecurrenceSlope, minSlope: minRecurrenceSlope}
	next := boundedLogit(p.Next)
	for i, e := range events {
		if e.cohort > reach {
			continue
		}
		estimator, o := &m.estimators[p.Class][i], &opinions[i]
		o.start(p, e, next)
		if e.recurrence {
			o.probabilities[extrapolation] = o.probabilities[closedForm]
			if e.from > 0 {
				o.probabilities[extrapolation] = logistic.Sigmoid(recurrence.at(e.to))
			}
			recurrence.add(e.to, logistic.Logit(estimator.probability(o, &p.Features)))
			continue
		}
		odds := math.Exp(within.last())
		o.probabilities[extrapolation] = hazardBetween(odds, math.Exp(within.at(e.to)))
		hazard := estimator.probability(o, &p.Features)
		within.add(e.to, math.Log((odds+hazard)/(1-hazard)))
	}
	return within, recurrence
}

// hazardBetween takes the odds of a link within two horizons, the nearer first.
func hazardBetween(nearer, further float64) float64 { return (further - nearer) / (1 + further) }
