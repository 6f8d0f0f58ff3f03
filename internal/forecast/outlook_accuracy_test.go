package forecast

import (
	"math/rand/v2"
	"path"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/testenv"
)

// outlookScore is how one model's outlook fared.
type outlookScore struct {
	totals, held   int
	loss, rateLoss float64 // of probability_active, and of the recent rate by "active last step or not"
	rates          [2]struct{ nodes, active float64 }
}

// add checks the forecasts of a view that knows the next step. Until counts is set it only learns the rates.
func (s *outlookScore) add(t *testing.T, v *View, model ModelName, counts bool) {
	t.Helper()
	o := mustOutlook(t, v, model)
	for q, total := range o.Totals {
		came := float64(o.Outcome[q])
		if counts && (total.Expected > 0 || came > 0) { // the others are sure, such as that no link ends if there is none
			s.totals++
			if total.Low <= came && came <= total.High {
				s.held++
			}
		}
	}
	before := s.rates
	for i := range s.rates {
		s.rates[i].nodes, s.rates[i].active = 0.7*before[i].nodes, 0.7*before[i].active
	}
	for _, n := range allNodes(t, v, "", model) {
		group, active := min(n.Degree, 1), min(n.Outcome.Links, 1)
		s.rates[group].nodes++
		s.rates[group].active += float64(active)
		if counts {
			s.loss += engine.LogLoss(n.ProbabilityActive, active == 1)
			s.rateLoss += engine.LogLoss((before[group].active+0.5)/(before[group].nodes+1), active == 1)
		}
	}
}

// The figures of docs/outlook.md are the ranges of what this test and the next one log in their long forms.
func TestAccuracyOfTheOutlook(t *testing.T) {
	t.Parallel()
	testenv.SkipUnlessAccuracy(t)
	var totals, held atomic.Int64
	t.Cleanup(func() {
		if totals.Load() == 0 { // the series were skipped
			return
		}
		share := float64(held.Load()) / float64(totals.Load())
		t.Logf("in all, the intervals held %.3f of %d totals", share, totals.Load())
		if share < 0.7 || share > 0.9 {
			t.Error("want 0.7 to 0.9")
		}
	})
	for _, p := range allPublicSeries {
		t.Run(path.Base(p.file), func(t *testing.T) {
			t.Parallel()
			if !p.quick {
				testenv.SkipUnlessLong(t)
			}
			series, settings := p.read(t)
			var writer Writer
			_, v := mustStep(t, &writer, NewView(settings), series[0])
			scores := make([]outlookScore, len(ModelNames()))
			for _, snapshot := range series[1:] {
				_, next := mustStep(t, &writer, v, snapshot)
				for i, model := range ModelNames() {
					scores[i].add(t, v.WithOutcomes(next), model, next.Step() >= FirstFairStep)
				}
				v = next
			}
			for i, s := range scores {
				totals.Add(int64(s.totals))
				held.Add(int64(s.held))
				share, skill := float64(s.held)/float64(s.totals), 1-s.loss/s.rateLoss
				t.Logf("%s: the intervals held %.3f of %d totals, and probability_active has a skill of %.3f", ModelNames()[i], share, s.totals, skill)
				if share < 0.7 || share > 0.95 || skill <= 0 { // a short series may stray
					t.Error("want 0.7 to 0.95, and a skill above 0")
				}
			}
		})
	}
}

func TestAccuracyOfUnexpectedLinks(t *testing.T) {
	t.Parallel()
	testenv.SkipUnlessAccuracy(t)
	series, settings := publicSeries{file: "series/as-weekly.txt.gz"}.read(t)
	weeks := []int{8}
	if testenv.Long() {
		weeks = []int{8, 20, 32, 44, 56}
	}
	var writer Writer
	v := NewView(settings)
	for _, week := range weeks {
		for v.Step() < week-1 {
			_, v = mustStep(t, &writer, v, series[v.Step()])
		}
		snapshot, planted := withPlantedLinks(t, v, series[week-1], 20)
		_, next := mustStep(t, &writer, v, snapshot)
		for _, model := range ModelNames() {
			least, err := v.WithOutcomes(next).Unexpected(UnexpectedQuery{Change: Appeared, Limit: 30, Model: model})
			found := 0
			for _, r := range least.Results(0, least.Len()) {
				if planted[[2]string{r.Answer.Source, r.Answer.Target}] {
					found++
				}
			}
			t.Logf("week %d, %s: %d of the planted links are among the 30 least expected of %d", week, model, found, least.Total)
			if err != nil || found < 15 {
				t.Errorf("want 15: %v", err)
			}
		}
	}
}

// withPlantedLinks adds links between random nodes of a snapshot that v knows, and returns them both ways round.
func withPlantedLinks(t *testing.T, v *View, s *graph.Snapshot, links int) (*graph.Snapshot, map[[2]string]bool) {
	t.Helper()
	rng, arcs, planted := rand.New(rand.NewPCG(1, uint64(v.Step()))), slices.Collect(s.Arcs()), map[[2]string]bool{}
	for len(planted) < 2*links {
		a, b := rng.Int32N(int32(len(s.Nodes))), rng.Int32N(int32(len(s.Nodes)))
		source, target := s.Nodes[a], s.Nodes[b]
		if _, err := v.pair(source, target); err == nil && !slices.Contains(s.Edges, graph.NewEdge(a, b)) {
			arcs = append(arcs, graph.Arc{Source: a, Target: b, Weight: 1})
			planted[[2]string{source, target}], planted[[2]string{target, source}] = true, true
		}
	}
	changed, _, err := graph.NewSnapshot(s.Kind, s.Nodes, arcs)
	if err != nil {
		t.Fatal(err)
	}
	return changed, planted
}
