package embed

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
)

func TestTrueAnglesAndTemperatureAreRecovered(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ degree, exponent, temperature float64 }{{16, 2.6, 0.2}, {10, 2.5, 0.5}, {14, 3.2, 0.75}} {
		t.Run(fmt.Sprint("T=", c.temperature), func(t *testing.T) {
			t.Parallel()
			w := newGroundTruth(600, c.degree, c.exponent, c.temperature)
			p := w.draw(1)
			r := mustEmbed(t, p)
			if math.Abs(r.Temperature-c.temperature) > 0.06 || !r.Geometric {
				t.Errorf("temperature is %.3f, geometric is %v", r.Temperature, r.Geometric)
			}
			if got := alignment(p, w.truth, r.Positions); got < 0.93 {
				t.Errorf("alignment with the true angles is %.3f", got)
			}
		})
	}
}

func TestTwoSidesAreEmbeddedByTheirCrossPairsAlone(t *testing.T) {
	t.Parallel()
	for _, temperature := range []float64{0.3, 0.6} {
		w := newGroundTruth(800, 30, 2.8, temperature)
		p := twoSided(w.draw(1))
		r := mustEmbed(t, p)
		expected := 0.0
		for i, a := range r.Positions {
			for j, b := range r.Positions[:i] {
				if p.Sides[i] != p.Sides[j] {
					expected += groundTruth{temperature: r.Temperature}.probability(a, b)
				}
			}
		}
		aligned := alignment(p, w.truth, r.Positions)
		if math.Abs(r.Temperature-temperature) > 0.08 || !r.Geometric || aligned < 0.93 || math.Abs(expected/float64(len(p.Edges))-1) > 0.07 {
			t.Errorf("at T = %v: found T = %.3f, geometric = %v, alignment %.3f, and %.0f links are expected of %d",
				temperature, r.Temperature, r.Geometric, aligned, expected, len(p.Edges))
		}
	}
	if mustEmbed(t, twoSided(randomGraph(400, 0.05))).Geometric {
		t.Error("a random two-sided graph is geometric")
	}
}

// Such a node may turn out to be on either side, and its pairs keep the geometry of this step.
func TestNodesWithoutASideStayFarFromAllOthers(t *testing.T) {
	t.Parallel()
	const nodes = 500
	oneLink := Problem{Nodes: nodes, Edges: []graph.Edge{{U: 0, V: 1}}, Sides: make([]graph.Side, nodes)}
	oneLink.Sides[0], oneLink.Sides[1] = graph.Left, graph.Right
	for _, p := range []Problem{{Nodes: nodes, Sides: make([]graph.Side, nodes)}, oneLink} {
		r, expected := mustEmbed(t, p), 0.0
		for _, other := range r.Positions[:nodes-1] {
			expected += groundTruth{temperature: r.Temperature}.probability(r.Positions[nodes-1], other)
		}
		if expected > 1 {
			t.Errorf("with %d links, a node without any is expected to have %.1f", len(p.Edges), expected)
		}
	}
}

func TestPublicGraphsAreExplainedBetterThanByMercator(t *testing.T) {
	t.Parallel()
	for name, limit := range map[string]float64{"as": 1.9, "email-eu": 2.28} { // Mercator has 2.47 on both
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p, _ := publicGraph(t, "graphs/"+name+".edge")
			r := mustEmbed(t, p)
			if got := loss(t, p, r.Positions); got > limit || !r.Geometric {
				t.Errorf("loss is %.3f nats a link, want at most %v; geometric is %v", got, limit, r.Geometric)
			}
		})
	}
}

// This test changes GOMAXPROCS, so it runs alone. Its graph is large enough for
// every stage to be cut into tasks.
func TestResultDoesNotDependOnCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	small, large := newGroundTruth(300, 8, 2.5, 0.5).draw(1), newGroundTruth(largeGraph+1, 2, 3, 0.4)
	for _, p := range []Problem{small, warm(large.draw(1), Result{Positions: large.truth})} {
		runtime.GOMAXPROCS(1)
		want := mustEmbed(t, p)
		runtime.GOMAXPROCS(5)
		if !reflect.DeepEqual(mustEmbed(t, p), want) {
			t.Errorf("two runs differ on %d nodes", p.Nodes)
		}
	}
}

// graphOf links the pairs i < j for which linked holds.
func graphOf(nodes int, linked func(i, j int) bool) Problem {
	p := Problem{Nodes: nodes}
	for i := range nodes {
		for j := i + 1; j < nodes; j++ {
			if linked(i, j) {
				p.Edges = append(p.Edges, graph.NewEdge(int32(i), int32(j)))
			}
		}
	}
	return p
}

func randomGraph(nodes int, chance float64) Problem {
	random := rand.New(rand.NewPCG(4, 4))
	return graphOf(nodes, func(_, _ int) bool { return random.Float64() < chance })
}

func oddGraphs() map[string]Problem {
	faint := randomGraph(40, 0.2)
	faint.Weights = slices.Repeat([]float32{1e-6}, len(faint.Edges))
	return map[string]Problem{
		"no nodes":         {},
		"one node":         {Nodes: 1},
		"no links":         {Nodes: 50},
		"one link":         graphOf(2, func(_, _ int) bool { return true }),
		"one link of many": graphOf(50, func(_, j int) bool { return j == 1 }),
		"triangle":         graphOf(3, func(_, _ int) bool { return true }),
		"pairs":            graphOf(40, func(i, j int) bool { return i/2 == j/2 }),
		"path":             graphOf(40, func(i, j int) bool { return j == i+1 }),
		"star":             graphOf(80, func(i, _ int) bool { return i == 0 }),
		"tree":             graphOf(80, func(i, j int) bool { return i == (j-1)/3 }),
		"clique":           graphOf(25, func(_, _ int) bool { return true }),
		"cliques":          graphOf(48, func(i, j int) bool { return i/6 == j/6 }),
		"two sides":        graphOf(30, func(i, j int) bool { return i < 10 && j >= 10 }),
		"faint links":      faint,
	}
}

func checkSound(t *testing.T, what string, p Problem, r Result) {
	t.Helper()
	if len(r.Positions) != p.Nodes || !(r.Temperature > 0) || !(r.Radius > 0) {
		t.Fatalf("%s: %d positions for %d nodes, T = %v, R = %v", what, len(r.Positions), p.Nodes, r.Temperature, r.Radius)
	}
	angles := map[float64]bool{}
	for i, at := range r.Positions {
		if p.Anchors != nil && p.Anchors[i] == Fixed {
			if at != p.Start[i] || r.Temperature != p.Temperature {
				t.Fatalf("%s: fixed node %d went from %v to %v, and T to %v", what, i, p.Start[i], at, r.Temperature)
			}
			continue
		}
		radial := graph.RadialCoordinate(at.LogScale, r.Radius)
		if !(math.Abs(at.LogScale) <= maxLogScale && radial >= 0 && radial <= r.Radius && at.Theta >= 0 && at.Theta < 2*math.Pi) {
			t.Fatalf("%s: node %d is at %+v, with R = %v", what, i, at, r.Radius)
		}
		if angles[at.Theta] && !slices.Contains(p.Anchors, Fixed) { // supplied scales may ask for gaps too fine to hold
			t.Fatalf("%s: node %d shares its angle", what, i)
		}
		angles[at.Theta] = true
	}
}

func TestOddGraphsGetSoundCoordinates(t *testing.T) {
	t.Parallel()
	for name, p := range oddGraphs() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cold := mustEmbed(t, p)
			checkSound(t, "cold", p, cold)
			checkSound(t, "two-sided", p, mustEmbed(t, twoSided(p)))
			checkSound(t, "warm", p, mustEmbed(t, warm(p, cold)))
			for _, extreme := range []struct{ logScale, temperature float64 }{{-graph.MaxLogScale, 1e-300}, {graph.MaxLogScale, 1e300}} {
				supplied := warm(p, cold)
				supplied.Temperature = extreme.temperature
				for i := 0; i < p.Nodes; i += 2 {
					supplied.Start[i], supplied.Anchors[i] = Position{extreme.logScale, -1e300 * float64(i)}, Fixed
				}
				completed := mustEmbed(t, supplied)
				checkSound(t, "completing", supplied, completed)
				checkSound(t, "after that", p, mustEmbed(t, warm(p, completed)))
			}
		})
	}
}

func TestOnlyClusteredGraphsAreGeometric(t *testing.T) {
	t.Parallel()
	graphs := oddGraphs()
	graphs["sparse random"], graphs["dense random"] = randomGraph(400, 0.02), randomGraph(60, 0.4)
	hubs, random := newGroundTruth(500, 8, 2.2, 0.5), rand.New(rand.NewPCG(5, 5))
	graphs["hubs without geometry"] = graphOf(500, func(i, j int) bool {
		return random.Float64() < hubs.probability(hubs.truth[i], Position{hubs.truth[j].LogScale, 2 * math.Pi * random.Float64()})
	})
	for name, p := range graphs {
		links := newAdjacency(p.Nodes, p.Edges, p.Weights)
		if got := sampleWedges(links, newDegreeClasses(links)).geometric(); got != (name == "cliques") {
			t.Errorf("%s: geometric is %v", name, got)
		}
	}
}

func TestWeightsCountAsSharesOfALink(t *testing.T) {
	t.Parallel()
	const draws = 5
	w, counts := newGroundTruth(300, 8, 2.7, 0.4), map[graph.Edge]float32{}
	for seed := range uint64(draws) {
		for _, e := range w.draw(seed).Edges {
			counts[e]++
		}
	}
	p, links := Problem{Nodes: len(w.truth)}, 0.0
	for _, e := range slices.SortedFunc(maps.Keys(counts), graph.Edge.Compare) {
		count := counts[e]
		p.Edges, p.Weights = append(p.Edges, e), append(p.Weights, count/draws)
		links += float64(count / draws)
	}
	r := mustEmbed(t, p)
	expected := 0.0
	for i, a := range r.Positions {
		for _, b := range r.Positions[:i] {
			expected += groundTruth{temperature: r.Temperature}.probability(a, b)
		}
	}
	if math.Abs(expected/links-1) > 0.07 || math.Abs(r.Temperature-w.temperature) > 0.06 {
		t.Errorf("%.0f links are expected of %.0f, at T = %.3f", expected, links, r.Temperature)
	}
}

func TestEmbedStopsWhenItsContextEnds(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	w := newGroundTruth(200, 8, 2.5, 0.5)
	for _, p := range []Problem{w.draw(1), warm(w.draw(1), Result{Positions: w.truth})} {
		if _, err := Embed(ctx, p); !errors.Is(err, context.Canceled) {
			t.Errorf("error is %v", err)
		}
	}
}
