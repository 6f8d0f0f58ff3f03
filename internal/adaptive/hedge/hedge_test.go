package hedge

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAHedgeFollowsASteadyLeaderAndAveragesInNoise(t *testing.T) {
	t.Parallel()
	rng, prior := rand.New(rand.NewPCG(1, 2)), []float64{1, 1}
	bold, wary := Tuning{Decay: 0.88, Scale: 2}, Tuning{Decay: 0.95, Scale: 0.4}
	for _, scale := range []float64{10, 1e6} {
		var steady, noisy Hedge
		balance := 0.0
		for range 100 {
			steady = steady.After(bold, prior, []float64{0, scale * rng.Float64()})
			noisy = noisy.After(wary, prior, []float64{scale * rng.Float64(), scale * rng.Float64()})
			balance += slices.Min(noisy.Weights(wary, prior)) / 100
		}
		if w := steady.Weights(bold, prior); w[0] < 0.99 || balance < 0.2 {
			t.Errorf("losses of about %v: the leader has %v, and in noise the lesser weight averages %v", scale, w[0], balance)
		}
	}
}
