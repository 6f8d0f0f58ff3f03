package forecast

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

// BenchmarkDemand sets the memory that the sampled steps of a series take beside their estimates. peak/demand
// is for the step where it is greatest, and must stay below 1. held/stated is for the last view and the writer.
func BenchmarkDemand(b *testing.B) {
	defer debug.SetGCPercent(debug.SetGCPercent(5))
	for _, nodes := range []int{5000, 40_000} {
		for _, model := range ModelNames() {
			for _, source := range []string{Supplied, Computed} {
				b.Run(fmt.Sprintf("nodes=%d/%s/%s", nodes, model, source), func(b *testing.B) {
					series := slices.Collect(simulate.Series(simulate.Config{Nodes: nodes, Steps: 6, Seed: 1, MeanDegree: 10}))
					for _, s := range series {
						if source == Computed {
							s.Embedding = nil
						}
					}
					for b.Loop() {
						measureDemand(b, kindSettings(graph.Kind{}, model), series)
					}
				})
			}
		}
	}
}

func measureDemand(b *testing.B, settings Settings, series []*graph.Snapshot) {
	b.Helper()
	var (
		writer Writer
		worst  float64
	)
	view, empty := NewView(settings), liveHeap()
	for _, s := range series {
		demand, held := view.Demand(s), liveHeap()-writer.Bytes() // the demand includes the writer
		var (
			next *View
			err  error
		)
		peak := peakHeap(func() { _, next, err = writer.Step(b.Context(), view, s, StepOptions{}) })
		if err != nil {
			b.Fatal(err)
		}
		view = next
		b.Logf("step %d took %.1f MB, with %.1f and %.1f MB estimated as kept and as scratch", view.Step(), float64(peak-held)/1e6, float64(demand.Kept)/1e6, float64(demand.Scratch)/1e6)
		worst = max(worst, float64(peak-held)/float64(demand.Kept+demand.Scratch))
	}
	b.ReportMetric(worst, "peak/demand")
	b.ReportMetric(float64(liveHeap()-empty)/float64(view.Bytes()+writer.Bytes()), "held/stated")
}

func liveHeap() int64 {
	runtime.GC()
	return markedHeap()
}

// markedHeap is the bytes that the last collection found live.
func markedHeap() int64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// peakHeap is the most that collections find live during some work.
func peakHeap(work func()) (bytes int64) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	for {
		select {
		case <-done:
			return max(bytes, markedHeap())
		case <-time.After(time.Millisecond):
			bytes = max(bytes, markedHeap())
		}
	}
}
