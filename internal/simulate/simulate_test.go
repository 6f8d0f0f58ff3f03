package simulate

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func TestSeriesGrowsAsAskedAndRepeats(t *testing.T) {
	t.Parallel()
	c := Config{Nodes: 300, FirstNodes: 100, Steps: 6, Seed: 1, Noise: 0.1}
	series := slices.Collect(Series(c))
	if len(series) != 6 || len(series[0].Nodes) != 100 || len(series[5].Nodes) != 300 {
		t.Fatalf("got %d steps from %d to %d nodes", len(series), len(series[0].Nodes), len(series[len(series)-1].Nodes))
	}
	if !reflect.DeepEqual(series, slices.Collect(Series(c))) {
		t.Error("the same config gave another series")
	}
}

func TestFirstStepHasTheMeanDegree(t *testing.T) {
	t.Parallel()
	for s := range Series(Config{Nodes: 5000, Steps: 1, Seed: 1, MeanDegree: 8}) {
		if got := 2 * float64(len(s.Edges)) / 5000; math.Abs(got-8) > 0.8 {
			t.Errorf("mean degree = %.2f, want about 8", got)
		}
	}
}

func TestCircleDrawsEachNodeWithItsChance(t *testing.T) {
	t.Parallel()
	w := newWorld(Config{Nodes: 60, Steps: 1, Seed: 2}.withDefaults())
	rng := rand.New(rand.NewPCG(1, 1))
	const rounds = 3000
	for _, from := range w.nodes[:4] {
		hits := make([]float64, len(w.nodes))
		for range rounds {
			w.circle.draw(rng, from, math.Inf(1), w.geometric, func(j int32, _ float64) { hits[j]++ })
		}
		for j, to := range w.nodes {
			p := w.geometric(from.scale * to.scale * separation(from.theta, to.theta))
			if math.Abs(hits[j]-rounds*p) > 1+4.5*math.Sqrt(rounds*p*(1-p)) {
				t.Errorf("%s reached %s %.0f times, want about %.0f", from.id, to.id, hits[j], rounds*p)
			}
		}
	}
}
