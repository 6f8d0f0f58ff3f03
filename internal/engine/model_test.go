package engine

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

var firstPair = graph.Edge{U: 0, V: 1}

// twoNodes is a history of two nodes that keep their places and link at the given steps.
func twoNodes(p Parameters, steps int, links ...int) *History {
	h := NewHistory(Settings{Beta: 0.3, Smoothing: 0.25, Pinned: &p})
	for step := 1; step <= steps; step++ {
		f := Frame{Nodes: []int32{0, 1}, Positions: []Position{{0.5, 1}, {0.2, 2}}, Temperature: 0.5}
		if len(links) > 0 && links[0] == step {
			f.Edges, links = []graph.Edge{firstPair}, links[1:]
		}
		h = h.Extend(f, nil)
	}
	return h
}

func TestPapersWorkedValues(t *testing.T) {
	t.Parallel()
	requireNear(t, "Φ", twoNodes(Parameters{0.9, 0.5, 2}, 10, 2, 3, 5, 8).Terms(firstPair).Phi, 0.11, 0, 0.005)
	requireNear(t, "memory horizon", Parameters{Lambda: 2.2}.MemoryHorizon(), 8, 0, 0.2)

	p := Parameters{0.8, 0.6, 2}
	q := plainPred(1/(1+math.Exp(0.7)), p)
	for _, steps := range []int{1, 2, 25} {
		want := p.Omega2 + (1-p.Omega2)*math.Pow(1-q, float64(steps-1))
		requireNear(t, "C", 1-twoNodes(p, steps).Terms(firstPair).OneMinusC, want, 1e-12, 0)
	}
}

func TestBranchFollowsHistoryNotAnUnderflowedPhi(t *testing.T) {
	t.Parallel()
	p := Parameters{0.9, 0.5, MaxLambda}
	terms := twoNodes(p, 600, 1).Terms(firstPair)
	if terms.Class != Lapsed {
		t.Fatalf("class = %v, want lapsed", terms.Class)
	}
	requireNear(t, "P", p.Probability(terms), plainPred(1/(1+math.Exp(1.4)), p), 1e-12, 0)
}

func TestNodesNeverTogetherGetATypicalAngle(t *testing.T) {
	t.Parallel()
	h := NewHistory(predictive).
		Extend(Frame{Nodes: []int32{0}, Positions: []Position{{0.5, 1}}, Temperature: 0.5}, nil).
		Extend(Frame{Nodes: []int32{1}, Positions: []Position{{0.2, 1}}, Temperature: 0.5}, nil)
	terms := h.Terms(firstPair)
	if !terms.NeverTogether || terms.OneMinusC != 0 {
		t.Fatalf("terms = %+v, want never together and C = 1", terms)
	}
	requireNear(t, "g", terms.PGeom(), 1/(1+math.Exp(0.7)*math.Pi/2), 1e-12, 0)
}

func TestFitsAreSmoothedAfterTheFirst(t *testing.T) {
	t.Parallel()
	h := NewHistory(predictive)
	for _, step := range []struct {
		fit  *Parameters
		want Parameters
	}{
		{nil, prior},
		{&Parameters{0.5, 0.25, 4}, Parameters{0.5, 0.25, 4}},
		{nil, Parameters{0.5, 0.25, 4}},
		{&Parameters{0.75, 0.5, 8}, Parameters{0.5625, 0.3125, 5}},
	} {
		if h = h.Extend(Frame{Temperature: 1}, step.fit); h.Parameters() != step.want {
			t.Fatalf("step %d serves %v, want %v", h.Step(), h.Parameters(), step.want)
		}
	}
}

// The golden case comes from an independent implementation that walks every possible future.
func TestGoldenCase(t *testing.T) {
	t.Parallel()
	var golden struct {
		Settings  struct{ Parameters Parameters }
		Snapshots []struct {
			Nodes     []string
			Edges     [][2]string
			Embedding *graph.Embedding
		}
		Forecasts []struct {
			Pair        [2]string
			Probability float64
			Horizon4    [2]float64 `json:"horizon_4"`
		}
	}
	data, err := os.ReadFile("testdata/golden.json")
	if err == nil {
		err = json.Unmarshal(data, &golden)
	}
	if err != nil || len(golden.Forecasts) == 0 {
		t.Fatalf("reading the golden case: %v", err)
	}
	n, h := numbering{}, NewHistory(Settings{Beta: 0.3, Smoothing: 0.25, Pinned: &golden.Settings.Parameters})
	for _, s := range golden.Snapshots {
		f := n.frame(&graph.Snapshot{Nodes: s.Nodes, Embedding: s.Embedding})
		for _, e := range s.Edges {
			f.Edges = append(f.Edges, graph.NewEdge(n[e[0]], n[e[1]]))
		}
		slices.SortFunc(f.Edges, graph.Edge.Compare)
		h = h.Extend(f, nil)
	}
	for _, want := range golden.Forecasts {
		pair, name := graph.NewEdge(n[want.Pair[0]], n[want.Pair[1]]), fmt.Sprint(want.Pair)
		ahead := h.Ahead(pair, 4)
		requireNear(t, name, h.Parameters().Probability(h.Terms(pair)), want.Probability, 1e-9, 0)
		requireNear(t, name+" at 1", ahead[0].At, want.Probability, 1e-9, 0)
		requireNear(t, name+" at 4", ahead[3].At, want.Horizon4[0], 1e-9, 1e-13)
		requireNear(t, name+" within 4", ahead[3].Within, want.Horizon4[1], 1e-9, 1e-13)
	}
}

func TestBaselineForecastsEachClassesRecentRate(t *testing.T) {
	t.Parallel()
	b := Baseline{}.After(Counts{Linked: {100, 90}}).After(Counts{Linked: {10, 5}})
	p := (0.7*90 + 5 + 0.5) / (0.7*100 + 10 + 1)
	requireNear(t, "linked", b.Probability(Linked), p, 1e-12, 0)
	requireNear(t, "loss", b.LogLoss(Counts{Linked: {3, 2}, Lapsed: {1, 1}}), -2*math.Log(p)-math.Log(1-p)+math.Ln2, 1e-12, 0)
}

func TestReplayMatchesThePlainModel(t *testing.T) {
	t.Parallel()
	for name, settings := range allSettings {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			frames := roughSeries(1, 40, 30)
			var plain *plainNetwork
			h := run(t, settings, frames, exact, besidePlain(settings, frames, func(n *plainNetwork, _ Frame, _ *Result) { plain = n })).History
			for pair, state := range plain.pairs {
				want := state.served().probability(h.Parameters(), h.Step())
				requireNear(t, fmt.Sprint("P of ", pair), h.Parameters().Probability(h.Terms(pair)), want, 1e-6, 1e-13)
			}
		})
	}
}

func TestScoreAndFitMatchThePlainModel(t *testing.T) {
	t.Parallel()
	for name, settings := range allSettings {
		for mode, options := range map[string]Options{"triangle": exact, "replayed": sampled} {
			t.Run(name+"/"+mode, func(t *testing.T) {
				t.Parallel()
				frames := roughSeries(2, 50, 25)
				run(t, settings, frames, options, besidePlain(settings, frames, func(plain *plainNetwork, f Frame, r *Result) {
					if r.Transition != nil {
						requireMatchesPlain(t, plain, f, r)
					}
				}))
			})
		}
	}
}

// With over 724 nodes far pairs are summed and not binned, and rows span several chunks.
func TestScoreAndFitMatchThePlainModelWithFarPairs(t *testing.T) {
	t.Parallel()
	settings := allSettings["paper"]
	frames := simulated(simulate.Config{Nodes: 1100, FirstNodes: 1050, Steps: 4, Seed: 3, Absence: 0.02, Noise: 1})
	run(t, settings, frames, exact, besidePlain(settings, frames, func(plain *plainNetwork, f Frame, r *Result) {
		if r.History.Step() == len(frames) {
			requireMatchesPlain(t, plain, f, r)
		}
	}))
}

func requireMatchesPlain(t *testing.T, plain *plainNetwork, f Frame, r *Result) {
	t.Helper()
	served := plain.transition(f, false)
	at := fmt.Sprintf("step %d: ", r.History.Step())
	requireNear(t, at+"eligible pairs", float64(r.Transition.Counts.Total().Pairs), float64(len(served.terms)), 0, 0)
	requireNear(t, at+"log loss", logLoss(r.Transition), -served.logLikelihood(r.Transition.Parameters), 2e-4, 0.01)
	if (r.Fit == nil) != (plain.settings.Pinned != nil) {
		t.Fatalf("%sfit = %v with pinned parameters %v", at, r.Fit, plain.settings.Pinned)
	}
	if r.Fit != nil {
		want := plain.transition(f, plain.settings.PaperFit).logLikelihood(r.Fit.Parameters)
		requireNear(t, at+"log-likelihood", r.Fit.LogLikelihood, want, 2e-4, 0.01)
	}
}
