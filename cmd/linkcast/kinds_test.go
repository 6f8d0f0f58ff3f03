package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/backtest"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/mrr"
	"github.com/linkcast/linkcast/internal/testenv"
)

// kindsResult is what these tests read of a backtest's JSON.
type kindsResult struct {
	Models map[backtest.Forecaster]backtest.Performance
	Weight backtest.Weights
	ByStep []client.Report `json:"by_step"`
}

func runForJSON[T kindsResult | mrr.UTGResult](t *testing.T, args ...string) (result T) {
	t.Helper()
	var printed, messages strings.Builder
	if run(t.Context(), append(args, "--json"), &printed, &messages) != 0 {
		t.Fatal(messages.String())
	}
	if err := json.Unmarshal([]byte(printed.String()), &result); err != nil {
		t.Fatal(err)
	}
	return result
}

func TestEachSimulatedKindIsBacktestedWithItsCoordinates(t *testing.T) {
	t.Parallel()
	for _, kind := range [][]string{{"--directed", "--weighted"}, {"--bipartite", "--weighted"}} {
		var messages strings.Builder
		folder := filepath.Join(t.TempDir(), "series")
		if run(t.Context(), slices.Concat([]string{"simulate", "--nodes", "60", "--steps", "5", "--out", folder}, kind), &messages, &messages) != 0 {
			t.Fatal(messages.String())
		}
		r := runForJSON[kindsResult](t, slices.Concat([]string{"backtest", folder, "--model", "closed_form"}, kind)...)
		model := r.Models[backtest.ClosedForm]
		if r.ByStep[0].Embedding.Source != forecast.Supplied || r.Weight.Links < model.ObservedLinks || r.Weight.Coverage < 0.6 || *model.MRR <= *r.Models[backtest.Baseline].MRR {
			t.Errorf("%v: got the embedding %+v, the weights %+v and an MRR of %v", kind, r.ByStep[0].Embedding, r.Weight, *model.MRR)
		}
	}
}

func TestBenchmarkRoundsTimesUpAndKeepsSelfLoops(t *testing.T) {
	t.Parallel()
	log := "source,target,time\n"
	for hour := range 19 { // every second one is on a snapshot's bound
		log += fmt.Sprintf("ann,bo,2026-03-02T%02d:00:00Z\ncy,di,2026-03-02T%02[1]d:00:00Z\n", hour)
	}
	path := filepath.Join(t.TempDir(), "log.csv")
	if err := os.WriteFile(path, []byte(log+"bo,bo,2026-03-02T17:00:00Z\nbo,ann,2026-03-02T16:00:00Z\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	r := runForJSON[mrr.UTGResult](t, "benchmark", path, "--window", "2h")
	if r.LastValidation != 8 || r.LastTest != 9 || r.TestLinks != 3 || r.MRR[forecast.Adaptive] != (1+1+0.25)/3 {
		t.Errorf("got %+v", r)
	}
}

// The floors are 0.005 below the figures of docs/accuracy.md.
func TestAccuracyWithDirectionsAndWeights(t *testing.T) {
	t.Parallel()
	testenv.SkipUnlessAccuracy(t)
	for arguments, floor := range map[string]float64{
		"agtpa-trade.csv.gz --window year":                                           0.386,
		"agtpa-trade.csv.gz --window year --directed":                                0.349,
		"bayarea-bike-2014.csv.gz --window 7d --hold-back --from-step 27 --directed": 0.239,
	} {
		words := strings.Fields(arguments)
		r := runForJSON[kindsResult](t, slices.Concat([]string{"backtest", testenv.Data(t, "raw/"+words[0]), "--weighted", "--keep-nodes", "--mrr-forecasts", "0"}, words[1:])...)
		skill, w := r.Models[backtest.Adaptive].Skill, r.Weight
		t.Logf("%s: skill %.4f, weights %+v", arguments, skill, w)
		if skill < floor || w.MeanAbsoluteLogError > 0.92*w.BaselineError || w.Coverage < 0.75 || w.Coverage > 0.85 {
			t.Errorf("%s: want a skill of %v, and better weights than the last ones in an interval that holds 75 to 85%%", arguments, floor)
		}
	}
	r := runForJSON[mrr.UTGResult](t, "benchmark", testenv.Data(t, "raw/ml_enron.csv.gz"), "--window", "30d", "--time-unit", "s")
	t.Logf("Enron: %+v", r)
	if edgeBank := r.MRR[mrr.EdgeBank]; r.TestLinks != 971 || edgeBank < 0.155 || edgeBank > 0.159 || r.MRR[forecast.Adaptive] < 0.431 {
		t.Error("Enron: want 971 test links, EdgeBank's published 0.157, and 0.431 for the adaptive model")
	}
}
