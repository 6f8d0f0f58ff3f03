package enginetest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

// Predictive is the default settings.
var Predictive = engine.Settings{Beta: 0.3, Smoothing: 0.25}

// AllSettings covers both fits, both temperatures, pinned parameters at and off their bounds, and two sides.
var AllSettings = map[string]engine.Settings{
	"predictive":      Predictive,
	"paper":           {PaperFit: true, Beta: 0.01, Smoothing: 0.25},
	"snapshot":        {Beta: 1, Smoothing: 1, SnapshotTemperature: true},
	"pinned":          {Beta: 0.3, Smoothing: 0.25, Pinned: &engine.Parameters{Omega1: 0.95, Omega2: 0.6, Lambda: 2.2}},
	"bipartite":       {Beta: 0.3, Smoothing: 0.25, Bipartite: true},
	"bipartite paper": {PaperFit: true, Beta: 0.01, Smoothing: 0.25, Bipartite: true},
	"no memory":       {Beta: 0.3, Smoothing: 0.25, SnapshotTemperature: true, Pinned: &engine.Parameters{}},
}

// Numbering turns snapshots into frames, numbering nodes as they arrive.
type Numbering map[string]int32

// Frame converts the next snapshot, which must have an embedding.
func (n Numbering) Frame(s *graph.Snapshot) engine.Frame {
	numbers := make([]int32, len(s.Nodes))
	for i, id := range s.Nodes {
		if _, known := n[id]; !known {
			n[id] = int32(len(n))
		}
		numbers[i] = n[id]
	}
	f := engine.Frame{
		Nodes:       slices.Sorted(slices.Values(numbers)),
		Positions:   make([]engine.Position, len(numbers)),
		Edges:       graph.Renumber(s.Edges, numbers),
		Temperature: s.Embedding.Temperature,
	}
	at := engine.IndexByNode(f.Nodes, len(n))
	for _, p := range s.Embedding.Nodes {
		f.Positions[at[n[p.ID]]] = engine.Position{LogScale: graph.LogScale(p.R, s.Embedding.Radius), Theta: p.Theta}
	}
	return f
}

// Simulated is a series drawn from the model.
func Simulated(c simulate.Config) (frames []engine.Frame) {
	n := Numbering{}
	for snapshot := range simulate.Series(c) {
		frames = append(frames, n.Frame(snapshot))
	}
	return frames
}

// RoughSeries does not follow the model: nodes come late, leave for long spells
// and wander, the whole circle turns, and T crosses 1.
func RoughSeries(seed uint64, nodes, steps int) (frames []engine.Frame) {
	rng := rand.New(rand.NewPCG(seed, 7))
	home, away := make([]engine.Position, nodes), make([]bool, nodes)
	for i := range home {
		home[i] = engine.Position{LogScale: math.Log(float64(nodes))/2 - 2*rng.Float64(), Theta: 2 * math.Pi * rng.Float64()}
	}
	keep, fresh := 0.5+0.49*rng.Float64(), 0.04+0.3*rng.Float64()*rng.Float64()
	lastLinked, born := map[graph.Edge]int{}, 0
	for step := 1; step <= steps; step++ {
		f := engine.Frame{Temperature: 0.3 + rng.Float64()}
		turn, before := 20*rng.Float64()-10, born
		born = min(nodes, nodes/2+step*nodes/steps)
		for i := range born {
			if flip := rng.Float64(); i < before && flip < 0.08 {
				away[i] = !away[i]
			}
			if !away[i] && (i >= before || rng.Float64() > 0.05) {
				f.Nodes = append(f.Nodes, int32(i))
				f.Positions = append(f.Positions, engine.Position{LogScale: home[i].LogScale + 0.1*rng.NormFloat64(), Theta: home[i].Theta + turn + 0.08*rng.NormFloat64()})
			}
		}
		for i, u := range f.Nodes {
			for j := i + 1; j < len(f.Nodes); j++ {
				pair, chance := graph.Edge{U: u, V: f.Nodes[j]}, PGeom(f.Positions[i], f.Positions[j], 0.6)
				if last, ever := lastLinked[pair]; ever {
					chance = keep / float64(step-last)
				} else if step > 1 {
					chance *= fresh
				}
				if rng.Float64() < chance {
					f.Edges, lastLinked[pair] = append(f.Edges, pair), step
				}
			}
		}
		frames = append(frames, f)
	}
	return frames
}

// TwoSided makes a series bipartite: every third node is on the right, links
// within a side are dropped, and a node shows its side only when it has a link.
func TwoSided(frames []engine.Frame) []engine.Frame {
	frames = slices.Clone(frames)
	for i := range frames {
		f := &frames[i]
		f.Edges = slices.DeleteFunc(slices.Clone(f.Edges), func(e graph.Edge) bool { return SideOf(e.U) == SideOf(e.V) })
		f.Sides = make([]graph.Side, len(f.Nodes))
		for _, e := range f.Edges {
			for _, node := range []int32{e.U, e.V} {
				at, _ := slices.BinarySearch(f.Nodes, node)
				f.Sides[at] = SideOf(node)
			}
		}
	}
	return frames
}

// SideOf is a node's side in a TwoSided series.
func SideOf(node int32) graph.Side {
	if node%3 == 0 {
		return graph.Right
	}
	return graph.Left
}

// Suited returns the frames, made TwoSided if the settings are bipartite.
func Suited(settings engine.Settings, frames []engine.Frame) []engine.Frame {
	if settings.Bipartite {
		return TwoSided(frames)
	}
	return frames
}

// RequireNear stops a test unless got is within the sum of both tolerances of want.
func RequireNear(tb testing.TB, what string, got, want, relative, absolute float64) {
	if !(math.Abs(got-want) <= absolute+relative*math.Abs(want)) {
		tb.Helper() // only here, since it is slow and this runs for every pair
		tb.Fatalf("%s = %.10g, want %.10g", what, got, want)
	}
}
