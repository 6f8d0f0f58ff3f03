package enginetest

import (
	"math"
	"math/rand/v2"

	"github.com/linkcast/linkcast/internal/engine"
)

// AnnealingLength is the number of evaluations in the paper's schedule: from a
// hundredth of the first log-likelihood down to 0.01, by 1% a time.
func AnnealingLength(first float64) int {
	return int(math.Ceil(math.Log(max(math.Abs(first), 1)) / -math.Log(0.99)))
}

// Anneal is the paper's optimiser. It returns the best value that it meets.
func Anneal(seed uint64, logLikelihood func(engine.Parameters) float64) float64 {
	rng := rand.New(rand.NewPCG(seed, 1))
	at := engine.Parameters{Omega1: rng.Float64(), Omega2: rng.Float64(), Lambda: 1 + rng.Float64()}
	value := logLikelihood(at)
	best, temperature := value, math.Abs(value)/100
	nudge := func(x, spread, limit float64) float64 { return min(max(x+spread*rng.NormFloat64(), 0), limit) }
	for range AnnealingLength(value) {
		next := engine.Parameters{Omega1: nudge(at.Omega1, 0.1, engine.MaxOmega), Omega2: nudge(at.Omega2, 0.1, engine.MaxOmega), Lambda: nudge(at.Lambda, 0.25, engine.MaxLambda)}
		if v := logLikelihood(next); v-value > temperature*math.Log(rng.Float64()) {
			at, value, best = next, v, max(best, v)
		}
		temperature *= 0.99
	}
	return best
}
