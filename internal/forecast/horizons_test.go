package forecast

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/forecast/baseline"
	"github.com/linkcast/linkcast/internal/forecast/learned"
	"github.com/linkcast/linkcast/internal/graph"
)

// storedStates is StepOptions.StoredState for some outcomes.
func storedStates(outcomes []*Outcome) func(int) ([]byte, error) {
	return func(step int) ([]byte, error) { return outcomes[step-1].State, nil }
}

func answersAt(tb testing.TB, v *View, q Query) []Result {
	tb.Helper()
	results, err := v.ForecastAll(pairsOf(v.names.ids), q)
	if err != nil {
		tb.Fatal(err)
	}
	return results
}

func TestAdaptiveAnswersAreCoherentAcrossHorizons(t *testing.T) {
	t.Parallel()
	steady, other := written(t, "a-b", "b-c", "c-d", "e"), written(t, "a-e", "b-d")
	for name, series := range map[string][]*graph.Snapshot{
		"churning":     churningSeries(20, 27, 1),
		"total change": append(slices.Repeat([]*graph.Snapshot{steady}, 20), other, other),
		"blinking":     slices.Repeat([]*graph.Snapshot{steady, written(t), other}, 9),
	} {
		views, _ := viewsThrough(t, adaptiveSettings(), series)
		for _, step := range []int{1, 3, 5, 13, len(series) - 1, len(series)} {
			for i, pair := range pairsOf(views[step].names.ids) {
				past, err := views[step].PairHistory(pair[0], pair[1], Query{Horizon: MaxHorizon})
				if err != nil || past.Curve[0].Probability != past.Curve[0].ProbabilityWithin {
					t.Fatalf("%s, step %d: %v starts at %+v, %v", name, step, pair, past.Curve[0], err)
				}
				for k, c := range past.Curve[1:] {
					if before := past.Curve[k]; !(0 < c.Probability && c.Probability <= c.ProbabilityWithin && before.ProbabilityWithin <= c.ProbabilityWithin && c.ProbabilityWithin < 1) {
						t.Fatalf("%s, step %d: %v has %+v after %+v", name, step, pair, c, before)
					}
				}
				horizon := 1 + i%15
				a, _ := views[step].Forecast(pair[0], pair[1], Query{Horizon: horizon})
				if a.Model != Adaptive || past.Curve[horizon-1] != (CurvePoint{horizon, a.Probability, a.ProbabilityWithin, a.Extrapolated}) {
					t.Fatalf("%s, step %d: the answer %+v is not on the curve, which has %+v", name, step, a, past.Curve[horizon-1])
				}
			}
		}
	}
}

func TestAnswersSayWhenTheyAreExtrapolated(t *testing.T) {
	t.Parallel()
	views, _ := viewsThrough(t, adaptiveSettings(), slices.Repeat([]*graph.Snapshot{written(t, "a-b", "c")}, 16))
	for _, c := range []struct {
		step  int
		query Query
		want  bool
	}{
		{3, Query{Horizon: 1}, false},
		{3, Query{Horizon: 2}, true},
		{8, Query{Horizon: 4}, false},
		{8, Query{Horizon: 5}, true},
		{16, Query{Horizon: 12}, false},
		{16, Query{Horizon: 13}, true},
		{3, Query{Horizon: 50, Model: ClosedForm}, false},
	} {
		a, err := views[c.step].Forecast("a", "b", c.query)
		if err != nil || a.Extrapolated != c.want || strings.Contains(a.Note, "extrapolates") != c.want {
			t.Errorf("after step %d, %+v: got %+v, %v", c.step, c.query, a, err)
		}
	}
}

func TestHorizonScoresAreThoseOfTheAnswersServedAtTheOrigin(t *testing.T) {
	t.Parallel()
	const last = 27
	series := churningSeries(9, last, 3) // so few pairs that the cohorts hold all
	views, outcomes := viewsThrough(t, adaptiveSettings(), series)
	outcome := outcomes[last-1]
	if len(outcomes[4].Report.Horizons) != 0 || len(outcomes[5].Report.Horizons) != 1 || len(outcome.Report.Horizons) != len(ScoredHorizons) {
		t.Fatalf("the scores do not come in with the outcomes: %+v", outcome.Report.Horizons)
	}
	for i, scores := range outcome.Report.Horizons {
		linked := map[[2]string]bool{}
		for _, s := range series[last-scores.Horizon:] {
			for _, e := range s.Edges {
				linked[[2]string{s.Nodes[e.U], s.Nodes[e.V]}], linked[[2]string{s.Nodes[e.V], s.Nodes[e.U]}] = true, true
			}
		}
		for _, model := range []ModelName{ClosedForm, Adaptive} {
			var loss, expected, binned float64
			for _, r := range answersAt(t, views[last-scores.Horizon], Query{Horizon: scores.Horizon, Model: model}) {
				p := r.Answer.ProbabilityWithin
				expected += p
				if !linked[[2]string{r.Answer.Source, r.Answer.Target}] {
					p = 1 - p
				}
				loss -= math.Log(p)
			}
			for _, bin := range outcome.Calibration.Horizons[i].Reliability[model] {
				binned += bin.ExpectedLinks
			}
			if s := scores.Scores[model]; math.Abs(s.LogLoss/loss-1) > 1e-6 || math.Abs(binned/expected-1) > 1e-9 || s.LogLossError != 0 {
				t.Errorf("%s within %d: score %+v and %v links in the bins; the answers give a loss of %v and %v links", model, scores.Horizon, s, binned, loss, expected)
			}
		}
	}
}

func TestANetworkOfTheFirstReleaseLearnsHorizonsFromItsNextStep(t *testing.T) {
	t.Parallel()
	const released = 14
	series := churningSeries(20, released+5, 4)
	_, outcomes := stepThrough(t, adaptiveSettings(), series[:released])
	for _, outcome := range outcomes {
		parts, _ := decodeState(outcome.State)
		delete(parts, learned.HorizonsPart)
		delete(parts, baseline.Part)
		outcome.State, outcome.Report.Horizons = encodeState(parts), nil
	}
	view := replay(t, adaptiveSettings(), series, outcomes)
	var writer Writer
	for step := released; step < len(series); step++ {
		a, err := view.Forecast(view.names.ids[0], view.names.ids[1], Query{Horizon: cohort.LastHorizon})
		if err != nil || view.Stale() || a.Extrapolated != (step == released) {
			t.Fatalf("after step %d: %+v, %v", step, a, err)
		}
		outcome, next, err := writer.Step(t.Context(), view, series[step], StepOptions{TriangleBytes: math.MaxInt64, StoredState: storedStates(outcomes)})
		if err != nil {
			t.Fatal(err)
		}
		if scored := len(outcome.Report.Horizons) > 0; scored != (step >= released+4) {
			t.Errorf("step %d has the scores %+v, but only forecasts that were served can be scored", step+1, outcome.Report.Horizons)
		}
		view = next
	}
}

func TestAStepFailsWhileAStoredStateCannotBeRead(t *testing.T) {
	t.Parallel()
	series, unavailable := churningSeries(12, 6, 5), errors.New("unavailable")
	views, outcomes := viewsThrough(t, DefaultSettings(), series)
	var writer Writer
	options := StepOptions{TriangleBytes: math.MaxInt64, StoredState: func(int) ([]byte, error) { return nil, unavailable }}
	if _, _, err := writer.Step(t.Context(), views[5], series[5], options); !errors.Is(err, unavailable) {
		t.Fatalf("got %v", err)
	}
	options.StoredState = storedStates(outcomes)
	if outcome, _, err := writer.Step(t.Context(), views[5], series[5], options); err != nil || !reflect.DeepEqual(outcome, outcomes[5]) {
		t.Errorf("the second try gives %+v, %v", outcome, err)
	}
}
