package forecast

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

// replayed adds stored steps to a view, with the state of the last one only.
func replayed(tb testing.TB, from *View, series []*graph.Snapshot, outcomes []*Outcome) *View {
	tb.Helper()
	r := from.Replay()
	for i := from.Step(); i < len(outcomes); i++ {
		outcome := *outcomes[i]
		if i < len(outcomes)-1 {
			outcome.State = nil
		}
		if err := r.Add(series[i], &outcome); err != nil {
			tb.Fatal(err)
		}
	}
	v, err := r.View()
	if err != nil {
		tb.Fatal(err)
	}
	return v
}

func checkpointOf(tb testing.TB, v *View) []byte {
	tb.Helper()
	var out bytes.Buffer
	if err := v.WriteCheckpoint(&out); err != nil || int64(out.Len()) > v.CheckpointBytes() {
		tb.Fatalf("the checkpoint takes %d bytes, of %d expected; the error is %v", out.Len(), v.CheckpointBytes(), err)
	}
	return out.Bytes()
}

func restored(tb testing.TB, checkpoint []byte, settings Settings) *View {
	tb.Helper()
	v, err := ReadCheckpoint(bytes.NewReader(checkpoint), settings)
	if err != nil {
		tb.Fatal(err)
	}
	return v
}

// stepAfterRestart steps a view with a new writer, which is given the stored states.
func stepAfterRestart(tb testing.TB, v *View, snapshot *graph.Snapshot, stored []*Outcome) *Outcome {
	tb.Helper()
	options := StepOptions{TriangleBytes: math.MaxInt64, StoredState: func(step int) ([]byte, error) { return stored[step-1].State, nil }}
	outcome, _, err := new(Writer).Step(tb.Context(), v, snapshot, options)
	if err != nil {
		tb.Fatal(err)
	}
	return outcome
}

func settingsOf(name ModelName, kind graph.Kind) Settings {
	s := DefaultSettings()
	s.Model, s.Directed, s.Weighted, s.Bipartite = name, kind.Directed, kind.Weighted, kind.Bipartite
	return s
}

func TestReplaysAndCheckpointsGiveTheSameAnswersAndLaterSteps(t *testing.T) {
	t.Parallel()
	kept := DefaultSettings()
	kept.KeepNodes, kept.Fit = true, FitPaper
	for name, settings := range map[string]Settings{
		"closed form":        DefaultSettings(),
		"kept nodes":         kept,
		"adaptive":           settingsOf(Adaptive, graph.Kind{}),
		"directed, weighted": settingsOf(Adaptive, graph.Kind{Directed: true, Weighted: true}),
		"bipartite":          settingsOf(ClosedForm, graph.Kind{Bipartite: true, Weighted: true}),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const steps = 8
			series := slices.Collect(simulate.Series(simulate.Config{
				Nodes: 50, FirstNodes: 35, Steps: steps + 1, Seed: 1, Omega1: 0.8, Absence: 0.1, Noise: 0.5, Kind: settings.Kind(), Reciprocity: 0.5,
			}))
			live, outcomes := stepThrough(t, settings, series[:steps])
			want, wantNext := answersOf(t, live), stepAfterRestart(t, live, series[steps], outcomes)
			halfway := replayed(t, NewView(settings), series, outcomes[:3])
			wantHalfway := answersOf(t, halfway)
			for way, v := range map[string]*View{
				"replayed":               replayed(t, NewView(settings), series, outcomes),
				"replayed from halfway":  replayed(t, halfway, series, outcomes),
				"restored":               restored(t, checkpointOf(t, live), settings),
				"restored and replayed":  replayed(t, restored(t, checkpointOf(t, halfway), settings), series, outcomes),
				"restored with no steps": replayed(t, restored(t, checkpointOf(t, NewView(settings)), settings), series, outcomes),
			} {
				if !reflect.DeepEqual(answersOf(t, v), want) || !reflect.DeepEqual(v.recent, live.recent) || v.baseline != live.baseline {
					t.Errorf("%s, the view answers otherwise", way)
				}
				if !reflect.DeepEqual(stepAfterRestart(t, v, series[steps], outcomes), wantNext) {
					t.Errorf("%s, the next step differs", way)
				}
			}
			if !reflect.DeepEqual(answersOf(t, halfway), wantHalfway) {
				t.Error("a replay changed the view that it started from")
			}
		})
	}
}

type viewAnswers struct {
	report   *Report
	results  [2][]Result
	rankings [3]Ranking
}

func answersOf(t *testing.T, v *View) viewAnswers {
	t.Helper()
	all, errs := viewAnswers{report: v.Report()}, make([]error, 5)
	for i, horizon := range []int{1, 4} {
		all.results[i], errs[i] = v.ForecastAll(pairsOf(v.names.ids), Query{Horizon: horizon})
	}
	for i, kind := range []TopKind{TopNew, TopReturning, TopEnding} {
		all.rankings[i], errs[2+i] = v.Top(TopQuery{Kind: kind, Limit: 20})
	}
	if slices.ContainsFunc(errs, func(err error) bool { return err != nil }) {
		t.Fatal(errs)
	}
	return all
}

// The fixture is four simulated steps. If this fails, the layout has changed, and
// needs a new version in package format and a new fixture.
func TestAStoredCheckpointKeepsItsMeaning(t *testing.T) {
	t.Parallel()
	stored, err := os.ReadFile("testdata/checkpoint-1")
	if err != nil {
		t.Fatal(err)
	}
	v := restored(t, stored, settingsOf(ClosedForm, graph.Kind{Bipartite: true, Weighted: true}))
	a, err := v.Forecast("n1", "n2", Query{})
	if err != nil || v.Step() != 4 || v.history.EverLinked() != 13 || math.Abs(a.Probability-0.047896071293) > 1e-9 || a.Weight == nil {
		t.Errorf("step %d has %d ever-linked pairs, and answers %+v and %v", v.Step(), v.history.EverLinked(), a, err)
	}
}

func TestAnUnsuitableCheckpointIsRefused(t *testing.T) {
	t.Parallel()
	v, _ := stepThrough(t, DefaultSettings(), smallSeries())
	good, other := checkpointOf(t, v), DefaultSettings()
	other.EWMABeta = 0.5
	if _, err := ReadCheckpoint(bytes.NewReader(good), other); err == nil {
		t.Error("a checkpoint of other settings was read")
	}
	for at := 0; at < len(good); at += 1 + at/2 {
		flipped := slices.Clone(good)
		flipped[len(good)-1-at] ^= 1
		for _, damaged := range [][]byte{good[:at], good[:len(good)-1-at], flipped} {
			if _, err := ReadCheckpoint(bytes.NewReader(damaged), DefaultSettings()); err == nil {
				t.Fatalf("damage %d bytes from an end went unnoticed", at)
			}
		}
	}
}

// withNewIDs gives every step ids that no other has. They keep their order.
func withNewIDs(series []*graph.Snapshot) []*graph.Snapshot {
	for step, s := range series {
		for i, id := range s.Nodes {
			s.Nodes[i] = fmt.Sprint(step, "-", id)
			s.Embedding.Nodes[i].ID = s.Nodes[i]
		}
	}
	return series
}

// madeUpOutcomes take each snapshot's own embedding, and the simulator's default parameters as their fit.
func madeUpOutcomes(series []*graph.Snapshot) (outcomes []*Outcome) {
	fit := &engine.Fit{Parameters: engine.Parameters{Omega1: 0.97, Omega2: 0.7, Lambda: 2.2}}
	for _, s := range series {
		outcomes = append(outcomes, &Outcome{Embedding: s.Embedding, Report: Report{Fit: fit}})
	}
	return outcomes
}

func TestAWriterRebuiltAfterStepsOfNewIDsLearnsTheSame(t *testing.T) {
	t.Parallel()
	series := slices.Collect(simulate.Series(simulate.Config{Nodes: 40, Steps: 7, Seed: 1, Omega1: 0.8}))
	withNewIDs(series[:3])
	series[2].Edges = series[2].Edges[:3] // a lull
	settings := settingsOf(Adaptive, graph.Kind{})
	_, outcomes := stepThrough(t, settings, series)
	for _, step := range []int{4, 6} {
		if got := stepAfterRestart(t, replayed(t, NewView(settings), series, outcomes[:step]), series[step], outcomes); !reflect.DeepEqual(got, outcomes[step]) {
			t.Errorf("step %d differs after a restart", step+1)
		}
	}
}

// Copying state at every step is what makes a replay quadratic, so this counts
// the bytes allocated. That count is the process's, so the test runs alone.
func TestRecoveryAllocatesInProportionToTheSteps(t *testing.T) {
	allocated := func(series []*graph.Snapshot) float64 {
		outcomes := madeUpOutcomes(series[:len(series)-1])
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		stepAfterRestart(t, replayed(t, NewView(DefaultSettings()), series, outcomes), series[len(series)-1], outcomes)
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	for name, series := range map[string][]*graph.Snapshot{
		"the same ids": slices.Collect(simulate.Series(simulate.Config{Nodes: 30, Steps: 2000, Seed: 1})),
		"new ids":      withNewIDs(slices.Collect(simulate.Series(simulate.Config{Nodes: 200, Steps: 250, Seed: 1}))),
	} {
		if growth := allocated(series) / allocated(series[:len(series)/10]); growth > 12 {
			t.Errorf("%s: ten times the steps allocate %.1f times as much", name, growth)
		}
	}
}
