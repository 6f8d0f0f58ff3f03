package wire

import (
	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast"
)

// Prediction converts an answer, without its pair.
func Prediction(a *forecast.Answer) client.Prediction {
	t := &a.Terms
	return client.Prediction{
		Probability:       a.Probability,
		ProbabilityWithin: a.ProbabilityWithin,
		ProbabilityEither: a.ProbabilityEither,
		Weight:            optional(a.Weight, weight),
		History:           a.History,
		Model:             client.Model(a.Model),
		Terms: client.Terms{
			Phi: t.Phi, PGeom: t.PGeom, EffectiveDistance: t.EffectiveDistance, PPred: t.PPred, C: t.C, Memory: t.Memory, Geometry: t.Geometry,
		},
		Adaptive:      optional(a.Adaptive, explanation),
		NeverTogether: a.NeverTogether,
		Extrapolated:  a.Extrapolated,
		Note:          a.Note,
		Outcome:       a.Outcome,
		OutcomeWithin: a.OutcomeWithin,
		OutcomeWeight: a.OutcomeWeight,
		Absent:        a.Absent,
	}
}

func weight(w forecast.WeightForecast) client.Weight {
	return client.Weight{Median: w.Median, Low: w.Low, High: w.High}
}

func explanation(e forecast.Explanation) client.Explanation {
	return client.Explanation{ClosedFormProbability: e.ClosedFormProbability, Reasons: each(e.Reasons, reason)}
}

func reason(r forecast.Reason) client.Reason {
	return client.Reason{Factor: r.Factor, Text: r.Text, LogOdds: r.LogOdds}
}

// PairHistory converts a pair's past and future.
func PairHistory(asOf client.AsOf, source, target string, h forecast.PairHistory) client.PairHistory {
	return client.PairHistory{
		AsOf: asOf, Source: source, Target: target, Model: client.Model(h.Model),
		Linked: each(h.Linked, run), Together: each(h.Together, run), Curve: each(h.Curve, curvePoint),
		Reverse: each(h.Reverse, run), Weights: each(h.Weights, stepWeight),
	}
}

func run(r engine.Run) client.Run { return client.Run{First: int(r.First), Last: int(r.Last)} }

func stepWeight(w forecast.StepWeight) client.StepWeight {
	return client.StepWeight{Step: w.Step, Weight: w.Weight}
}

func curvePoint(p forecast.CurvePoint) client.CurvePoint {
	return client.CurvePoint{Horizon: p.Horizon, Probability: p.Probability, ProbabilityWithin: p.ProbabilityWithin, Extrapolated: p.Extrapolated}
}
