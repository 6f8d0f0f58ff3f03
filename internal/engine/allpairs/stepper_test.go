package allpairs

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

func TestTriangleMatchesReplay(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3) {
		settings := enginetest.AllSettings[[]string{"predictive", "paper", "snapshot"}[seed%3]]
		var stepper Stepper
		h, evicted := engine.NewHistory(settings), false
		for _, f := range enginetest.RoughSeries(seed, 45, 40) {
			h = mustStep(t, &stepper, h, f, exact).History
			evicted = evicted || len(stepper.served.rows) < h.Nodes()
			requireTriangleMatches(t, stepper.served, h, h.Served(), f)
			if stepper.paper != nil {
				requireTriangleMatches(t, stepper.paper, h, h.Paper(), f)
			}
			if lists := stepper.Bytes() - TriangleBytes(h, nil); lists < 4*int64(len(f.Edges)) || lists > ListBytes(h.EverLinked()) {
				t.Fatalf("the stepper holds %d bytes besides the triangles, for %d links and %d ever-linked pairs", lists, len(f.Edges), h.EverLinked())
			}
		}
		if !evicted {
			t.Errorf("seed %d: no node was evicted, so that path went untested", seed)
		}
	}
}

func requireTriangleMatches(t *testing.T, tri *triangle, h *engine.History, r *engine.Recurrence, f engine.Frame) {
	t.Helper()
	enginetest.EachPair(f, func(pair graph.Edge, _, _ engine.Position, _ bool) {
		if h.Link(pair) != nil {
			return
		}
		a, b := tri.residency.Slot(pair.U), tri.residency.Slot(pair.V)
		row, column := tri.rows[max(a, b)], min(a, b)
		want := r.Replay(pair, h.Step())
		enginetest.RequireNear(t, "odds", float64(row.odds[column]), want.Odds(), 2e-3, 0)
		enginetest.RequireNear(t, "1 − C", float64(row.oneMinusC[column]), want.OneMinusC, 2e-3, 1e-9)
	})
}

// outcome is the part of a result that is stored, and so must never depend on how the stepper got there.
func outcome(r *Result) string {
	return fmt.Sprint(r.Fit, r.Transition.Cells, r.Transition.Counts, r.Shortlist)
}

func TestRebuiltStepperGivesTheSameBits(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"predictive", "paper", "bipartite"} {
		frames := enginetest.Suited(enginetest.AllSettings[name], enginetest.RoughSeries(8, 60, 40))
		var lagging Stepper
		run(t, enginetest.AllSettings[name], frames, exact, func(before *engine.History, want *Result) {
			step := before.Step()
			if step%5 != 3 {
				return
			}
			mustStep(t, &lagging, before, frames[step], exact) // catches up over several steps
			if step == 13 {
				mustStep(t, &lagging, before, frames[step-1], exact) // goes down a path that is taken back
			}
			for _, stepper := range []*Stepper{new(Stepper), &lagging} {
				if got := mustStep(t, stepper, before, frames[step], exact); outcome(got) != outcome(want) {
					t.Fatalf("%s: step %d differs after a rebuild", name, step+1)
				}
			}
			if err := lagging.catchUp(t.Context(), want.History, nil, exact); err != nil {
				t.Fatal(err)
			}
		})
	}
}

// Rows here span several chunks, and most are evicted on the way.
func TestRebuildOfALargeChangingNetworkGivesTheSameBits(t *testing.T) {
	t.Parallel()
	frames := enginetest.Simulated(simulate.Config{Nodes: 1500, FirstNodes: 1300, Steps: 22, Seed: 6, MeanDegree: 3, Absence: 0.01, Noise: 1})
	for i := 8; i < len(frames); i++ {
		f := &frames[i]
		n, _ := slices.BinarySearch(f.Nodes, 300)
		f.Nodes, f.Positions = f.Nodes[n:], f.Positions[n:]
		f.Edges = slices.DeleteFunc(f.Edges, func(e graph.Edge) bool { return e.U < 300 })
	}
	var before *engine.History
	want := run(t, enginetest.AllSettings["pinned"], frames, exact, func(h *engine.History, _ *Result) { before = h })
	if before.Residency().Slot(0) >= 0 {
		t.Fatal("no node was evicted")
	}
	if got := mustStep(t, new(Stepper), before, frames[len(frames)-1], exact); outcome(got) != outcome(want) {
		t.Fatal("the last step differs after a rebuild")
	}
}

func TestAStoredFitIsReused(t *testing.T) {
	t.Parallel()
	frames := enginetest.RoughSeries(3, 30, 4)
	before := run(t, enginetest.Predictive, frames[:3], exact, nil).History
	for _, stored := range []*engine.Fit{nil, {Parameters: engine.Parameters{Omega1: 0.5, Omega2: 0.25, Lambda: 4}}} {
		r := mustStep(t, new(Stepper), before, frames[3], Options{ReuseFit: true, Fit: stored})
		if r.Fit != stored || (r.History.Parameters() == before.Parameters()) != (stored == nil) {
			t.Errorf("with the fit %v, the step has %v and serves %v", stored, r.Fit, r.History.Parameters())
		}
	}
}

func TestResultsDoNotDependOnTheNumberOfCores(t *testing.T) {
	frames := enginetest.Simulated(simulate.Config{Nodes: 1100, FirstNodes: 1050, Steps: 3, Seed: 2, Absence: 0.02, Noise: 1})
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, options := range []Options{exact, sampled} {
		runtime.GOMAXPROCS(1)
		want := outcome(run(t, enginetest.Predictive, frames, options, nil))
		runtime.GOMAXPROCS(5)
		if outcome(run(t, enginetest.Predictive, frames, options, nil)) != want {
			t.Errorf("one core and five disagree with %+v", options)
		}
	}
}

func TestDepartedNodesLeaveTheTriangle(t *testing.T) {
	t.Parallel()
	const window, steps = 40, 60
	h := engine.NewHistory(enginetest.Predictive)
	for step := range int32(steps) { // two nodes come and two go at every step
		f := engine.Frame{Temperature: 1, Positions: make([]engine.Position, window)}
		for i := range int32(window) {
			f.Nodes = append(f.Nodes, 2*step+i)
		}
		h = h.Extend(f, nil)
	}
	if got, most := TriangleBytes(h, nil), triangleBytes(window*3/2); got > most {
		t.Fatalf("%d nodes seen take %d bytes, want at most %d", h.Nodes(), got, most)
	}
}

func TestStepperCrossesTheMemoryLineBothWays(t *testing.T) {
	t.Parallel()
	frames := enginetest.RoughSeries(12, 80, 30)
	for i := 15; i < len(frames); i++ { // the network shrinks to its first 20 nodes
		f := &frames[i]
		n, _ := slices.BinarySearch(f.Nodes, 20)
		f.Nodes, f.Positions = f.Nodes[:n], f.Positions[:n]
		f.Edges = slices.DeleteFunc(f.Edges, func(e graph.Edge) bool { return e.V >= 20 })
	}
	var modes []bool
	settings, budget := enginetest.AllSettings["pinned"], Options{TriangleBytes: triangleBytes(45)}
	run(t, settings, frames, budget, besidePlain(settings, frames, func(plain *enginetest.PlainNetwork, f engine.Frame, r *Result) {
		modes = append(modes, r.Sampled)
		if r.Transition != nil {
			requireMatchesPlain(t, plain, f, r)
		}
	}))
	if got := slices.Compact(modes); !slices.Equal(got, []bool{false, true, false}) {
		t.Fatalf("sampled = %v, want exact, then sampled, then exact", got)
	}
}

func TestSampledScoreIsWithinItsStatedError(t *testing.T) {
	t.Parallel()
	frames := enginetest.Simulated(simulate.Config{Nodes: 2000, FirstNodes: 1900, Steps: 5, Seed: 4, Absence: 0.02, Noise: 1})
	requireSampleMatches(t, enginetest.Predictive, frames)
	requireSampleMatches(t, enginetest.AllSettings["bipartite"], enginetest.TwoSided(frames))
}

func requireSampleMatches(t *testing.T, settings engine.Settings, frames []engine.Frame) {
	t.Helper()
	before := run(t, settings, frames[:4], exact, nil).History
	want, got := mustStep(t, new(Stepper), before, frames[4], exact), mustStep(t, new(Stepper), before, frames[4], sampled)
	loss := logLoss(want.Transition)
	if e := got.Transition.LossError; !got.Sampled || e <= 0 || e > loss/1000 {
		t.Fatalf("sampled = %v with an error of %v in %v", got.Sampled, e, loss)
	}
	enginetest.RequireNear(t, "log loss", logLoss(got.Transition), loss, 0, 4*got.Transition.LossError)
	enginetest.RequireNear(t, "eligible pairs", float64(got.Fit.Pairs), float64(want.Fit.Pairs), 1e-3, 0)
	enginetest.RequireNear(t, "ω1", got.Fit.Omega1, want.Fit.Omega1, 0, 1e-3)
	enginetest.RequireNear(t, "ω2", got.Fit.Omega2, want.Fit.Omega2, 0, 0.01)
	if r := recall(got, want, 1000); r < 0.98 {
		t.Errorf("the sampled shortlist has %.3f of the exact one", r)
	}
}

// recall is the share of the first n pairs of want's shortlist that got's has.
func recall(got, want *Result, n int) float64 {
	found := 0
	for _, pair := range want.Shortlist[:n] {
		if slices.Contains(got.Shortlist, pair) {
			found++
		}
	}
	return float64(found) / float64(n)
}

func TestShortlistHoldsTheLikeliestNewLinks(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"predictive", "bipartite"} {
		frames := enginetest.Suited(enginetest.AllSettings[name], enginetest.RoughSeries(13, 300, 8))
		for _, options := range []Options{exact, sampled} {
			r := run(t, enginetest.AllSettings[name], frames, options, nil)
			if i := slices.IndexFunc(r.Shortlist, func(pair graph.Edge) bool { return !r.History.CanLink(pair) }); i >= 0 {
				t.Fatalf("sampled = %v: the shortlist has %v, which cannot link", r.Sampled, r.Shortlist[i])
			}
			var all []engine.Ranked
			enginetest.EachPair(frames[len(frames)-1], func(pair graph.Edge, _, _ engine.Position, _ bool) {
				if terms := r.History.Terms(pair); terms.Class == engine.NeverLinked && r.History.CanLink(pair) {
					all = append(all, engine.Ranked{Edge: pair, Value: r.History.Parameters().Probability(terms)})
				}
			})
			slices.SortFunc(all, func(a, b engine.Ranked) int { return int(math.Copysign(1, b.Value-a.Value)) })
			for i, want := range all[:1000] {
				if !slices.Contains(r.Shortlist, want.Edge) {
					t.Fatalf("sampled = %v: the shortlist lacks number %d, %v", r.Sampled, i+1, want)
				}
			}
		}
	}
}

func TestAGuessedFloorLeavesTheShortlistExact(t *testing.T) {
	t.Parallel()
	frames := enginetest.Simulated(simulate.Config{Nodes: minTrialRows + 100, Steps: 3, Seed: 1, Absence: 0.01, Noise: 1})
	r := run(t, enginetest.Predictive, frames, exact, nil)
	var unlinked []graph.Edge
	enginetest.EachPair(frames[len(frames)-1], func(pair graph.Edge, _, _ engine.Position, _ bool) {
		if r.History.Link(pair) == nil {
			unlinked = append(unlinked, pair)
		}
	})
	probability := func(pair graph.Edge) float64 { return r.History.Parameters().Probability(r.History.Terms(pair)) }
	for i, want := range enginetest.RankPairs(1000, unlinked, probability) {
		if !slices.Contains(r.Shortlist, want) {
			t.Fatalf("the shortlist lacks number %d, %v", i+1, want)
		}
	}
}
