package forecast

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

const everyRow = math.MaxInt32

// row is what a ranking says of a pair. Where pairs have no direction, the lesser id is its source.
type row struct {
	source, target string
	history        string
	within         float64
}

func newRow(v *View, a Answer) row {
	if !v.settings.Directed && a.Source > a.Target {
		a.Source, a.Target = a.Target, a.Source
	}
	return row{a.Source, a.Target, a.History, a.ProbabilityWithin}
}

// everyPair answers one by one for all pairs that can link, also those of absent nodes.
func everyPair(t *testing.T, v *View, q Query) (rows []row) {
	t.Helper()
	for _, a := range orderedAnswers(t, v, q) {
		if v.CanLink(a.Source, a.Target) && (v.settings.Directed || a.Source < a.Target) {
			rows = append(rows, newRow(v, a))
		}
	}
	slices.SortFunc(rows, func(a, b row) int { return cmp.Compare(b.within, a.within) })
	return rows
}

// bruteForce picks a query's whole list from everyPair.
func bruteForce(v *View, all []row, q TopQuery) (rows []row) {
	takesPart := func(id string) bool {
		node, _ := v.names.number(id)
		return id == q.Node || v.history.PresentAt(node, v.Step())
	}
	for _, r := range all {
		chance := r.within
		if q.Kind == TopEnding {
			chance = 1 - r.within
		}
		ofNode := q.Node == "" || r.source == q.Node && q.Direction != Incoming || r.target == q.Node && q.Direction != Outgoing
		if ofNode && chance >= q.MinProbability && (q.Kind == TopAny || r.history == topClasses[q.Kind].String()) && takesPart(r.source) && takesPart(r.target) {
			rows = append(rows, r)
		}
	}
	if q.Kind == TopEnding {
		slices.Reverse(rows)
	}
	return rows
}

func mustRank(t *testing.T, v *View, q TopQuery, limit int) *Ranked {
	t.Helper()
	q.Limit = limit
	ranked, err := v.Rank(t.Context(), q, func(int64) error { return nil })
	if err != nil {
		t.Fatalf("%+v: %v", q, err)
	}
	return ranked
}

// checkList holds a query's whole list to brute force, and shorter lists to its start.
func checkList(t *testing.T, v *View, all []row, q TopQuery) {
	t.Helper()
	var starts []*Ranked
	for _, limit := range []int{3, MaxTop + 1, 1500} {
		starts = append(starts, mustRank(t, v, q, limit))
	}
	whole, want := mustRank(t, v, q, everyRow), bruteForce(v, all, q)
	if !whole.Exact || len(whole.Rows) != len(want) {
		t.Fatalf("%+v has %d rows and exact %v, want %d", q, len(whole.Rows), whole.Exact, len(want))
	}
	for i, limit := range []int{3, MaxTop + 1, 1500} {
		if !starts[i].Exact || !slices.Equal(starts[i].Rows, whole.Rows[:min(limit, len(want))]) {
			t.Fatalf("%+v: the first %d rows are not the start of the whole list", q, limit)
		}
	}
	missing := map[[2]string]float64{}
	for _, r := range want {
		missing[[2]string{r.source, r.target}] = r.within
	}
	for i, ranked := range whole.Rows {
		pair := whole.ordered(ranked.Edge)
		got := newRow(v, Answer{Source: v.names.ids[pair.Source], Target: v.names.ids[pair.Target]})
		if within, found := missing[[2]string{got.source, got.target}]; !found || within != want[i].within {
			t.Fatalf("%+v: row %d is %+v, want one like %+v", q, i, got, want[i])
		}
		delete(missing, [2]string{got.source, got.target})
	}
	for i, result := range whole.Answer(starts[0].Rows) {
		a, ending := result.Answer, q.Kind == TopEnding
		if a.ProbabilityWithin != want[i].within || ending != (a.ProbabilityEnding != nil) || ending && *a.ProbabilityEnding != 1-a.ProbabilityWithin ||
			!v.settings.Directed && a.Source != cmp.Or(q.Node, a.Source) {
			t.Fatalf("%+v: answer %d is %+v, want %+v", q, i, a, want[i])
		}
	}
}

// checkEveryList tries each kind, for the network, for a node with links and for the least likely node to have any.
func checkEveryList(t *testing.T, v *View, name ModelName) {
	t.Helper()
	linked, other := v.history.Edges()[0].U, int32(v.Nodes()-1)
	for node := range int32(v.Nodes()) {
		if !v.history.PresentAt(node, v.Step()) {
			other = node
		}
	}
	scopes := []TopQuery{{}, {Node: v.names.ids[linked]}, {Node: v.names.ids[other]}}
	if v.settings.Directed {
		scopes = append(scopes, TopQuery{Node: v.names.ids[linked], Direction: Outgoing}, TopQuery{Node: v.names.ids[linked], Direction: Incoming})
	}
	for _, horizon := range []int{1, 4} {
		all := everyPair(t, v, Query{Model: name, Horizon: horizon})
		for kind := range topClasses {
			for _, q := range scopes {
				for _, least := range []float64{0, 0.05, all[len(all)/2].within} {
					q.Kind, q.Model, q.Horizon, q.MinProbability = kind, name, horizon, least
					checkList(t, v, all, q)
				}
			}
		}
	}
}

func TestRankingsMatchBruteForce(t *testing.T) {
	t.Parallel()
	last := func(settings Settings, series []*graph.Snapshot) *View {
		v, _ := stepThrough(t, settings, series)
		return v
	}
	twoSided := graph.Kind{Bipartite: true}
	for kind, v := range map[string]*View{
		"plain":      last(DefaultSettings(), smallSeries()), // it has more new pairs than the shortlist holds
		"nodes kept": last(adaptiveSettings(), churningSeries(40, 7, 6)),
		"two-sided":  last(kindSettings(twoSided, Adaptive), kindSeries(twoSided)),
		"directed":   runDirected(t).last(),
	} {
		for _, name := range v.settings.Models() {
			t.Run(fmt.Sprint(kind, ", ", name), func(t *testing.T) { checkEveryList(t, v, name) })
		}
	}
}

func TestTiedRowsKeepTheirPlaces(t *testing.T) {
	t.Parallel()
	settings := DefaultSettings()
	settings.Parameters = &engine.Parameters{Omega1: 0.5, Omega2: 0.7, Lambda: 2}
	ring := written(t, "0-1", "2-3", "4-5")
	for i := 6; i < 60; i++ {
		ring = written(t, append(ring.Nodes, "0-1", "2-3", "4-5", fmt.Sprint(i))...)
	}
	ring.Embedding = &graph.Embedding{Radius: 10, Temperature: 0.5}
	for _, id := range ring.Nodes { // all in one place
		ring.Embedding.Nodes = append(ring.Embedding.Nodes, graph.Point{ID: id, R: 9, Theta: 1})
	}
	v, _ := stepThrough(t, settings, []*graph.Snapshot{ring, ring})
	all := everyPair(t, v, Query{})
	if all[3].within != all[len(all)-1].within {
		t.Fatalf("the new pairs range from %+v to %+v, and so do not tie", all[3], all[len(all)-1])
	}
	for kind := range topClasses {
		checkList(t, v, all, TopQuery{Kind: kind})
	}
}

// sampledView has had no triangle, so its whole network's new links are only candidates.
func sampledView(t *testing.T, settings Settings, nodes int) *View {
	t.Helper()
	var writer Writer
	v := NewView(settings)
	for snapshot := range simulate.Series(simulate.Config{Nodes: nodes, Steps: 1, Seed: 2}) {
		var err error
		_, v, err = writer.Step(t.Context(), v, snapshot, StepOptions{})
		if err != nil {
			t.Fatal(err)
		}
	}
	return v
}

func TestAListOfCandidatesSaysSoAndAThresholdCompletesIt(t *testing.T) {
	t.Parallel()
	v := sampledView(t, DefaultSettings(), 90)
	q := TopQuery{Kind: TopNew}
	start, whole := mustRank(t, v, q, 20), mustRank(t, v, q, everyRow)
	if start.Exact || whole.Exact || !slices.Equal(start.Rows, whole.Rows[:20]) {
		t.Errorf("exact is %v and %v, or the first rows differ", start.Exact, whole.Exact)
	}
	q.MinProbability = whole.Rows[len(whole.Rows)-1].Value / 2
	all := everyPair(t, v, Query{})
	if len(bruteForce(v, all, q)) <= len(whole.Rows) {
		t.Fatal("the candidates hold all pairs above the threshold")
	}
	checkList(t, v, all, q)
}

func TestANodesCandidatesWidenWithoutMovingItsFirstRows(t *testing.T) {
	t.Parallel()
	v := sampledView(t, adaptiveSettings(), 2000)
	q := TopQuery{Kind: TopNew, Node: v.names.ids[7]}
	whole, pairs := mustRank(t, v, q, everyRow), len(v.history.PairsOf(7, engine.NeverLinked))
	descending := slices.IsSortedFunc(whole.Rows, func(a, b engine.Ranked) int { return cmp.Compare(b.Value, a.Value) })
	if !descending || whole.Exact != (len(whole.Rows) == pairs) || len(whole.Rows) < pairs-10 {
		t.Errorf("%d rows of %d, exact %v, descending %v", len(whole.Rows), pairs, whole.Exact, descending)
	}
	for _, limit := range []int{20, 101, 102, 500} {
		if start := mustRank(t, v, q, limit); !slices.Equal(start.Rows, whole.Rows[:limit]) || limit == 20 && start.Exact {
			t.Errorf("the first %d rows differ from the whole list's, or claim to be exact", limit)
		}
	}
	q.MinProbability = engine.MinProbability
	if got := mustRank(t, v, q, everyRow); !got.Exact || len(got.Rows) != pairs {
		t.Errorf("with a threshold: %d rows of %d, exact %v", len(got.Rows), pairs, got.Exact)
	}
}

func TestALongRankingStopsWithoutMemoryOrReader(t *testing.T) {
	t.Parallel()
	v, _ := stepThrough(t, DefaultSettings(), smallSeries())
	q, full := TopQuery{Kind: TopAny, Limit: everyRow}, errors.New("no room")
	if _, err := v.Rank(t.Context(), q, func(int64) error { return full }); !errors.Is(err, full) {
		t.Errorf("without memory: %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := v.Rank(ended, q, func(int64) error { return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("without a reader: %v", err)
	}
	checkList(t, v, everyPair(t, v, Query{}), TopQuery{Kind: TopAny}) // neither left half a list behind
}
