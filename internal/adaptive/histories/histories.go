// Package histories builds networks for the tests of the adaptive model.
package histories

import (
	"iter"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

func newHistory() *engine.History {
	return engine.NewHistory(engine.Settings{Beta: 0.3, Smoothing: 0.25, Pinned: &engine.Parameters{Omega1: 0.9, Omega2: 0.7, Lambda: 2}})
}

// Written returns the history of steps that are written as the ends of their edges, among nodes that stand still.
func Written(nodes int, steps ...[]int32) *engine.History {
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

// Simulated returns the histories after the last five steps of a series in which no node arrives late.
func Simulated(nodes, steps int) []*engine.History {
	return Of(enginetest.Simulated(simulate.Config{Nodes: nodes, Steps: steps, Seed: 1, Omega1: 0.8, Noise: 0.5}))
}

// Of returns the histories after the last five of some frames.
func Of(frames []engine.Frame) (histories []*engine.History) {
	h := newHistory()
	for _, frame := range frames {
		h = h.Extend(frame, nil)
		histories = append(slices.Clone(histories[max(len(histories)-4, 0):]), h)
	}
	return histories
}

// Varied returns a history in which every feature is non-zero for some pair. It has a
// two-sided component and one with triangles, a cycle of three steps, nodes that make
// their first link late, and a lull as its newest step. Stored figures depend on it.
func Varied() *engine.History {
	const nodes, twoSided, steps = 36, 24, 19
	all := make([][]int32, steps)
	for step := range int32(steps) {
		for u := range int32(nodes) {
			for v := u + 1; v < min(nodes, 28+step); v++ {
				allowed := u >= twoSided || v < twoSided && (u+v)%2 == 1
				affinity, noise := (u*u+3*v*v+u*v)%11, (u*31+v*17+step*step*7+u*v*step)%23
				if step%3 == 0 {
					noise = 5*noise + 4
				}
				if allowed && (noise < 2*affinity-4 || step == steps-1 && (u+v)%29 == 0) {
					all[step] = append(all[step], u, v)
				}
			}
		}
	}
	all[steps-1] = append(all[steps-1], nodes, nodes+1)
	return Written(nodes+2, all...)
}

// Pairs yields all pairs of a history's nodes.
func Pairs(h *engine.History) iter.Seq[graph.Edge] {
	return func(yield func(graph.Edge) bool) {
		for u := range int32(h.Nodes()) {
			for v := u + 1; v < int32(h.Nodes()); v++ {
				if !yield(graph.Edge{U: u, V: v}) {
					return
				}
			}
		}
	}
}
