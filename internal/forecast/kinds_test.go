package forecast

import (
	"cmp"
	"errors"
	"math"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

func kindSettings(kind graph.Kind, model ModelName) Settings {
	s := DefaultSettings()
	s.Directed, s.Weighted, s.Bipartite, s.Model = kind.Directed, kind.Weighted, kind.Bipartite, model
	return s
}

func kindSeries(kind graph.Kind) []*graph.Snapshot {
	return slices.Collect(simulate.Series(simulate.Config{
		Nodes: 50, FirstNodes: 36, Steps: 8, Seed: 4, Omega1: 0.8, Absence: 0.1, Noise: 0.5, Kind: kind, Reciprocity: 0.3,
	}))
}

// withArcs returns a series of another kind, with each link changed.
func withArcs(tb testing.TB, series []*graph.Snapshot, kind graph.Kind, change func(graph.Arc) graph.Arc) (changed []*graph.Snapshot) {
	tb.Helper()
	for _, s := range series {
		var arcs []graph.Arc
		for a := range s.Arcs() {
			arcs = append(arcs, change(a))
		}
		next, _, err := graph.NewSnapshot(kind, s.Nodes, arcs)
		if err != nil {
			tb.Fatal(err)
		}
		next.Embedding, changed = s.Embedding, append(changed, next)
	}
	return changed
}

func orderedPairsOf(ids []string) (pairs [][2]string) {
	for _, pair := range pairsOf(ids) {
		pairs = append(pairs, pair, [2]string{pair[1], pair[0]})
	}
	return pairs
}

// orderedAnswers has each pair's two directions next to each other.
func orderedAnswers(tb testing.TB, v *View, q Query) (answers []Answer) {
	tb.Helper()
	results, err := v.ForecastAll(orderedPairsOf(v.names.ids), q)
	for _, r := range results {
		answers, err = append(answers, r.Answer), errors.Join(err, r.Err)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return answers
}

var directedAndWeighted = graph.Kind{Directed: true, Weighted: true}

// directedRun is a directed, weighted, adaptive network, which the tests share.
type directedRun struct {
	series   []*graph.Snapshot
	views    []*View
	outcomes []*Outcome
}

var sharedRun struct {
	sync.Once
	directedRun
}

func runDirected(tb testing.TB) directedRun {
	tb.Helper()
	sharedRun.Do(func() {
		sharedRun.series = kindSeries(directedAndWeighted)
		sharedRun.views, sharedRun.outcomes = viewsThrough(tb, kindSettings(directedAndWeighted, Adaptive), sharedRun.series)
	})
	return sharedRun.directedRun
}

func (r directedRun) last() *View { return r.views[len(r.views)-1] }

// linkSteps returns the steps at which each ordered pair linked, with the weights.
func linkSteps(series []*graph.Snapshot) map[[2]string][]StepWeight {
	steps := map[[2]string][]StepWeight{}
	for i, s := range series {
		for a := range s.Arcs() {
			pair := [2]string{s.Nodes[a.Source], s.Nodes[a.Target]}
			steps[pair] = append(steps[pair], StepWeight{Step: i + 1, Weight: a.Weight})
		}
	}
	return steps
}

func classAfter(steps []StepWeight, step int) (class engine.Class) {
	class = engine.NeverLinked
	for _, s := range steps {
		if s.Step < step {
			class = engine.Lapsed
		} else if s.Step == step {
			class = engine.Linked
		}
	}
	return class
}

func TestDirectionsNeverContradictTheirPairAtAnyHorizon(t *testing.T) {
	t.Parallel()
	for _, v := range []*View{runDirected(t).views[1], runDirected(t).last()} {
		for _, model := range []ModelName{ClosedForm, Adaptive} {
			for _, horizon := range []int{1, 3} {
				answers := orderedAnswers(t, v, Query{Model: model, Horizon: horizon})
				for i := 0; i < len(answers); i += 2 {
					a, b, either := answers[i].Probability, answers[i+1].Probability, *answers[i].ProbabilityEither
					if !(min(a, b) > 0 && max(a, b) <= either && either <= a+b) || either != *answers[i+1].ProbabilityEither {
						t.Fatalf("%s at horizon %d: %v and %v, with %v for either", model, horizon, a, b, either)
					}
				}
			}
			for _, pair := range pairsOf(v.names.ids[:25]) {
				checkCurves(t, v, model, pair)
			}
		}
	}
}

func checkCurves(t *testing.T, v *View, model ModelName, pair [2]string) {
	t.Helper()
	q := Query{Model: model, Horizon: 16}
	forward, _ := v.PairHistory(pair[0], pair[1], q)
	backward, _ := v.PairHistory(pair[1], pair[0], q)
	ordered, _ := v.pair(pair[0], pair[1])
	within := 0.0
	for k, either := range v.forecasters[model].Curve(ordered.Edge(), q.Horizon) {
		f, b := forward.Curve[k], backward.Curve[k]
		coherent := f.ProbabilityWithin >= max(within, f.Probability) && (k > 0 || f.ProbabilityWithin == f.Probability)
		if !coherent || f.ProbabilityWithin > either.Within*(1+1e-12) || either.Within > f.ProbabilityWithin+b.ProbabilityWithin {
			t.Fatalf("%s, %v: %+v and %+v after %v, with %+v for either", model, pair, f, b, within, either)
		}
		within = f.ProbabilityWithin
	}
	if answer, _ := v.Forecast(pair[0], pair[1], q); answer.ProbabilityWithin != within {
		t.Fatalf("%s, %v: the answer has %v, and the curve %v", model, pair, answer.ProbabilityWithin, within)
	}
}

func TestReversingEveryEdgeReversesTheClosedFormsAnswers(t *testing.T) {
	t.Parallel()
	run := runDirected(t)
	reversed, _ := stepThrough(t, kindSettings(directedAndWeighted, ClosedForm), withArcs(t, run.series, directedAndWeighted, func(a graph.Arc) graph.Arc {
		return graph.Arc{Source: a.Target, Target: a.Source, Weight: a.Weight}
	}))
	for _, horizon := range []int{1, 5} {
		q, lopsided := Query{Model: ClosedForm, Horizon: horizon}, 0
		want, got := orderedAnswers(t, run.last(), q), orderedAnswers(t, reversed, q)
		for i, a := range want {
			b := got[i^1]
			b.Source, b.Target = b.Target, b.Source
			if !reflect.DeepEqual(a, b) {
				t.Fatalf("at horizon %d: %+v with %+v, but reversed %+v with %+v", horizon, a, a.Weight, b, b.Weight)
			}
			if a.Probability > 2*want[i^1].Probability {
				lopsided++
			}
		}
		if lopsided < 50 {
			t.Errorf("only %d pairs have one direction far likelier than the other", lopsided)
		}
	}
}

func TestScalingAllWeightsChangesNoProbability(t *testing.T) {
	t.Parallel()
	run := runDirected(t)
	want := orderedAnswers(t, run.last(), Query{Horizon: 2})
	for _, factor := range []float64{1e-200, 3.7e9} {
		scaled, _ := stepThrough(t, run.last().settings, withArcs(t, run.series, directedAndWeighted, func(a graph.Arc) graph.Arc {
			a.Weight *= factor
			return a
		}))
		if !reflect.DeepEqual(scaled.report, run.last().report) {
			t.Errorf("times %v, the report is %+v, want %+v", factor, scaled.report, run.last().report)
		}
		for i, got := range orderedAnswers(t, scaled, Query{Horizon: 2}) {
			if w := want[i]; got.Probability != w.Probability || got.ProbabilityWithin != w.ProbabilityWithin || math.Abs(got.Weight.High/factor/w.Weight.High-1) > 2e-5 {
				t.Fatalf("times %v: got %+v with %+v, want %+v with %+v", factor, got, got.Weight, w, w.Weight)
			}
		}
	}
}

func TestDirectionsAndWeightsLeaveTheClosedFormOfThePairAlone(t *testing.T) {
	t.Parallel()
	run := runDirected(t)
	answersOf := func(kind graph.Kind) []Answer {
		v, _ := stepThrough(t, kindSettings(kind, ClosedForm), withArcs(t, run.series, kind, func(a graph.Arc) graph.Arc { return a }))
		return orderedAnswers(t, v, Query{Horizon: 2})
	}
	plain := answersOf(graph.Kind{})
	for _, kind := range []graph.Kind{{Directed: true}, {Weighted: true}, directedAndWeighted} {
		for i, a := range answersOf(kind) {
			either := *cmp.Or(a.ProbabilityEither, &a.Probability)
			if either != plain[i].Probability || !reflect.DeepEqual(a.Terms, plain[i].Terms) || (a.Weight != nil) != kind.Weighted || (a.ProbabilityEither != nil) != kind.Directed {
				t.Fatalf("%v: got %+v, where the plain network has %+v", kind, a, plain[i])
			}
		}
	}
}

func TestAnyWriterAndAnyReplayGiveADirectedNetworkTheSameBits(t *testing.T) {
	t.Parallel()
	run := runDirected(t)
	last := len(run.series) - 1
	replayed := replay(t, run.last().settings, run.series[:last], run.outcomes[:last])
	// A step that is taken back leaves no trace.
	options := StepOptions{TriangleBytes: math.MaxInt64, StoredState: func(step int) ([]byte, error) { return run.outcomes[step-1].State, nil }}
	var writer Writer
	if _, _, err := writer.Step(t.Context(), replayed, run.series[0], options); err != nil {
		t.Fatal(err)
	}
	outcome, next, err := writer.Step(t.Context(), replayed, run.series[last], options)
	if err != nil || !reflect.DeepEqual(outcome, run.outcomes[last]) {
		t.Fatalf("the step came out otherwise (%v)", err)
	}
	if !reflect.DeepEqual(orderedAnswers(t, next, Query{}), orderedAnswers(t, run.last(), Query{})) {
		t.Error("the answers differ")
	}
}

func TestPairHistoryIsThatOfOneDirection(t *testing.T) {
	t.Parallel()
	run := runDirected(t)
	for pair, want := range linkSteps(run.series) {
		forward, _ := run.last().PairHistory(pair[0], pair[1], Query{})
		backward, _ := run.last().PairHistory(pair[1], pair[0], Query{})
		steps := 0
		for _, r := range forward.Linked {
			steps += int(r.Last-r.First) + 1
		}
		if !slices.Equal(forward.Weights, want) || steps != len(want) || !slices.Equal(forward.Linked, backward.Reverse) {
			t.Fatalf("%v: got %+v, want %v", pair, forward, want)
		}
	}
}

func TestWhatAKindCannotMeanIsRefused(t *testing.T) {
	t.Parallel()
	directed, plain := runDirected(t).last(), NewView(DefaultSettings())
	top := func(v *View, node string, direction TopDirection) error {
		_, err := v.Top(TopQuery{Kind: TopNew, Limit: 1, Node: node, Direction: direction})
		return err
	}
	_, _, mismatch := new(Writer).Step(t.Context(), directed, written(t, "a-b"), StepOptions{})
	_, both := SettingsRequest{Directed: new(true), Bipartite: new(true)}.Resolve()
	for want, errs := range map[string][]error{
		"invalid_direction": {top(directed, "n1", "up"), top(directed, "", Incoming), top(plain, "n1", Outgoing)},
		"kind_mismatch":     {mismatch},
		"invalid_setting":   {both},
	} {
		for _, err := range errs {
			if refusal, ok := errors.AsType[*fault.Error](err); !ok || refusal.Code != want {
				t.Errorf("got %v, want %s", err, want)
			}
		}
	}
}
