package forecast

import (
	"fmt"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/simulate"
)

// BenchmarkTop sets the first request for each ranking after a step beside that step. Its coordinates are
// supplied, which makes the step as cheap as it gets. Prepare is timed on the view that a replica reaches.
func BenchmarkTop(b *testing.B) {
	for _, nodes := range []int{20_000, 200_000} {
		for _, name := range ModelNames() {
			b.Run(fmt.Sprintf("nodes=%d/%s", nodes, name), func(b *testing.B) {
				for b.Loop() {
					measureTop(b, name, nodes)
				}
			})
		}
	}
}

func measureTop(b *testing.B, name ModelName, nodes int) {
	var (
		writer  Writer
		replica *View
		step    time.Duration
	)
	settings := DefaultSettings()
	settings.Model = name
	view := NewView(settings)
	for snapshot := range simulate.Series(simulate.Config{Nodes: nodes, Steps: 3, Seed: 1, MeanDegree: 10}) {
		start := time.Now()
		outcome, next, err := writer.Step(b.Context(), view, snapshot, StepOptions{})
		step = time.Since(start)
		if err == nil {
			replica, err = view.Extend(snapshot, outcome)
		}
		if err != nil {
			b.Fatal(err)
		}
		view = next
	}
	beside := func(what string, work func()) {
		start := time.Now()
		work()
		b.ReportMetric(float64(time.Since(start))/float64(step), what+"/step")
	}
	b.ReportMetric(step.Seconds(), "step-s")
	beside("prepare", replica.Prepare)
	beside("prepare-new", replica.PrepareNewLinks)
	for what, q := range map[string]TopQuery{
		"new": {Kind: TopNew}, "returning": {Kind: TopReturning}, "ending": {Kind: TopEnding}, "any": {Kind: TopAny},
		"any-within-4": {Kind: TopAny, Horizon: 4}, "node": {Kind: TopAny, Node: replica.names.ids[nodes/2]},
	} {
		beside(what, func() {
			q.Limit = 20
			if _, err := replica.Rank(b.Context(), q, func(int64) error { return nil }); err != nil {
				b.Fatal(err)
			}
		})
	}
}
