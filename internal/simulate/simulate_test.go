package simulate

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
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

func TestSamplerDrawsEachNodeWithItsChance(t *testing.T) {
	t.Parallel()
	g := newGenerator(Config{Nodes: 60, Steps: 1, Seed: 2}.withDefaults())
	rng := rand.New(rand.NewPCG(1, 1))
	const rounds = 3000
	for _, from := range g.nodes[:4] {
		hits := make([]float64, len(g.nodes))
		for range rounds {
			g.sampler.draw(rng, from, math.Inf(1), g.geometric, func(j int32, _ float64) { hits[j]++ })
		}
		for j, to := range g.nodes {
			p := g.geometric(from.scale * to.scale * separation(from.theta, to.theta))
			if math.Abs(hits[j]-rounds*p) > 1+4.5*math.Sqrt(rounds*p*(1-p)) {
				t.Errorf("%s reached %s %.0f times, want about %.0f", from.id, to.id, hits[j], rounds*p)
			}
		}
	}
}

func TestDirectionsAndWeightsLeaveThePairsAsTheyAre(t *testing.T) {
	t.Parallel()
	c := Config{Nodes: 400, Steps: 3, Seed: 1}
	plain := slices.Collect(Series(c))
	c.Kind, c.Reciprocity = graph.Kind{Directed: true, Weighted: true}, 0.4
	for i, s := range slices.Collect(Series(c)) {
		mutual := float64(s.Links()-len(s.Edges)) / float64(len(s.Edges))
		if !slices.Equal(s.Edges, plain[i].Edges) || math.Abs(mutual-0.4) > 0.05 || len(s.Weights) != s.Links() || slices.Min(s.Weights) <= 0 {
			t.Errorf("step %d: %d pairs for %d, %.2f of them mutual, and %d weights", i+1, len(s.Edges), len(plain[i].Edges), mutual, len(s.Weights))
		}
	}
}

func TestATwoSidedSeriesLinksOnlyAcrossItsSides(t *testing.T) {
	t.Parallel()
	sides := map[string]graph.Side{}
	for s := range Series(Config{Nodes: 2000, Steps: 2, Seed: 1, Absence: 0.1, Kind: graph.Kind{Bipartite: true}}) {
		for i, id := range s.Nodes {
			if s.Sides[i] == graph.NoSide || sides[id] != graph.NoSide && sides[id] != s.Sides[i] {
				t.Fatalf("%s was on side %d, and is now on %d", id, sides[id], s.Sides[i])
			}
			sides[id] = s.Sides[i]
		}
		if slices.ContainsFunc(s.Edges, func(e graph.Edge) bool { return s.Sides[e.U] == s.Sides[e.V] }) {
			t.Error("an edge lies within one side")
		}
		if degree := 2 * float64(len(s.Edges)) / float64(len(s.Nodes)); math.Abs(degree-5.5) > 1 {
			t.Errorf("mean degree = %.2f, want 5 to 6", degree)
		}
	}
}
