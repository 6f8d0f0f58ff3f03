package allpairs

import (
	"context"
	"math"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
)

var (
	exact   = Options{TriangleBytes: math.MaxInt64}
	sampled = Options{TriangleBytes: -1}
)

// run steps through frames, calling each (if not nil) with the history before and the result.
func run(tb testing.TB, settings engine.Settings, frames []engine.Frame, o Options, each func(before *engine.History, r *Result)) *Result {
	tb.Helper()
	var stepper Stepper
	result := &Result{History: engine.NewHistory(settings)}
	for _, f := range frames {
		before := result.History
		result = mustStep(tb, &stepper, before, f, o)
		if each != nil {
			each(before, result)
		}
	}
	return result
}

func mustStep(tb testing.TB, stepper *Stepper, h *engine.History, f engine.Frame, o Options) *Result {
	tb.Helper()
	result, err := stepper.Step(context.Background(), h, f, o)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func logLoss(t *engine.Transition) (loss float64) {
	for trial := range t.Trials() {
		loss += trial.Pairs * engine.LogLoss(t.Parameters.Probability(trial.Terms), trial.Linked)
	}
	return loss
}

// besidePlain runs the engine and the plain model side by side. It calls check
// with the plain model as it was before each step.
func besidePlain(settings engine.Settings, frames []engine.Frame, check func(plain *enginetest.PlainNetwork, f engine.Frame, r *Result)) func(*engine.History, *Result) {
	plain := enginetest.NewPlainNetwork(settings)
	return func(before *engine.History, r *Result) {
		f := frames[before.Step()]
		check(plain, f, r)
		plain.Add(f, r.Fit, r.History.Parameters())
	}
}
