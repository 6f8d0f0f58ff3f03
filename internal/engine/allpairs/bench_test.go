package allpairs

import (
	"math"
	"runtime"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/simulate"
)

// timedSteps runs a series and returns the mean time of each stage, and of a
// whole step, over its last steps. It also returns the stepper and the last result.
func timedSteps(b *testing.B, settings engine.Settings, frames []engine.Frame, last int, o Options) (map[string]time.Duration, *Stepper, *Result) {
	b.Helper()
	stepper, result := new(Stepper), &Result{History: engine.NewHistory(settings)}
	times := map[string]time.Duration{}
	for i, f := range frames {
		stage, since := "start", time.Now()
		o.Stage = func(next string) {
			if i >= len(frames)-last {
				share := time.Since(since) / time.Duration(last)
				times[stage] += share
				times["step"] += share
			}
			stage, since = next, time.Now()
		}
		result = mustStep(b, stepper, result.History, f, o)
		o.Stage("")
	}
	return times, stepper, result
}

func reportMilliseconds(b *testing.B, times map[string]time.Duration, stages ...string) {
	b.Helper()
	b.ReportMetric(0, "ns/op")
	for _, stage := range stages {
		b.ReportMetric(times[stage].Seconds()*1000, stage+"-ms")
	}
}

// BenchmarkPairPass sets the pass at 10,000 nodes beside the memory limit: a
// vectorised loop that only reads and writes the same state, on the same cores.
func BenchmarkPairPass(b *testing.B) {
	frames := enginetest.Simulated(simulate.Config{Nodes: 10_000, FirstNodes: 9_800, Steps: 20, Seed: 1, Absence: 0.002, Noise: 0.1})
	for b.Loop() {
		times, stepper, _ := timedSteps(b, enginetest.Predictive, frames, 10, exact)
		rows, bounds := stepper.served.rows, stepper.served.shards()
		times["limit"] = math.MaxInt64
		for range 10 {
			start := time.Now()
			parallel.For(len(bounds)-1, func(shard int) {
				for _, row := range rows[bounds[shard]:bounds[shard+1]] {
					touch(row.odds)
					touch(row.oneMinusC)
				}
			})
			times["limit"] = min(times["limit"], time.Since(start))
		}
		reportMilliseconds(b, times, "limit", "pairs", "fit", "update", "step")
		b.ReportMetric(float64(times["pairs"])/float64(times["limit"]), "pairs/limit")
	}
}

// touch reads and writes every cache line of a row, which is all that memory sees of a full pass.
func touch(row []float32) {
	for j := 0; j < len(row); j += 16 {
		row[j]++
	}
}

// BenchmarkAgainstAnnealing sets a step at the paper's largest size beside the
// paper's way. That would take many minutes, so three evaluations of the
// likelihood over all pairs are timed, and multiplied up to the annealing schedule's length.
func BenchmarkAgainstAnnealing(b *testing.B) {
	frames := enginetest.Simulated(simulate.Config{Nodes: 7786, Steps: 12, Seed: 1, Noise: 0.1})
	for b.Loop() {
		times, _, result := timedSteps(b, enginetest.Predictive, frames[:11], 5, exact)
		paperTimes, _, _ := timedSteps(b, enginetest.AllSettings["paper"], frames[:11], 5, exact)
		h, next := result.History, frames[11]
		all := enginetest.PlainTransition{Step: h.Step()}
		enginetest.EachPair(next, func(pair graph.Edge, _, _ engine.Position, linked bool) {
			terms := h.Terms(pair)
			plain := enginetest.PlainTerms{G: terms.PGeom(), C: 1 - terms.OneMinusC}
			if link := h.Link(pair); link != nil {
				for run := range h.Runs(link) {
					for step := run.First; step <= run.Last; step++ {
						plain.Links = append(plain.Links, int(step))
					}
				}
			}
			all.Terms, all.Linked = append(all.Terms, plain), append(all.Linked, linked)
		})
		runtime.GC()
		const evaluations = 3
		start, value := time.Now(), 0.0
		for range evaluations {
			value = all.LogLikelihood(engine.Parameters{Omega1: 0.5, Omega2: 0.5, Lambda: 1.5})
		}
		times["annealing"] = time.Since(start) / evaluations * time.Duration(enginetest.AnnealingLength(value))
		times["paper-fit-step"] = paperTimes["step"]
		reportMilliseconds(b, times, "annealing", "step", "paper-fit-step")
		b.ReportMetric(float64(enginetest.AnnealingLength(value)), "evaluations")
		b.ReportMetric(float64(times["annealing"])/float64(times["step"]), "annealing/step")
	}
}

// BenchmarkSampledMode measures what sampling loses at 20,000 nodes, where the triangle still fits.
func BenchmarkSampledMode(b *testing.B) {
	frames := enginetest.Simulated(simulate.Config{Nodes: 20_000, FirstNodes: 19_000, Steps: 20, Seed: 1, MeanDegree: 10, Absence: 0.002, Noise: 1})
	for b.Loop() {
		times, stepper, before := timedSteps(b, enginetest.Predictive, frames[:19], 3, exact)
		want := mustStep(b, stepper, before.History, frames[19], exact)
		start := time.Now()
		got := mustStep(b, stepper, before.History, frames[19], sampled)
		reportMilliseconds(b, map[string]time.Duration{"exact": times["step"], "sampled": time.Since(start)}, "exact", "sampled")
		b.ReportMetric(100*math.Abs(logLoss(got.Transition)/logLoss(want.Transition)-1), "%loss-error")
		b.ReportMetric(recall(got, want, 10), "recall@10")
		b.ReportMetric(recall(got, want, 1000), "recall@1000")
	}
}
