// Package hedge weighs some forecasts by their recent losses, at a learning rate that it sets
// itself: AdaHedge (de Rooij, van Erven, Grünwald and Koolen, 2014), with discounting.
//
// A step's pairs are not independent, so its loss in nats overstates its evidence by a
// factor that differs from network to network. The rate falls as long as the best forecast
// keeps changing, which leaves an average, and stays high where one is steadily ahead.
package hedge

import (
	"math"
	"slices"
)

// Hedge is how some forecasts have fared. The zero value has seen nothing.
type Hedge struct {
	Regrets []float32 // each forecast's discounted loss beyond each step's best, in nats
	Gap     float32   // the discounted mixability gap: what it has cost to follow the weights
}

// Tuning sets how fast a Hedge forgets, and how bold it is.
type Tuning struct {
	Decay float64 // weight of a step, relative to the next
	Scale float64 // the learning rate is about this over the gap, and at most 1
}

func (h Hedge) learningRate(t Tuning) float64 { return 1 / (1 + float64(h.Gap)/t.Scale) }

// Weights returns the posterior weights, which add up to 1. The prior ones need not.
func (h Hedge) Weights(t Tuning, prior []float64) []float64 {
	weights, total := slices.Clone(prior), 0.0
	for i := range weights {
		if len(h.Regrets) == len(prior) {
			weights[i] *= math.Exp(h.learningRate(t) * float64(slices.Min(h.Regrets)-h.Regrets[i]))
		}
		total += weights[i]
	}
	for i := range weights {
		weights[i] /= total
	}
	return weights
}

// Mean returns the weighted mean of a value for each forecast.
func (h Hedge) Mean(t Tuning, prior, values []float64) (mean float64) {
	for i, weight := range h.Weights(t, prior) {
		mean += weight * values[i]
	}
	return mean
}

// After adds one step's losses. It starts afresh if it was stored for another number of forecasts.
func (h Hedge) After(t Tuning, prior, losses []float64) Hedge {
	if len(h.Regrets) != len(losses) {
		h = Hedge{Regrets: make([]float32, len(losses))}
	}
	next := Hedge{Regrets: make([]float32, len(losses))}
	least, rate := slices.Min(losses), h.learningRate(t)
	expected, mixture := 0.0, 1e-300
	for i, weight := range h.Weights(t, prior) {
		regret := losses[i] - least
		next.Regrets[i] = float32(t.Decay*float64(h.Regrets[i]) + regret)
		expected, mixture = expected+weight*regret, mixture+weight*math.Exp(-rate*regret)
	}
	next.Gap = float32(t.Decay*float64(h.Gap) + max(expected+math.Log(mixture)/rate, 0))
	return next
}
