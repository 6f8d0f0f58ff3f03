package forecast

import (
	"fmt"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

// BenchmarkKinds sets each kind of network beside the same links as a plain one.
// An operation is a whole series. Coordinates are supplied, which is the hardest
// case: the embedder would add the same to both sides. held-B is what the view and
// the writer hold at the end, and demand-B adds what the last step was budgeted.
func BenchmarkKinds(b *testing.B) {
	for _, nodes := range []int{300, 3000, 30_000} {
		for _, full := range []graph.Kind{directedAndWeighted, {Bipartite: true, Weighted: true}} {
			config := simulate.Config{Nodes: nodes, Steps: 14, Seed: 1, MeanDegree: 10, Omega1: 0.85, Kind: full, Reciprocity: 0.4}
			for _, model := range ModelNames() {
				name := fmt.Sprintf("nodes=%d/%v/%s", nodes, full, model)
				b.Run(name+"/without", func(b *testing.B) { benchmarkSeries(b, kindSettings(graph.Kind{}, model), config) })
				b.Run(name+"/with", func(b *testing.B) { benchmarkSeries(b, kindSettings(full, model), config) })
			}
		}
	}
}

func benchmarkSeries(b *testing.B, settings Settings, config simulate.Config) {
	series := withArcs(b, slices.Collect(simulate.Series(config)), settings.Kind(), func(a graph.Arc) graph.Arc { return a })
	const triangleBytes = 256 << 20 // the largest network is past it, and is sampled
	b.ReportAllocs()
	for b.Loop() {
		var (
			writer Writer
			demand Demand
			err    error
		)
		view := NewView(settings)
		for _, s := range series {
			demand = view.Demand(s)
			_, view, err = writer.Step(b.Context(), view, s, StepOptions{TriangleBytes: triangleBytes})
			if err != nil {
				b.Fatal(err)
			}
		}
		if demand.Triangle > triangleBytes {
			demand.Triangle = 0
		}
		b.ReportMetric(float64(view.Bytes()+writer.Bytes()), "held-B")
		b.ReportMetric(float64(view.Bytes()+demand.Kept+demand.Scratch+demand.Triangle), "demand-B")
	}
}
