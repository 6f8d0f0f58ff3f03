package engine

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

func TestTriangleMatchesReplay(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3) {
		settings := allSettings[[]string{"predictive", "paper", "snapshot"}[seed%3]]
		var stepper Stepper
		h, evicted := NewHistory(settings), false
		for _, f := range roughSeries(seed, 45, 40) {
			h = mustStep(t, &stepper, h, f, exact).History
			evicted = evicted || len(stepper.served.slots) < h.Nodes()
			requireTriangleMatches(t, stepper.served, h, &h.served, f)
			if stepper.paper != nil {
				requireTriangleMatches(t, stepper.paper, h, &h.paper, f)
			}
			if stepper.Bytes() != h.TriangleBytes(nil) {
				t.Fatalf("the triangles hold %d bytes, the history says %d", stepper.Bytes(), h.TriangleBytes(nil))
			}
		}
		if !evicted {
			t.Errorf("seed %d: no node was evicted, so that path went untested", seed)
		}
	}
}

func requireTriangleMatches(t *testing.T, tri *triangle, h *History, r *recurrence, f Frame) {
	t.Helper()
	eachPair(f, func(pair graph.Edge, _, _ Position, _ bool) {
		if h.Link(pair) != nil {
			return
		}
		a, b := tri.slotOf[pair.U], tri.slotOf[pair.V]
		row, column := tri.slots[max(a, b)], min(a, b)
		want, _ := h.replay(r, pair)
		requireNear(t, "odds", float64(row.odds[column]), want.odds(), 2e-3, 0)
		requireNear(t, "1 − C", float64(row.spent[column]), want.spent, 2e-3, 1e-9)
	})
}

// outcome is the part of a result that is stored, and so must never depend on how the stepper got there.
func outcome(r *Result) string {
	return fmt.Sprint(r.Fit, r.Transition.Cells, r.Transition.Counts, r.Shortlist)
}

func TestRebuiltStepperGivesTheSameBits(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"predictive", "paper"} {
		frames := roughSeries(8, 60, 24)
		var lagging Stepper
		run(t, allSettings[name], frames, exact, func(before *History, want *Result) {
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
			if err := lagging.prepare(t.Context(), want.History, nil, exact); err != nil {
				t.Fatal(err)
			}
		})
	}
}

func TestResultsDoNotDependOnTheNumberOfCores(t *testing.T) {
	frames := simulated(simulate.Config{Nodes: 1100, FirstNodes: 1050, Steps: 3, Seed: 2, Absence: 0.02, Noise: 1})
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, options := range []Options{exact, sampled} {
		runtime.GOMAXPROCS(1)
		want := outcome(run(t, predictive, frames, options, nil))
		runtime.GOMAXPROCS(5)
		if outcome(run(t, predictive, frames, options, nil)) != want {
			t.Errorf("one core and five disagree with %+v", options)
		}
	}
}

func allTerms(h *History) (terms []Terms) {
	for u := range int32(h.Nodes()) {
		for v := range u {
			terms = append(terms, h.Terms(graph.NewEdge(u, v)))
		}
	}
	return terms
}

func TestExtendingAHistoryChangesNoOther(t *testing.T) {
	t.Parallel()
	frames := roughSeries(9, 30, 20)
	parent := run(t, predictive, frames[:18], exact, nil).History
	wantParent := allTerms(parent)
	first := parent.Extend(frames[18], nil)
	wantFirst := allTerms(first)
	parent.Extend(frames[3], nil).Extend(frames[12], nil)
	if !slices.Equal(allTerms(parent), wantParent) || !slices.Equal(allTerms(first), wantFirst) {
		t.Fatal("a second child changed its parent or its sibling")
	}
}

func TestSinceRecoversEveryEarlierHistory(t *testing.T) {
	t.Parallel()
	var want []*History
	last := run(t, predictive, roughSeries(10, 25, 12), exact, func(_ *History, r *Result) { want = append(want, r.History) }).History
	stranger := NewHistory(predictive).Extend(Frame{Temperature: 1}, nil)
	for ancestor, from := range map[*History]int{nil: 0, stranger: 0, want[6]: 7, last: 12} {
		got := slices.Collect(last.Since(ancestor))
		if len(got) != len(want)-from {
			t.Fatalf("got %d histories after step %d, want %d", len(got), from, len(want)-from)
		}
		for i, h := range got {
			if !slices.Equal(allTerms(h), allTerms(want[from+i])) || !slices.Equal(h.Edges(), want[from+i].Edges()) {
				t.Fatalf("step %d differs", h.Step())
			}
		}
	}
}

func TestDepartedNodesLeaveTheTriangle(t *testing.T) {
	t.Parallel()
	const window, steps = 40, 60
	h := NewHistory(predictive)
	for step := range int32(steps) { // two nodes come and two go at every step
		f := Frame{Temperature: 1, Positions: make([]Position, window)}
		for i := range int32(window) {
			f.Nodes = append(f.Nodes, 2*step+i)
		}
		h = h.Extend(f, nil)
	}
	if got, most := h.TriangleBytes(nil), triangleBytes(window*3/2); got > most {
		t.Fatalf("%d nodes seen take %d bytes, want at most %d", h.Nodes(), got, most)
	}
}

func TestStepperCrossesTheMemoryLineBothWays(t *testing.T) {
	t.Parallel()
	frames := roughSeries(12, 80, 30)
	for i := 15; i < len(frames); i++ { // the network shrinks to its first 20 nodes
		f := &frames[i]
		n, _ := slices.BinarySearch(f.Nodes, 20)
		f.Nodes, f.Positions = f.Nodes[:n], f.Positions[:n]
		f.Edges = slices.DeleteFunc(f.Edges, func(e graph.Edge) bool { return e.V >= 20 })
	}
	var modes []bool
	settings, budget := allSettings["pinned"], Options{TriangleBytes: triangleBytes(45)}
	run(t, settings, frames, budget, besidePlain(settings, frames, func(plain *plainNetwork, f Frame, r *Result) {
		if modes = append(modes, r.Sampled); r.Transition != nil {
			requireMatchesPlain(t, plain, f, r)
		}
	}))
	if got := slices.Compact(modes); !slices.Equal(got, []bool{false, true, false}) {
		t.Fatalf("sampled = %v, want exact, then sampled, then exact", got)
	}
}

func TestSampledScoreIsWithinItsStatedError(t *testing.T) {
	t.Parallel()
	frames := simulated(simulate.Config{Nodes: 2000, FirstNodes: 1900, Steps: 5, Seed: 4, Absence: 0.02, Noise: 1})
	before := run(t, predictive, frames[:4], exact, nil).History
	want, got := mustStep(t, new(Stepper), before, frames[4], exact), mustStep(t, new(Stepper), before, frames[4], sampled)
	loss := logLoss(want.Transition)
	if e := got.Transition.LossError; !got.Sampled || e <= 0 || e > loss/1000 {
		t.Fatalf("sampled = %v with an error of %v in %v", got.Sampled, e, loss)
	}
	requireNear(t, "log loss", logLoss(got.Transition), loss, 0, 4*got.Transition.LossError)
	requireNear(t, "eligible pairs", float64(got.Fit.Pairs), float64(want.Fit.Pairs), 1e-3, 0)
	requireNear(t, "ω1", got.Fit.Omega1, want.Fit.Omega1, 0, 1e-3)
	requireNear(t, "ω2", got.Fit.Omega2, want.Fit.Omega2, 0, 0.01)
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
	frames := roughSeries(13, 300, 8)
	for _, options := range []Options{exact, sampled} {
		r := run(t, predictive, frames, options, nil)
		var all []Ranked
		eachPair(frames[len(frames)-1], func(pair graph.Edge, _, _ Position, _ bool) {
			if terms := r.History.Terms(pair); terms.Class == NeverLinked {
				all = append(all, Ranked{pair, r.History.Parameters().Probability(terms)})
			}
		})
		slices.SortFunc(all, func(a, b Ranked) int { return int(math.Copysign(1, b.Value-a.Value)) })
		for i, want := range all[:1000] {
			if !slices.Contains(r.Shortlist, want.Edge) {
				t.Fatalf("sampled = %v: the shortlist lacks number %d, %v", r.Sampled, i+1, want)
			}
		}
	}
}

func TestANodesLikeliestNewLinksMatchBruteForce(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"predictive", "paper", "snapshot"} {
		h := NewHistory(allSettings[name])
		for _, f := range roughSeries(14, 100, 30) {
			h = h.Extend(f, &Parameters{0.8, 0.4, 2})
		}
		for node := range int32(h.Nodes()) {
			want := RankPairs(3, h.PairsOf(node, NeverLinked), func(pair graph.Edge) float64 { return h.Parameters().Probability(h.Terms(pair)) })
			if got := h.LikeliestNewLinks(node, 3); !slices.Equal(got, want) {
				t.Fatalf("%s: node %d has %v, want %v", name, node, got, want)
			}
		}
	}
}
