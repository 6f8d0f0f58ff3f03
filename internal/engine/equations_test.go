package engine_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/graph"
)

var firstPair = graph.Edge{U: 0, V: 1}

// twoNodes is a history of two nodes that keep their places and link at the given steps.
func twoNodes(p engine.Parameters, steps int, links ...int) *engine.History {
	h := engine.NewHistory(engine.Settings{Beta: 0.3, Smoothing: 0.25, Pinned: &p})
	for step := 1; step <= steps; step++ {
		f := engine.Frame{Nodes: []int32{0, 1}, Positions: []engine.Position{{LogScale: 0.5, Theta: 1}, {LogScale: 0.2, Theta: 2}}, Temperature: 0.5}
		if len(links) > 0 && links[0] == step {
			f.Edges, links = []graph.Edge{firstPair}, links[1:]
		}
		h = h.Extend(f, nil)
	}
	return h
}

func TestPapersWorkedValues(t *testing.T) {
	t.Parallel()
	enginetest.RequireNear(t, "Φ", twoNodes(engine.Parameters{Omega1: 0.9, Omega2: 0.5, Lambda: 2}, 10, 2, 3, 5, 8).Terms(firstPair).Phi, 0.11, 0, 0.005)
	enginetest.RequireNear(t, "memory horizon", engine.Parameters{Lambda: 2.2}.MemoryHorizon(), 8, 0, 0.2)

	p := engine.Parameters{Omega1: 0.8, Omega2: 0.6, Lambda: 2}
	q := enginetest.Pred(1/(1+math.Exp(0.7)), p)
	for _, steps := range []int{1, 2, 25} {
		want := p.Omega2 + (1-p.Omega2)*math.Pow(1-q, float64(steps-1))
		enginetest.RequireNear(t, "C", 1-twoNodes(p, steps).Terms(firstPair).OneMinusC, want, 1e-12, 0)
	}
}

func TestBranchFollowsHistoryNotAnUnderflowedPhi(t *testing.T) {
	t.Parallel()
	p := engine.Parameters{Omega1: 0.9, Omega2: 0.5, Lambda: engine.MaxLambda}
	terms := twoNodes(p, 600, 1).Terms(firstPair)
	if terms.Class != engine.Lapsed {
		t.Fatalf("class = %v, want lapsed", terms.Class)
	}
	enginetest.RequireNear(t, "P", p.Probability(terms), enginetest.Pred(1/(1+math.Exp(1.4)), p), 1e-12, 0)
}

func TestNodesNeverTogetherGetATypicalAngle(t *testing.T) {
	t.Parallel()
	h := engine.NewHistory(enginetest.Predictive).
		Extend(engine.Frame{Nodes: []int32{0}, Positions: []engine.Position{{LogScale: 0.5, Theta: 1}}, Temperature: 0.5}, nil).
		Extend(engine.Frame{Nodes: []int32{1}, Positions: []engine.Position{{LogScale: 0.2, Theta: 1}}, Temperature: 0.5}, nil)
	terms := h.Terms(firstPair)
	if !terms.NeverTogether || terms.OneMinusC != 0 {
		t.Fatalf("terms = %+v, want never together and C = 1", terms)
	}
	enginetest.RequireNear(t, "g", terms.PGeom(), 1/(1+math.Exp(0.7)*math.Pi/2), 1e-12, 0)
}

func TestFitsAreSmoothedAfterTheFirst(t *testing.T) {
	t.Parallel()
	h := engine.NewHistory(enginetest.Predictive)
	for _, step := range []struct {
		fit  *engine.Parameters
		want engine.Parameters
	}{
		{nil, engine.Parameters{Omega1: 0.9, Omega2: 0.5, Lambda: 2}},
		{&engine.Parameters{Omega1: 0.5, Omega2: 0.25, Lambda: 4}, engine.Parameters{Omega1: 0.5, Omega2: 0.25, Lambda: 4}},
		{nil, engine.Parameters{Omega1: 0.5, Omega2: 0.25, Lambda: 4}},
		{&engine.Parameters{Omega1: 0.75, Omega2: 0.5, Lambda: 8}, engine.Parameters{Omega1: 0.5625, Omega2: 0.3125, Lambda: 5}},
	} {
		h = h.Extend(engine.Frame{Temperature: 1}, step.fit)
		if h.Parameters() != step.want {
			t.Fatalf("step %d serves %v, want %v", h.Step(), h.Parameters(), step.want)
		}
	}
}

// The golden case comes from an independent implementation that walks every possible future.
func TestGoldenCase(t *testing.T) {
	t.Parallel()
	var golden struct {
		Settings  struct{ Parameters engine.Parameters }
		Snapshots []struct {
			Nodes     []string
			Edges     [][2]string
			Embedding *graph.Embedding
		}
		Forecasts []struct {
			Pair        [2]string
			Probability float64
			Horizon4    [2]float64 `json:"horizon_4"`
		}
	}
	data, err := os.ReadFile("testdata/golden.json")
	if err == nil {
		err = json.Unmarshal(data, &golden)
	}
	if err != nil || len(golden.Forecasts) == 0 {
		t.Fatalf("reading the golden case: %v", err)
	}
	n, h := enginetest.Numbering{}, engine.NewHistory(engine.Settings{Beta: 0.3, Smoothing: 0.25, Pinned: &golden.Settings.Parameters})
	for _, s := range golden.Snapshots {
		f := n.Frame(&graph.Snapshot{Nodes: s.Nodes, Embedding: s.Embedding})
		for _, e := range s.Edges {
			f.Edges = append(f.Edges, graph.NewEdge(n[e[0]], n[e[1]]))
		}
		slices.SortFunc(f.Edges, graph.Edge.Compare)
		h = h.Extend(f, nil)
	}
	for _, want := range golden.Forecasts {
		pair, name := graph.NewEdge(n[want.Pair[0]], n[want.Pair[1]]), fmt.Sprint(want.Pair)
		ahead := h.Ahead(pair, 4)
		enginetest.RequireNear(t, name, h.Parameters().Probability(h.Terms(pair)), want.Probability, 1e-9, 0)
		enginetest.RequireNear(t, name+" at 1", ahead[0].At, want.Probability, 1e-9, 0)
		enginetest.RequireNear(t, name+" at 4", ahead[3].At, want.Horizon4[0], 1e-9, 1e-13)
		enginetest.RequireNear(t, name+" within 4", ahead[3].Within, want.Horizon4[1], 1e-9, 1e-13)
	}
}
