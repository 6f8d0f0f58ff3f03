package adaptive

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

func newHistory() *engine.History {
	return engine.NewHistory(engine.Settings{Beta: 0.3, Smoothing: 0.25, Pinned: &engine.Parameters{Omega1: 0.9, Omega2: 0.7, Lambda: 2}})
}

// written returns the history of steps that are written as the ends of their edges, among nodes that stand still.
func written(nodes int, steps ...[]int32) *engine.History {
	h := newHistory()
	for _, ends := range steps {
		frame := engine.Frame{Temperature: 0.5}
		for node := range int32(nodes) {
			frame.Nodes = append(frame.Nodes, node)
			frame.Positions = append(frame.Positions, engine.Position{LogScale: float64(node%3) / 2, Theta: float64(node)})
		}
		for edge := range slices.Chunk(ends, 2) {
			frame.Edges = append(frame.Edges, graph.NewEdge(edge[0], edge[1]))
		}
		slices.SortFunc(frame.Edges, graph.Edge.Compare)
		h = h.Extend(frame, nil)
	}
	return h
}

// simulated returns the histories after the last five steps of a series in which no node arrives late.
func simulated(tb testing.TB, nodes, steps int) (histories []*engine.History) {
	tb.Helper()
	h := newHistory()
	for s := range simulate.Series(simulate.Config{Nodes: nodes, Steps: steps, Seed: 1, Omega1: 0.8, Noise: 0.5}) {
		frame := engine.Frame{Edges: s.Edges, Temperature: s.Embedding.Temperature}
		for i, p := range s.Embedding.Nodes {
			frame.Nodes = append(frame.Nodes, int32(i))
			frame.Positions = append(frame.Positions, engine.Position{LogScale: graph.LogScale(p.R, s.Embedding.Radius), Theta: p.Theta})
		}
		if len(frame.Nodes) != nodes {
			tb.Fatalf("a snapshot has %d nodes", len(frame.Nodes))
		}
		h = h.Extend(frame, nil)
		histories = append(slices.Clone(histories[max(len(histories)-4, 0):]), h)
	}
	return histories
}

func transition(before, next *engine.History) *Transition {
	cases := before.Cases(next)
	return NewTransition(NewCensus(before), next, cases)
}

// taught returns the forecaster after the last of some histories.
func taught(tb testing.TB, histories []*engine.History) Forecaster {
	tb.Helper()
	var learner Learner
	model := new(Model)
	for i, next := range histories[1:] {
		var err error
		if model, err = learner.Learn(tb.Context(), model, transition(histories[i], next)); err != nil {
			tb.Fatal(err)
		}
	}
	return Forecaster{Model: model, Census: NewCensus(histories[len(histories)-1])}
}

// arbitraryModel gives every weight a value that no release can change.
func arbitraryModel() *Model {
	m := new(Model)
	for i := range m.Network {
		m.Network[i] = float32(math.Sin(float64(i*i)) / 10)
	}
	for class := range m.Classes {
		c := &m.Classes[class]
		c.Level, c.Trust, c.Depth = -0.2, 0.8, 0.6
		for i := range allInputs {
			c.Typical[i], c.Slopes[i] = float32(i%3), float32(math.Cos(float64(i*i+class))/10)
		}
	}
	return m
}

func newTestRand() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }
