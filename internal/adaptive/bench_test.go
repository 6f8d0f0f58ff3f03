package adaptive

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/histories"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/graph"
)

// BenchmarkAnswer reports an explained answer's cost in closed-form answers, at 10,000 nodes and 100 steps.
func BenchmarkAnswer(b *testing.B) {
	h := histories.Simulated(10_000, 100)[4]
	f, rng := NewForecaster(arbitraryModel(b), features.NewState(h)), rand.New(rand.NewPCG(1, 2))
	b.Run("pair", func(b *testing.B) {
		pairs := make([]graph.Edge, b.N)
		for i := range pairs {
			pairs[i] = graph.Edge{U: rng.Int32N(5000), V: 5000 + rng.Int32N(5000)}
		}
		ids := nodeIDs(h)
		start := time.Now()
		for _, pair := range pairs {
			h.Parameters().Probability(h.Terms(pair))
		}
		closedForm := time.Since(start)
		b.ResetTimer()
		for _, pair := range pairs {
			f.Explain(pair, h.Terms(pair), ids)
		}
		b.ReportMetric(float64(b.Elapsed())/float64(closedForm), "x-closed-form")
	})
	b.Run("node's top 10", func(b *testing.B) {
		for b.Loop() {
			candidates, _ := f.NewLinkCandidatesOf(rng.Int32N(10_000), 10)
			enginetest.RankPairs(10, candidates, f.Probability)
		}
	})
}

// BenchmarkStep measures all that the adaptive model adds to a step: features, score and learning.
func BenchmarkStep(b *testing.B) {
	for _, size := range []struct{ nodes, steps int }{{3000, 50}, {3000, 500}, {20_000, 5}, {200_000, 5}} {
		b.Run(fmt.Sprint(size.nodes, " nodes at step ", size.steps), func(b *testing.B) {
			series := histories.Simulated(size.nodes, size.steps)
			before, next := series[3], series[4]
			var prepared Learner
			if err := prepared.catchUp(b.Context(), features.NewState(before)); err != nil {
				b.Fatal(err)
			}
			model := trained(b, series[:4]).Model()
			state, cases := features.NewState(before), before.Cases(next)
			f := NewForecaster(model, state)
			present := f.PresentPairs()
			for b.Loop() {
				learner, t := prepared, NewTransition(state, next, cases)
				f.Predict(t, present, false)
				learn(b, &learner, model, t)
			}
			b.ReportMetric(float64(before.EverLinked()), "ever-linked")
		})
	}
}
