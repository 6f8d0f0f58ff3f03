package forecast

import (
	"fmt"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/simulate"
)

// BenchmarkLongHistory sets step 500 beside step 50, each as the mean of the ten steps up to it. It times all of
// Writer.Step, with coordinates supplied. One network gathers few ever-linked pairs, and the other many.
func BenchmarkLongHistory(b *testing.B) {
	const early, late, timedSteps = 50, 500, 10
	for _, omega1 := range []float64{0.998, 0.97} {
		b.Run(fmt.Sprint("omega1=", omega1), func(b *testing.B) {
			for b.Loop() {
				var (
					writer     Writer
					elapsed    [late + 1]time.Duration // up to the end of each step
					everLinked [late + 1]float64
				)
				view := NewView(DefaultSettings())
				for s := range simulate.Series(simulate.Config{Nodes: 5000, FirstNodes: 4900, Steps: late, Seed: 1, Omega1: omega1, Absence: 0.0001, Noise: 0.1}) {
					start := time.Now()
					_, next, err := writer.Step(b.Context(), view, s, StepOptions{TriangleBytes: 1 << 30})
					if err != nil {
						b.Fatal(err)
					}
					elapsed[next.Step()], everLinked[next.Step()] = elapsed[view.Step()]+time.Since(start), float64(next.history.EverLinked())
					view = next
				}
				milliseconds := func(step int) float64 {
					return (elapsed[step] - elapsed[step-timedSteps]).Seconds() * 1000 / timedSteps
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(milliseconds(early), "step50-ms")
				b.ReportMetric(milliseconds(late), "step500-ms")
				b.ReportMetric(milliseconds(late)/milliseconds(early), "step500/step50")
				b.ReportMetric(everLinked[late]/everLinked[early], "links500/links50")
			}
		})
	}
}
