package backtest

import (
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/simulate"
)

// markup is a label that must stay text.
const markup = `<img src=x onerror=alert(1)>`

type snapshots []*graph.Snapshot

func (s snapshots) Len() int { return len(s) }

func (s snapshots) All() iter.Seq[graphio.Step] {
	return func(yield func(graphio.Step) bool) {
		for i, snapshot := range s {
			if !yield(graphio.Step{Number: i + 1, Label: markup, Snapshot: snapshot}) {
				return
			}
		}
	}
}

func simulated(nodes, steps int) snapshots {
	return slices.Collect(simulate.Series(simulate.Config{Nodes: nodes, Steps: steps, Seed: 1, Omega1: 0.9}))
}

func bothModels(keepNodes bool, from int) Config {
	settings := forecast.DefaultSettings()
	settings.Model, settings.KeepNodes = forecast.Adaptive, keepNodes
	return Config{Settings: settings, FromStep: from, K: 100, TriangleBytes: math.MaxInt64}
}

func mustRun(tb testing.TB, series Series, c Config) *Result {
	tb.Helper()
	result, err := Run(tb.Context(), series, c)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// purchases is a two-sided network that the closed form suits badly: buyers come in spells, and pick any product.
func purchases(tb testing.TB, steps int) (series snapshots) {
	tb.Helper()
	rng, busy := rand.New(rand.NewPCG(1, 1)), make([]bool, 80)
	for range steps {
		var b graph.Builder
		for buyer := range busy {
			if rng.Float64() < 0.2 {
				busy[buyer] = rng.Float64() < 0.4
			}
			for i := 0; busy[buyer] && i < 3; i++ {
				if err := b.Edge(fmt.Append(nil, "buyer", buyer), fmt.Append(nil, "product", rng.IntN(40))); err != nil {
					tb.Fatal(err)
				}
			}
		}
		snapshot, _ := b.Snapshot()
		series = append(series, snapshot)
	}
	return series
}

func TestAdaptiveLosesNextToNothingWhereTheClosedFormIsTheTruth(t *testing.T) {
	t.Parallel()
	r := mustRun(t, simulated(150, 12), bothModels(false, 0))
	closed := r.Models[ClosedForm].Skill
	if learned := r.Models[Adaptive].Skill; learned < closed-0.005 || r.Advice.Flags != "--model closed_form" {
		t.Errorf("adaptive has a skill of %.4f against %.4f, and the advice is %q", learned, closed, r.Advice.Flags)
	}
	if r.Models[MemoryAlone].Skill >= closed || r.Models[GeometryAlone].Skill >= closed || r.Models[Baseline].Skill != 0 {
		t.Errorf("a part does as well as the whole:\n%s", strings.Join(r.Lines(), "\n"))
	}
}

func TestAdaptiveLearnsWhatTheClosedFormCannotSee(t *testing.T) {
	t.Parallel()
	r := mustRun(t, purchases(t, 14), bothModels(true, 0))
	learned := r.Models[Adaptive]
	ratio := learned.NeverLinked.ExpectedLinks / float64(learned.NeverLinked.ObservedLinks)
	if learned.Skill < max(r.Models[ClosedForm].Skill, 0)+0.15 || ratio < 0.8 || ratio > 1.25 {
		t.Errorf("too little was learned:\n%s", strings.Join(r.Lines(), "\n"))
	}
	if lines := r.Lines(); lines[0] != "These forecasts have held up." || !strings.HasSuffix(lines[len(lines)-1], " --model adaptive --keep-nodes") {
		t.Errorf("the text opens with %q and ends with %q", lines[0], lines[len(lines)-1])
	}

	var loss, baseline float64
	for _, step := range r.ByStep[r.FromStep-1:] {
		loss, baseline = loss+step.Score.LogLoss, baseline+step.Score.BaselineLogLoss
	}
	if math.Abs(1-loss/baseline-learned.Skill) > 1e-9 || r.FromStep != 8 {
		t.Errorf("from step %d the skill is %v, but the steps' reports give %v", r.FromStep, learned.Skill, 1-loss/baseline)
	}
}

func TestSampledScoresAgreeWithAllPairs(t *testing.T) {
	t.Parallel()
	series, c := simulated(420, 4), bothModels(false, 4)
	sampled := mustRun(t, series, c).Models[Adaptive]
	c.AllPairs = true
	exact := mustRun(t, series, c).Models[Adaptive]
	if exact.LogLossError != 0 || sampled.LogLossError == 0 || math.Abs(sampled.LogLoss-exact.LogLoss) > 4*sampled.LogLossError || math.Abs(*sampled.AUC-*exact.AUC) > 0.002 {
		t.Errorf("the sample gives %v ± %v and an AUC of %v, and all pairs %v ± %v and %v",
			sampled.LogLoss, sampled.LogLossError, *sampled.AUC, exact.LogLoss, exact.LogLossError, *exact.AUC)
	}
	c.AllPairs, c.TriangleBytes = false, 0
	if r := mustRun(t, series, c); !r.Estimated || math.Abs(r.Models[Adaptive].Skill-exact.Skill) > 0.005 {
		t.Errorf("without the triangle: estimated %v, skill %v against %v", r.Estimated, r.Models[Adaptive].Skill, exact.Skill)
	}
}

func TestFixedNodesMakeEveryPairAndLinkCount(t *testing.T) {
	t.Parallel()
	series := purchases(t, 3)
	padded, err := WithFixedNodes(series, 130)
	if err != nil {
		t.Fatal(err)
	}
	if m := mustRun(t, padded, bothModels(false, 3)).Models[Adaptive]; m.Pairs != 130*129/2 || int(m.ObservedLinks) != len(series[2].Edges) {
		t.Errorf("%d links among %d pairs were scored", m.ObservedLinks, m.Pairs)
	}
	if _, err := WithFixedNodes(series, 5); err == nil {
		t.Error("fewer nodes than the series has were accepted")
	}
}

func TestReportsKeepNamesAsTextEvenForATinySeries(t *testing.T) {
	t.Parallel()
	edge := &graph.Snapshot{Nodes: []string{"a", "b"}, Edges: []graph.Edge{{U: 0, V: 1}}}
	for _, series := range []snapshots{{edge, edge}, {edge, edge, {}, edge}, simulated(40, 6)} {
		r := mustRun(t, series, bothModels(false, 0))
		var page strings.Builder
		if err := r.WriteHTML(&page, markup); err != nil {
			t.Fatal(err)
		}
		for _, unwanted := range []string{"<img", "NaN", "Inf", "ZgotmplZ", "json: "} {
			if _, own, _ := strings.Cut(page.String(), "<title>"); strings.Contains(own, unwanted) {
				t.Errorf("the report on %d steps has %q", len(series), unwanted)
			}
		}
		if _, err := json.Marshal(r); err != nil {
			t.Errorf("%d steps: %v", len(series), err)
		}
	}
}

func TestWhatCannotBeBacktestedIsRefusedWithTheCause(t *testing.T) {
	t.Parallel()
	for code, c := range map[string]struct {
		series snapshots
		from   int
	}{"too_few_steps": {simulated(10, 1), 0}, "invalid_step": {simulated(10, 3), 4}, "nothing_to_score": {snapshots{{}, {}, {}}, 0}} {
		_, err := Run(t.Context(), c.series, bothModels(false, c.from))
		if refusal, ok := errors.AsType[*fault.Error](err); !ok || refusal.Code != code {
			t.Errorf("got %v, want %s", err, code)
		}
	}
}
