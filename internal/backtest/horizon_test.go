package backtest

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/fault"
)

func TestAHorizonIsScoredAsTheServerScoresIt(t *testing.T) {
	t.Parallel()
	const horizon = 4
	c := bothModels(true, 9)
	c.Horizon = horizon
	r := mustRun(t, simulated(9, 16), c) // so few pairs that the server's cohorts hold all
	var loss, baseline float64
	for _, step := range r.ByStep[c.FromStep+horizon-2:] {
		score := step.Horizons[0].Scores[c.Settings.Model]
		loss, baseline = loss+score.LogLoss, baseline+score.BaselineLogLoss
	}
	if m := r.Models[Adaptive]; math.Abs(m.LogLoss/loss-1) > 1e-9 || math.Abs(m.Skill-(1-loss/baseline)) > 1e-9 || m.Pairs != 5*9*8/2 {
		t.Errorf("got %+v, but the steps' reports give a loss of %v against %v", m.Measures, loss, baseline)
	}
	if r.Verdict.Steps != 5 {
		t.Errorf("the verdict is of %d steps, want the 5 that were scored", r.Verdict.Steps)
	}
}

func TestAdaptiveLearnsAHorizonThatTheClosedFormGetsWrong(t *testing.T) {
	t.Parallel()
	c := bothModels(true, 0)
	c.Horizon = 3
	within := mustRun(t, purchases(t, 16), c)
	c.At = true
	at := mustRun(t, purchases(t, 16), c)
	for scope, r := range map[string]*Result{"within 3 steps": within, "exactly 3 steps ahead": at} {
		var page strings.Builder
		if err := r.WriteHTML(&page, "purchases"); err != nil || !strings.Contains(page.String(), scope) || strings.Contains(page.String(), "json: ") {
			t.Errorf("the report %s is wrong: %v", scope, err)
		}
		if r.Models[Adaptive].Skill < max(r.Models[ClosedForm].Skill, 0)+0.05 || !strings.Contains(r.scope(), "steps 8 to 13") {
			t.Errorf("too little was learned:\n%s", strings.Join(r.Lines(), "\n"))
		}
	}
	if at.Models[Baseline].ObservedLinks >= within.Models[Baseline].ObservedLinks {
		t.Error("as many pairs link at the horizon as within it")
	}
}

func TestAHorizonThatTheSeriesCannotShowIsRefused(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		horizon, from int
		says          string
	}{{-1, 0, "from 1 to 104"}, {6, 0, "at most 5"}, {3, 5, "at most 4"}} {
		config := bothModels(false, c.from)
		config.Horizon = c.horizon
		_, err := Run(t.Context(), simulated(10, 6), config)
		if refusal, ok := errors.AsType[*fault.Error](err); !ok || !strings.Contains(refusal.Detail, c.says) {
			t.Errorf("got %v, want %q", err, c.says)
		}
	}
}
