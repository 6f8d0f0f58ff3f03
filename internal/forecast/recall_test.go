package forecast

import (
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/testenv"
)

// TestAccuracyOfAdaptiveTop sets the adaptive model's likeliest new links against brute
// force, on networks that run without the triangle.
func TestAccuracyOfAdaptiveTop(t *testing.T) {
	t.Parallel()
	testenv.SkipUnlessAccuracy(t)
	series := map[string]int{"bitcoin-alpha-cumulative": 24}
	if testenv.Long() {
		series["as-weekly"] = 10
	}
	for name, steps := range series {
		view := publicView(t, name, steps)
		probability := func(pair graph.Edge) float64 {
			return view.forecasters[Adaptive].Forecast(pair, view.history.Terms(pair), 1).At
		}
		var (
			best          []graph.Edge
			hits, queries float64
		)
		for i, node := range view.history.Present() {
			pairs := view.history.PairsOf(node, engine.NeverLinked)
			if i%16 == 0 {
				hits, queries = hits+recall(t, view, view.names.ids[node], enginetest.RankPairs(10, pairs, probability)), queries+1
			}
			pairs = slices.DeleteFunc(pairs, func(pair graph.Edge) bool { return pair.U != node })
			best = append(best, enginetest.RankPairs(MaxTop, pairs, probability)...)
		}
		best = enginetest.RankPairs(MaxTop, best, probability)
		hundred, thousand := recall(t, view, "", best[:100]), recall(t, view, "", best)
		t.Logf("%s, %d nodes: recall %.3f at 100, %.3f at 1000, and %.3f of a node's 10", name, view.Report().Nodes, hundred, thousand, hits/queries)
		if min(hundred, thousand, hits/queries) < 0.95 {
			t.Errorf("%s: recall is below 0.95", name)
		}
	}
}

func publicView(t *testing.T, name string, steps int) *View {
	t.Helper()
	series, err := graphio.ReadPaths([]string{testenv.Data(t, "series/"+name+".txt.gz")}, graphio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	settings := DefaultSettings()
	settings.Model = Adaptive
	var writer Writer
	view := NewView(settings)
	for step := range series.All() {
		if step.Number > steps {
			break
		}
		_, view, err = writer.Step(t.Context(), view, step.Snapshot, StepOptions{})
		if err != nil {
			t.Fatal(err)
		}
	}
	return view
}

// recall returns the share of the true best that Top finds.
func recall(t *testing.T, view *View, node string, best []graph.Edge) float64 {
	t.Helper()
	ranking, err := view.Top(TopQuery{Kind: TopNew, Node: node, Limit: len(best)})
	if err != nil {
		t.Fatal(err)
	}
	found := 0.0
	for _, a := range ranking.Answers {
		if pair, _ := view.pair(a.Source, a.Target); slices.Contains(best, pair.Edge()) {
			found++
		}
	}
	return found / float64(len(best))
}
