package mrr

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/simulate"
)

func TestTiesCountHalf(t *testing.T) {
	t.Parallel()
	var m Mean
	if m.Value() != nil {
		t.Error("an empty mean has a value")
	}
	m.add(0.5, []float64{0.9, 0.5, 0.5, 0.1}, 1)
	m.add(0.5, nil, 2)
	if got := *m.Value(); math.Abs(got-(1.0/3+2)/3) > 1e-15 {
		t.Errorf("got %v", got)
	}
}

// rankByHand ranks each link against every node for which the view answers above 0.
func rankByHand(v *forecast.View, next *graph.Snapshot) float64 {
	linked := map[[2]string]bool{}
	for a := range next.Arcs() {
		linked[[2]string{next.Nodes[a.Source], next.Nodes[a.Target]}] = true
		if !next.Kind.Directed && !next.Kind.Bipartite {
			linked[[2]string{next.Nodes[a.Target], next.Nodes[a.Source]}] = true
		}
	}
	var sum, links float64
	for pair := range linked {
		own, err := v.Forecast(pair[0], pair[1], forecast.Query{})
		if err != nil {
			continue
		}
		rank := 1.0
		for _, id := range next.Nodes {
			if other, _ := v.Forecast(pair[0], id, forecast.Query{}); !linked[[2]string{pair[0], id}] && other.Probability > 0 {
				rank += float64(1+cmp.Compare(other.Probability, own.Probability)) / 2
			}
		}
		sum, links = sum+1/rank, links+1
	}
	return sum / links
}

func TestAStepsLinksAreRankedAsByHand(t *testing.T) {
	t.Parallel()
	for _, kind := range []graph.Kind{{}, {Directed: true}, {Bipartite: true}} {
		series := slices.Collect(simulate.Series(simulate.Config{Nodes: 120, FirstNodes: 90, Steps: 4, Seed: 1, Omega1: 0.6, Absence: 0.1, Kind: kind}))
		settings := forecast.DefaultSettings()
		settings.Directed, settings.Bipartite = kind.Directed, kind.Bipartite
		view := forecast.NewView(settings)
		for _, s := range series[:3] {
			var err error
			_, view, err = new(forecast.Writer).Step(t.Context(), view, s, forecast.StepOptions{TriangleBytes: math.MaxInt64})
			if err != nil {
				t.Fatal(err)
			}
		}
		var all, sampled Tally
		all.AddStep(view, series[3], math.MaxInt)
		sampled.AddStep(view, series[3], 25*120)
		want := rankByHand(view, series[3])
		if got := *all.Of(forecast.ClosedForm); all.Sampled || math.Abs(got-want) > 1e-9 || got <= *all.Of(forecast.Baseline) {
			t.Errorf("%v: got %v, want %v and above the baseline's %v", kind, got, want, *all.Of(forecast.Baseline))
		}
		if got := *sampled.Of(forecast.ClosedForm); !sampled.Sampled || math.Abs(got-want) > 0.1 {
			t.Errorf("%v: a sample gave %v, want about %v", kind, got, want)
		}
	}
}

func TestTheUTGProtocolOnALogThatCanBeWorkedByHand(t *testing.T) {
	t.Parallel()
	u := UTG{Settings: forecast.DefaultSettings(), TriangleBytes: math.MaxInt64}
	u.Settings.Directed, u.Settings.KeepNodes = true, true
	for i := range 6 {
		u.Nodes = append(u.Nodes, strconv.Itoa(i))
	}
	for window := range 11 {
		u.Events = append(u.Events, graphio.Event{Source: 0, Target: 1, Window: window}, graphio.Event{Source: 2, Target: 3, Window: window})
	}
	// The test has both steady links, one of them twice, a self-loop, and a link to an unseen node.
	u.Events = append(u.Events, graphio.Event{Source: 0, Target: 1, Window: 10}, graphio.Event{Source: 1, Target: 1, Window: 10}, graphio.Event{Source: 3, Target: 4, Window: 10})
	got, err := u.Run(t.Context())
	if err != nil || got.LastTraining != 7 || got.LastValidation != 9 || got.TestLinks != 4 {
		t.Fatalf("got %+v and %v", got, err)
	}
	// Those two score 0. For EdgeBank they tie with all five negatives. For the model, three known nodes rank above them, and two tie.
	for model, want := range map[forecast.ModelName]float64{EdgeBank: (2 + 2/3.5) / 4, forecast.ClosedForm: (2 + 2/5.0) / 4} {
		if math.Abs(got.MRR[model]-want) > 1e-12 {
			t.Errorf("%s: got %v, want %v", model, got.MRR[model], want)
		}
	}
	u.Events = u.Events[:14]
	if _, err := u.Run(t.Context()); err == nil {
		t.Error("seven snapshots were enough")
	}
}
