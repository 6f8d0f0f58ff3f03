package engine_test

import (
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/graph"
)

func TestRewindGivesEveryPairItsEarlierForecasts(t *testing.T) {
	t.Parallel()
	const steps = 16
	for name, settings := range enginetest.AllSettings {
		all := extendAll(settings, enginetest.Suited(settings, enginetest.RoughSeries(3, 25, steps)))
		for _, step := range []int{1, 4, 12, 15} {
			past, want := all[steps].Rewind(step), all[step]
			if !slices.Equal(past.Present(), want.Present()) || !slices.Equal(past.Edges(), want.Edges()) || past.EverLinked() != want.EverLinked() || past.Nodes() != want.Nodes() {
				t.Fatalf("%s: step %d has other nodes or links", name, step)
			}
			for v := range int32(want.Nodes()) {
				for u := range v {
					pair := graph.Edge{U: u, V: v}
					if past.Terms(pair) != want.Terms(pair) || past.CanLink(pair) != want.CanLink(pair) || !slices.Equal(past.Ahead(pair, 3), want.Ahead(pair, 3)) {
						t.Fatalf("%s, step %d: %v has %+v, want %+v", name, step, pair, past.Terms(pair), want.Terms(pair))
					}
				}
			}
			throughout := slices.DeleteFunc(slices.Clone(want.Present()), func(node int32) bool {
				return slices.ContainsFunc(all[step:], func(h *engine.History) bool { return !slices.Contains(h.Present(), node) })
			})
			if got := all[steps].PresentSince(step); !slices.Equal(got, throughout) {
				t.Errorf("%s: present since step %d are %v, want %v", name, step, got, throughout)
			}
		}
	}
}
