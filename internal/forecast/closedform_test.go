package forecast

import (
	"cmp"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

// stepThrough runs snapshots through a new writer, and returns the last view and every outcome.
func stepThrough(tb testing.TB, settings Settings, snapshots []*graph.Snapshot) (*View, []*Outcome) {
	tb.Helper()
	var (
		writer   Writer
		outcomes []*Outcome
	)
	view := NewView(settings)
	for _, snapshot := range snapshots {
		outcome, next, err := writer.Step(tb.Context(), view, snapshot, StepOptions{TriangleBytes: math.MaxInt64})
		if err != nil {
			tb.Fatal(err)
		}
		view, outcomes = next, append(outcomes, outcome)
	}
	return view, outcomes
}

// written makes a snapshot of edges written as "a-b", and of single nodes.
func written(tb testing.TB, items ...string) *graph.Snapshot {
	tb.Helper()
	var b graph.Builder
	for _, item := range items {
		source, target, _ := strings.Cut(item, "-")
		if err := b.Edge([]byte(source), []byte(cmp.Or(target, source))); err != nil {
			tb.Fatal(err)
		}
	}
	snapshot, _ := b.Snapshot()
	return snapshot
}

func smallSeries() []*graph.Snapshot {
	return slices.Collect(simulate.Series(simulate.Config{Nodes: 90, FirstNodes: 60, Steps: 10, Seed: 1, Omega1: 0.85, Absence: 0.1, Noise: 0.5}))
}

func pairsOf(ids []string) (pairs [][2]string) {
	for i, source := range ids {
		for _, target := range ids[:i] {
			pairs = append(pairs, [2]string{source, target})
		}
	}
	return pairs
}

func TestStoredOutcomesGiveTheSameAnswers(t *testing.T) {
	t.Parallel()
	series := smallSeries()
	series[4].Embedding = nil
	series[6].Embedding.Nodes = series[6].Embedding.Nodes[:30]
	live, outcomes := stepThrough(t, DefaultSettings(), series)
	replayed := NewView(DefaultSettings())
	for i, outcome := range outcomes {
		var stored Outcome
		data, err := json.Marshal(outcome)
		if err == nil {
			err = json.Unmarshal(data, &stored)
		}
		if i < len(outcomes)-1 {
			stored.State = nil
		}
		if err == nil {
			replayed, err = replayed.Extend(series[i], &stored)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	answers := func(v *View) ([]Result, Ranking) {
		results, _ := v.ForecastAll(pairsOf(live.names.ids), Query{Horizon: 3})
		top, _ := v.Top(TopQuery{Kind: TopNew, Limit: 50})
		return results, top
	}
	wantResults, wantTop := answers(live)
	if results, top := answers(replayed); len(top.Answers) != 50 || !reflect.DeepEqual(results, wantResults) || !reflect.DeepEqual(top, wantTop) {
		t.Error("the replayed view answers otherwise")
	}
	for step, want := range map[int]string{3: Supplied, 4: Computed, 6: Completed} {
		if got := outcomes[step].Report.Embedding.Source; got != want {
			t.Errorf("the embedding of step %d is %s, want %s", step+1, got, want)
		}
	}
	for _, supplied := range series[6].Embedding.Nodes {
		if !slices.Contains(outcomes[6].Embedding.Nodes, supplied) {
			t.Fatalf("completing the embedding moved %v", supplied)
		}
	}
}

func TestCalibrationAccountsForEveryEligiblePair(t *testing.T) {
	t.Parallel()
	_, outcomes := stepThrough(t, DefaultSettings(), smallSeries())
	var (
		sum                    Calibration
		want, byChance, byTerm Tally
	)
	for _, o := range outcomes[1:] {
		sum.Add(o.Calibration)
		want = want.plus(Tally{Pairs: float64(o.Report.Fit.Pairs), ExpectedLinks: o.Report.Score.ExpectedLinks, ObservedLinks: o.Report.Score.ObservedLinks})
	}
	for _, bin := range sum.Reliability[ClosedForm] {
		byChance = byChance.plus(bin.Tally)
		if bin.Predicted < bin.From || bin.Predicted >= bin.To {
			t.Errorf("the mean of a bin lies outside it: %+v", bin)
		}
	}
	for _, bin := range slices.Concat(sum.EverLinked, sum.NeverLinked) {
		byTerm = byTerm.plus(bin.Tally)
	}
	for _, got := range []Tally{byChance, byTerm} {
		if got.Pairs != want.Pairs || got.ObservedLinks != want.ObservedLinks || math.Abs(got.ExpectedLinks-want.ExpectedLinks) > 1e-6 {
			t.Errorf("the bins hold %+v, the reports %+v", got, want)
		}
	}
}

func TestReportCountsChangesAndKeptNodes(t *testing.T) {
	t.Parallel()
	series := []*graph.Snapshot{written(t, "a-b", "b-c"), written(t, "a-b", "a-c", "d"), written(t, "a-b", "b-c", "c-e")}
	for keep, want := range map[bool]Changes{
		false: {NodesArrived: 1, NodesLeft: 1, LinksNew: 1, LinksReturning: 1, LinksEnded: 1},
		true:  {NodesArrived: 1, LinksNew: 1, LinksReturning: 1, LinksEnded: 1},
	} {
		settings := DefaultSettings()
		settings.KeepNodes = keep
		view, _ := stepThrough(t, settings, series)
		if r := view.Report(); r.Changes != want || r.Nodes != 5-want.NodesLeft {
			t.Errorf("keep_nodes %v: %d nodes with %+v, want %+v", keep, r.Nodes, r.Changes, want)
		}
		if a, err := view.Forecast("d", "e", Query{}); err != nil || a.NeverTogether == keep {
			t.Errorf("keep_nodes %v: d and e give %+v, %v", keep, a, err)
		}
	}
}

func TestPairHistoryTellsAPairsPastAndFuture(t *testing.T) {
	t.Parallel()
	view, _ := stepThrough(t, DefaultSettings(), []*graph.Snapshot{written(t, "a-b"), written(t, "a-b"), written(t, "a-c"), written(t, "a-b", "c")})
	past, err := view.PairHistory("b", "a", Query{Horizon: 5})
	if err != nil {
		t.Fatal(err)
	}
	for _, runs := range [][]engine.Run{past.Linked, past.Together} {
		if !slices.Equal(runs, []engine.Run{{First: 1, Last: 2}, {First: 4, Last: 4}}) {
			t.Errorf("runs = %v", runs)
		}
	}
	if a, _ := view.Forecast("a", "b", Query{Horizon: 5}); past.Curve[4] != (CurvePoint{5, a.Probability, a.ProbabilityWithin, false}) {
		t.Errorf("the curve ends at %+v, the answer is %+v", past.Curve[4], a)
	}
}

func TestSearchPutsTheClosestMatchFirst(t *testing.T) {
	t.Parallel()
	view, _ := stepThrough(t, DefaultSettings(), []*graph.Snapshot{written(t, "Oslo-Los Angeles", "los-Lima")})
	var got []string
	list, _ := view.ListNodes(NodeQuery{Text: "los", Limit: 5})
	for _, node := range list.Nodes {
		got = append(got, node.ID)
	}
	if want := []string{"los", "Los Angeles"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOddSeriesGiveFiniteReports(t *testing.T) {
	t.Parallel()
	for name, series := range map[string][]*graph.Snapshot{
		"empty":     {written(t), written(t), written(t, "a-b"), written(t), written(t, "a-b")},
		"one edge":  slices.Repeat([]*graph.Snapshot{written(t, "a-b")}, 5),
		"identical": slices.Repeat([]*graph.Snapshot{written(t, "a-b", "b-c", "c-d", "e")}, 100),
	} {
		view, outcomes := stepThrough(t, DefaultSettings(), series)
		if _, err := json.Marshal(outcomes); err != nil { // JSON has no NaN or infinity
			t.Errorf("%s: %v", name, err)
		}
		if a, err := view.Forecast("a", "b", Query{}); err != nil || !(a.Probability > 0 && a.Probability < 1) {
			t.Errorf("%s: got %+v, %v", name, a, err)
		}
	}
}

func TestBadQueriesAndSettingsAreRefused(t *testing.T) {
	t.Parallel()
	view, _ := stepThrough(t, DefaultSettings(), []*graph.Snapshot{written(t, "a-b")})
	forecast := func(source, target string, q Query) error {
		_, err := view.Forecast(source, target, q)
		return err
	}
	top := func(q TopQuery) error {
		_, err := view.Top(q)
		return err
	}
	resolve := func(c SettingsRequest) error {
		_, err := c.Resolve()
		return err
	}
	for _, c := range []struct {
		err         error
		code, names string
	}{
		{forecast("a", "z", Query{}), "unknown_node", "target"},
		{forecast("a", "a", Query{}), "same_node", "source"},
		{forecast("a", "b", Query{Horizon: MaxHorizon + 1}), "invalid_horizon", "horizon"},
		{forecast("a", "b", Query{Model: Adaptive}), "invalid_model", "model"},
		{top(TopQuery{Kind: "old", Limit: 1}), "invalid_kind", "kind"},
		{top(TopQuery{Kind: TopNew, Limit: 0}), "invalid_limit", "limit"},
		{top(TopQuery{Kind: TopNew, Limit: 1, Node: "z"}), "unknown_node", "node"},
		{resolve(SettingsRequest{EWMABeta: new(0.0)}), "invalid_setting", "ewma_beta"},
		{resolve(SettingsRequest{Fit: new("best")}), "invalid_setting", "fit"},
		{resolve(SettingsRequest{Parameters: &PinnedParameters{Omega1: new(0.5)}}), "invalid_setting", "parameters.omega2"},
	} {
		if refusal, ok := errors.AsType[*fault.Error](c.err); !ok || refusal.Code != c.code || !strings.Contains(refusal.Detail, c.names) {
			t.Errorf("got %v, want %s naming %s", c.err, c.code, c.names)
		}
	}
}
