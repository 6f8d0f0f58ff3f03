package forecast

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

var twoSided = graph.Kind{Bipartite: true}

// writtenWithSides makes a snapshot of edges written as "left-right", and of single nodes.
func writtenWithSides(t *testing.T, items ...string) *graph.Snapshot {
	t.Helper()
	b := graph.Builder{Kind: twoSided}
	for _, item := range items {
		var err error
		if left, right, isEdge := strings.Cut(item, "-"); isEdge {
			err = b.Edge([]byte(left), []byte(right))
		} else {
			_, err = b.Node([]byte(item))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	snapshot, _ := b.Snapshot()
	return snapshot
}

func TestOnlyPairsAcrossTheSidesAreForecastRankedAndScored(t *testing.T) {
	t.Parallel()
	series := slices.Collect(simulate.Series(simulate.Config{Nodes: 80, Steps: 6, Seed: 2, Omega1: 0.8, EdgesOnly: true, Kind: twoSided}))
	for _, name := range ModelNames() {
		v, outcomes := stepThrough(t, settingsOf(name, twoSided), series)
		var across int64
		for _, pair := range pairsOf(v.names.ids) {
			a, err := v.Forecast(pair[0], pair[1], Query{Horizon: 2})
			past, _ := v.PairHistory(pair[0], pair[1], Query{Horizon: 2})
			sameSide := v.Side(pair[0]) == v.Side(pair[1])
			if err != nil || (a.Probability == 0) != sameSide || (a.ProbabilityWithin == 0) != sameSide || (past.Curve[0].Probability == 0) != sameSide {
				t.Fatalf("%s: %v, on the same side = %v, gets %+v and %v", name, pair, sameSide, a, err)
			}
			if !sameSide {
				across++
			}
		}
		if got := outcomes[5].Report.Eligible.counts().Total().Pairs; got != across {
			t.Errorf("%s: %d pairs were scored, of %d across the sides", name, got, across)
		}
		for _, node := range []string{"", v.names.ids[0], v.names.ids[1]} {
			top, err := v.Top(TopQuery{Kind: TopNew, Node: node, Limit: MaxTop})
			if err != nil || len(top.Answers) < 10 {
				t.Fatalf("%s: the ranking of %q has %d pairs; the error is %v", name, node, len(top.Answers), err)
			}
			for _, a := range top.Answers {
				if v.Side(a.Source) == v.Side(a.Target) || node == "" && v.Side(a.Source) != graph.Left {
					t.Fatalf("%s: the ranking of %q has %s and %s", name, node, a.Source, a.Target)
				}
			}
		}
	}
}

func TestAFadingTwoSidedNetworkIsEmbeddedMoreThinly(t *testing.T) {
	t.Parallel()
	config := simulate.Config{Nodes: 150, Steps: 8, Seed: 3, MeanDegree: 12, Omega1: 0.5, EdgesOnly: true, Kind: twoSided}
	offset := func(kept float64) float64 {
		series, random := slices.Collect(simulate.Series(config)), rand.New(rand.NewPCG(1, 1))
		for step, s := range series {
			s.Edges = slices.DeleteFunc(s.Edges, func(graph.Edge) bool { return random.Float64() > math.Pow(kept, float64(step)) })
		}
		v, _ := stepThrough(t, settingsOf(ClosedForm, twoSided), series)
		return v.logChiOffset()
	}
	if steady, fading := offset(1), offset(0.7); math.Abs(steady) > 0.3 || fading < 0.6 {
		t.Errorf("ln χ is raised by %.2f in a steady network, and by %.2f in a fading one", steady, fading)
	}
}

func TestANodeThatChangesSidesIsRefusedByName(t *testing.T) {
	t.Parallel()
	v, _ := stepThrough(t, settingsOf(ClosedForm, twoSided), []*graph.Snapshot{writtenWithSides(t, "ann-film", "bob-film"), writtenWithSides(t, "ann-play")})
	_, _, err := new(Writer).Step(t.Context(), v, writtenWithSides(t, "ann-bob"), StepOptions{TriangleBytes: math.MaxInt64})
	if f, ok := errors.AsType[*fault.Error](err); !ok || f.Code != "node_on_both_sides" || !strings.Contains(err.Error(), `"bob"`) {
		t.Errorf("the error is %v", err)
	}
	if err := v.Check(writtenWithSides(t, "bob-play", "film")); err != nil {
		t.Error(err)
	}
}

func TestANodeHasNoSideUntilItLinks(t *testing.T) {
	t.Parallel()
	first, second := writtenWithSides(t, "ann-film", "bob-play", "eve"), writtenWithSides(t, "ann-film", "bob-play", "eve-film")
	v, outcomes := stepThrough(t, settingsOf(ClosedForm, twoSided), []*graph.Snapshot{first, first, second, second})
	for step, want := range map[int]int64{2: 4, 3: 4, 4: 6} {
		if got := outcomes[step-1].Report.Eligible.counts().Total().Pairs; got != want {
			t.Errorf("step %d scores %d pairs, want %d", step, got, want)
		}
	}
	before := replayed(t, NewView(v.settings), []*graph.Snapshot{first, first}, outcomes[:2])
	if a, _ := before.Forecast("eve", "ann", Query{}); a.Probability == 0 || a.Note != unknownSideNote {
		t.Errorf("before its first link, the answer is %+v", a)
	}
	if a, _ := v.Forecast("eve", "ann", Query{}); a.Probability != 0 || a.Note != sameSideNote {
		t.Errorf("after its first link, the answer is %+v", a)
	}
}
