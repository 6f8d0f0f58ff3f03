package adaptive

import (
	"math"
	"slices"
)

// hedge weighs some forecasts by their recent losses, at a learning rate that it sets
// itself: AdaHedge (de Rooij, van Erven, Grünwald and Koolen, 2014), with discounting.
//
// A step's pairs are not independent, so its loss in nats overstates its evidence by a
// factor that differs from network to network. The rate falls as long as the best forecast
// keeps changing, which leaves an average, and stays high where one is steadily ahead.
// The zero value has seen nothing.
type hedge struct {
	regrets []float32 // each forecast's discounted loss beyond each step's best, in nats
	gap     float32   // the discounted mixability gap: what it has cost to follow the weights
}

// hedgeTuning sets how fast a hedge forgets, and how bold it is.
type hedgeTuning struct {
	decay float64 // weight of a step, relative to the next
	scale float64 // the learning rate is about this over the gap, and at most 1
}

func (h hedge) learningRate(t hedgeTuning) float64 { return 1 / (1 + float64(h.gap)/t.scale) }

// weights returns the posterior weights, which add up to 1. The prior ones need not.
func (h hedge) weights(t hedgeTuning, prior []float64) []float64 {
	weights, total := slices.Clone(prior), 0.0
	for i := range weights {
		if len(h.regrets) == len(prior) {
			weights[i] *= math.Exp(h.learningRate(t) * float64(slices.Min(h.regrets)-h.regrets[i]))
		}
		total += weights[i]
	}
	for i := range weights {
		weights[i] /= total
	}
	return weights
}

// mean returns the weighted mean of a value for each forecast.
func (h hedge) mean(t hedgeTuning, prior, values []float64) (mean float64) {
	for i, weight := range h.weights(t, prior) {
		mean += weight * values[i]
	}
	return mean
}

// after adds one step's losses. It starts afresh if it was stored for another number of forecasts.
func (h hedge) after(t hedgeTuning, prior, losses []float64) hedge {
	if len(h.regrets) != len(losses) {
		h = hedge{regrets: make([]float32, len(losses))}
	}
	next := hedge{regrets: make([]float32, len(losses))}
	least, rate := slices.Min(losses), h.learningRate(t)
	expected, mixture := 0.0, 1e-300
	for i, weight := range h.weights(t, prior) {
		regret := losses[i] - least
		next.regrets[i] = float32(t.decay*float64(h.regrets[i]) + regret)
		expected, mixture = expected+weight*regret, mixture+weight*math.Exp(-rate*regret)
	}
	next.gap = float32(t.decay*float64(h.gap) + max(expected+math.Log(mixture)/rate, 0))
	return next
}
