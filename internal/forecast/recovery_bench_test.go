//go:build unix

package forecast

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

// BenchmarkRecovery sets what follows a restart beside the same with a tenth of the
// steps: a replay of all steps, which is also a take-back without a checkpoint;
// restoring a checkpoint; and the first step, which rebuilds the writer.
func BenchmarkRecovery(b *testing.B) {
	for _, c := range []struct {
		name   string
		config simulate.Config
		newIDs bool
	}{
		{"5000-steps", simulate.Config{Nodes: 300, Steps: 5001, Seed: 1, Absence: 0.01, Noise: 0.1}, false},
		{"250-steps-of-new-ids", simulate.Config{Nodes: 1000, Steps: 251, Seed: 1, Noise: 0.1}, true},
	} {
		for _, name := range ModelNames() {
			b.Run(fmt.Sprint(c.name, "/", name), func(b *testing.B) {
				series := slices.Collect(simulate.Series(c.config))
				if c.newIDs {
					series = withNewIDs(series)
				}
				for b.Loop() {
					short, long := timeRecovery(b, name, series[:len(series)/10+1]), timeRecovery(b, name, series)
					b.ReportMetric(0, "ns/op")
					for stage, took := range long {
						b.ReportMetric(took.Seconds()*1000, stage+"-cpu-ms")
						b.ReportMetric(float64(took)/float64(short[stage]), stage+"-growth")
					}
				}
			})
		}
	}
}

// timeRecovery recovers all but the last step of a series, and then takes that one.
func timeRecovery(b *testing.B, name ModelName, series []*graph.Snapshot) map[string]time.Duration {
	b.Helper()
	settings, outcomes := settingsOf(name, graph.Kind{}), madeUpOutcomes(series[:len(series)-1])
	v := replayed(b, NewView(settings), series, outcomes)
	checkpoint := checkpointOf(b, v)
	return map[string]time.Duration{
		"replay":     processorTime(b, func() { replayed(b, NewView(settings), series, outcomes) }),
		"restore":    processorTime(b, func() { v = restored(b, checkpoint, settings) }),
		"first-step": processorTime(b, func() { stepAfterRestart(b, v, series[len(series)-1], outcomes) }),
	}
}

// processorTime returns the least of three runs.
func processorTime(b *testing.B, task func()) time.Duration {
	b.Helper()
	used := func() time.Duration {
		var usage syscall.Rusage
		if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
			b.Fatal(err)
		}
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	least := time.Duration(math.MaxInt64)
	for range 3 {
		runtime.GC()
		start := used()
		task()
		least = min(least, used()-start)
	}
	return least
}
