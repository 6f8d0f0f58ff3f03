package engine

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

var (
	predictive = Settings{Beta: 0.3, Smoothing: 0.25}
	exact      = Options{TriangleBytes: math.MaxInt64}
	sampled    = Options{TriangleBytes: -1}
)

// allSettings covers both fits, both temperatures, and pinned parameters at and off their bounds.
var allSettings = map[string]Settings{
	"predictive": predictive,
	"paper":      {PaperFit: true, Beta: 0.01, Smoothing: 0.25},
	"snapshot":   {Beta: 1, Smoothing: 1, SnapshotTemperature: true},
	"pinned":     {Beta: 0.3, Smoothing: 0.25, Pinned: &Parameters{0.95, 0.6, 2.2}},
	"no memory":  {Beta: 0.3, Smoothing: 0.25, SnapshotTemperature: true, Pinned: &Parameters{}},
}

// numbering turns snapshots into frames, numbering nodes as they arrive.
type numbering map[string]int32

func (n numbering) frame(s *graph.Snapshot) Frame {
	numbers := make([]int32, len(s.Nodes))
	for i, id := range s.Nodes {
		if _, known := n[id]; !known {
			n[id] = int32(len(n))
		}
		numbers[i] = n[id]
	}
	f := Frame{
		Nodes:       slices.Sorted(slices.Values(numbers)),
		Positions:   make([]Position, len(numbers)),
		Edges:       graph.Renumber(s.Edges, numbers),
		Temperature: s.Embedding.Temperature,
	}
	at := IndexByNode(f.Nodes, len(n))
	for _, p := range s.Embedding.Nodes {
		f.Positions[at[n[p.ID]]] = Position{graph.LogScale(p.R, s.Embedding.Radius), p.Theta}
	}
	return f
}

func simulated(c simulate.Config) (frames []Frame) {
	n := numbering{}
	for snapshot := range simulate.Series(c) {
		frames = append(frames, n.frame(snapshot))
	}
	return frames
}

// roughSeries does not follow the model: nodes come late, leave for long spells
// and wander, the whole circle turns, and T crosses 1.
func roughSeries(seed uint64, nodes, steps int) (frames []Frame) {
	rng := rand.New(rand.NewPCG(seed, 7))
	home, away := make([]Position, nodes), make([]bool, nodes)
	for i := range home {
		home[i] = Position{math.Log(float64(nodes))/2 - 2*rng.Float64(), 2 * math.Pi * rng.Float64()}
	}
	keep, fresh := 0.5+0.49*rng.Float64(), 0.04+0.3*rng.Float64()*rng.Float64()
	lastLinked, born := map[graph.Edge]int{}, 0
	for step := 1; step <= steps; step++ {
		f := Frame{Temperature: 0.3 + rng.Float64()}
		turn, before := 20*rng.Float64()-10, born
		born = min(nodes, nodes/2+step*nodes/steps)
		for i := range born {
			if flip := rng.Float64(); i < before && flip < 0.08 {
				away[i] = !away[i]
			}
			if !away[i] && (i >= before || rng.Float64() > 0.05) {
				f.Nodes = append(f.Nodes, int32(i))
				f.Positions = append(f.Positions, Position{home[i].LogScale + 0.1*rng.NormFloat64(), home[i].Theta + turn + 0.08*rng.NormFloat64()})
			}
		}
		for i, u := range f.Nodes {
			for j := i + 1; j < len(f.Nodes); j++ {
				pair, chance := graph.Edge{U: u, V: f.Nodes[j]}, plainPGeom(f.Positions[i], f.Positions[j], 0.6)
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

// run steps through frames, calling each (if not nil) with the history before and the result.
func run(tb testing.TB, settings Settings, frames []Frame, o Options, each func(before *History, r *Result)) *Result {
	tb.Helper()
	var stepper Stepper
	result := &Result{History: NewHistory(settings)}
	for _, f := range frames {
		before := result.History
		result = mustStep(tb, &stepper, before, f, o)
		if each != nil {
			each(before, result)
		}
	}
	return result
}

func mustStep(tb testing.TB, stepper *Stepper, h *History, f Frame, o Options) *Result {
	tb.Helper()
	result, err := stepper.Step(context.Background(), h, f, o)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func logLoss(t *Transition) (loss float64) {
	for trial := range t.Trials() {
		loss += trial.Pairs * LogLoss(t.Parameters.Probability(trial.Terms), trial.Linked)
	}
	return loss
}

func requireNear(tb testing.TB, what string, got, want, relative, absolute float64) {
	if !(math.Abs(got-want) <= absolute+relative*math.Abs(want)) {
		tb.Helper() // only here, since it is slow and this runs for every pair
		tb.Fatalf("%s = %.10g, want %.10g", what, got, want)
	}
}
