package forecast

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

func adaptiveSettings() Settings {
	s := DefaultSettings()
	s.Model, s.KeepNodes = Adaptive, true
	return s
}

// churningSeries has absences that keep_nodes hides, which leaves the adaptive model something to learn.
func churningSeries(nodes, steps int, seed uint64) []*graph.Snapshot {
	return slices.Collect(simulate.Series(simulate.Config{Nodes: nodes, FirstNodes: nodes * 2 / 3, Steps: steps, Seed: seed, Omega1: 0.85, Absence: 0.2, Noise: 0.5}))
}

// viewsThrough returns the view before the first step and after each, and the outcomes.
func viewsThrough(tb testing.TB, settings Settings, snapshots []*graph.Snapshot) ([]*View, []*Outcome) {
	tb.Helper()
	var (
		writer   Writer
		outcomes []*Outcome
	)
	views := []*View{NewView(settings)}
	for i, snapshot := range snapshots {
		outcome, next := mustStep(tb, &writer, views[i], snapshot)
		views, outcomes = append(views, next), append(outcomes, outcome)
	}
	return views, outcomes
}

func mustStep(tb testing.TB, w *Writer, v *View, snapshot *graph.Snapshot) (*Outcome, *View) {
	tb.Helper()
	outcome, next, err := w.Step(tb.Context(), v, snapshot, StepOptions{TriangleBytes: math.MaxInt64})
	if err != nil {
		tb.Fatal(err)
	}
	return outcome, next
}

func allAnswers(tb testing.TB, v *View, model ModelName) []Result {
	tb.Helper()
	return answersAt(tb, v, Query{Model: model})
}

// replay reaches a view from stored outcomes, of which only the last has its state.
func replay(tb testing.TB, settings Settings, snapshots []*graph.Snapshot, outcomes []*Outcome) *View {
	tb.Helper()
	view := NewView(settings)
	for i, stored := range outcomes {
		outcome := *stored
		if i < len(outcomes)-1 {
			outcome.State = nil
		}
		var err error
		view, err = view.Extend(snapshots[i], &outcome)
		if err != nil {
			tb.Fatal(err)
		}
	}
	return view
}

func TestLaterSnapshotsChangeNoEarlierForecast(t *testing.T) {
	t.Parallel()
	const same = 14 // enough to have learned at every anchor horizon
	series := churningSeries(24, same+2, 1)
	changed := slices.Concat(series[:same], churningSeries(30, same+2, 2)[same:])
	first, _ := viewsThrough(t, adaptiveSettings(), series)
	second, _ := viewsThrough(t, adaptiveSettings(), changed)
	for step := 1; step <= len(series); step++ {
		for _, q := range []Query{{1, ClosedForm}, {1, Adaptive}, {4, ClosedForm}, {2, Adaptive}, {4, Adaptive}, {12, Adaptive}, {30, Adaptive}} {
			if equal := reflect.DeepEqual(answersAt(t, first[step], q), answersAt(t, second[step], q)); equal != (step <= same) {
				t.Errorf("%+v after step %d: equal is %v", q, step, equal)
			}
		}
	}
}

func TestScoresAreThoseOfTheAnswersServedBeforeTheStep(t *testing.T) {
	t.Parallel()
	series := churningSeries(50, 7, 3)
	views, outcomes := viewsThrough(t, adaptiveSettings(), series)
	last, outcome := series[6], outcomes[6]
	linked := map[[2]string]bool{}
	for _, e := range last.Edges {
		linked[[2]string{last.Nodes[e.U], last.Nodes[e.V]}], linked[[2]string{last.Nodes[e.V], last.Nodes[e.U]}] = true, true
	}
	for model, tolerance := range map[ModelName]float64{ClosedForm: 1e-3, Adaptive: 1e-9} {
		loss, expected, binned := 0.0, 0.0, 0.0
		for _, r := range allAnswers(t, views[6], model) {
			p := r.Answer.Probability
			expected += p
			if !linked[[2]string{r.Answer.Source, r.Answer.Target}] {
				p = 1 - p
			}
			loss -= math.Log(p)
		}
		for _, bin := range outcome.Calibration.Reliability[model] {
			binned += bin.ExpectedLinks
		}
		if s := outcome.Report.Scores[model]; math.Abs(s.LogLoss/loss-1) > tolerance || math.Abs(binned/expected-1) > tolerance || s.LogLossError != 0 {
			t.Errorf("%s: score %+v and %v links in the bins; the answers give a loss of %v and %v links", model, s, binned, loss, expected)
		}
	}
	if outcome.Report.Score != outcome.Report.Scores[Adaptive] {
		t.Error("the report's score is not that of the network's model")
	}
}

func TestAdaptiveStartsAsTheClosedFormAndThenSaysWhyItDiffers(t *testing.T) {
	t.Parallel()
	views, _ := viewsThrough(t, adaptiveSettings(), churningSeries(50, 8, 4))
	for _, step := range []int{1, 2, 8} {
		explained := 0
		closed := allAnswers(t, views[step], ClosedForm)
		for i, r := range allAnswers(t, views[step], "") {
			a := r.Answer
			if a.Model != Adaptive || a.Adaptive.ClosedFormProbability != closed[i].Answer.Probability || step == 1 && a.Probability != closed[i].Answer.Probability {
				t.Fatalf("step %d: %+v, %+v beside %+v", step, a, a.Adaptive, closed[i].Answer)
			}
			if len(a.Adaptive.Reasons) > 0 && a.Adaptive.Reasons[0].Text != "" {
				explained++
			}
		}
		if (explained > len(closed)/2) != (step > 1) {
			t.Errorf("step %d: %d of %d answers give reasons", step, explained, len(closed))
		}
	}
}

func TestAnyWriterAndAnyReplayLearnTheSameBits(t *testing.T) {
	t.Parallel()
	settings, series := adaptiveSettings(), churningSeries(24, 29, 5) // more steps than are learned from
	views, outcomes := viewsThrough(t, settings, series)
	last := len(series) - 1
	replayed := replay(t, settings, series, outcomes[:last])
	if !reflect.DeepEqual(answersAt(t, replayed, Query{Horizon: 12}), answersAt(t, views[last], Query{Horizon: 12})) {
		t.Error("a replayed view answers differently")
	}

	var restarted, lagging, takenBack Writer
	mustStep(t, &lagging, views[last-4], series[last-4])
	mustStep(t, &takenBack, views[last], series[0])
	for name, c := range map[string]struct {
		writer *Writer
		view   *View
	}{"restarted": {&restarted, replayed}, "lagging": {&lagging, views[last]}, "taken back": {&takenBack, views[last]}} {
		outcome, _, err := c.writer.Step(t.Context(), c.view, series[last], StepOptions{TriangleBytes: math.MaxInt64, StoredState: storedStates(outcomes)})
		if err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(outcome, outcomes[last]) {
			t.Errorf("a %s writer reports %+v, want %+v, or learns otherwise", name, outcome.Report.Score, outcomes[last].Report.Score)
		}
		if held, stated := c.writer.Bytes(), c.view.Demand(series[last]); held > stated.Kept+stated.Triangle {
			t.Errorf("a %s writer holds %d bytes, more than the demand of %+v", name, held, stated)
		}
	}
}

func TestAdaptiveSurvivesOddSeries(t *testing.T) {
	t.Parallel()
	empty, edge, clique := written(t), written(t, "a-b"), written(t, "a-b", "a-c", "b-c")
	for name, series := range map[string][]*graph.Snapshot{
		"empty":     {empty, empty, empty, empty},
		"identical": slices.Repeat([]*graph.Snapshot{written(t, "a-b", "b-c", "d")}, 30),
		"blinking":  slices.Repeat([]*graph.Snapshot{clique, empty, edge}, 4),
		"strangers": {edge, written(t, "c-d"), written(t, "e-f"), written(t, "a-f", "c")},
	} {
		for _, keep := range []bool{false, true} {
			settings := adaptiveSettings()
			settings.KeepNodes = keep
			view, outcomes := stepThrough(t, settings, series)
			replay(t, settings, series, outcomes) // which refuses a weight that is not finite
			for _, r := range allAnswers(t, view, Adaptive) {
				if p := r.Answer.Probability; !(p > 0 && p < 1) {
					t.Errorf("%s: %+v", name, r)
				}
			}
			if _, err := view.Top(TopQuery{Kind: TopNew, Limit: 5}); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}
