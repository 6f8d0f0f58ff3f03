package graph

import (
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/fault"
)

type row struct {
	source, target string
	weight         float64
}

func build(kind Kind, rows []row) (*Snapshot, Dropped, error) {
	b := Builder{Kind: kind}
	for _, r := range rows {
		if err := b.WeightedEdge([]byte(r.source), []byte(r.target), r.weight); err != nil {
			return nil, Dropped{}, err
		}
	}
	s, dropped := b.Snapshot()
	return s, dropped, nil
}

func rowsOf(s *Snapshot) (rows []row) {
	for a := range s.Arcs() {
		rows = append(rows, row{s.Nodes[a.Source], s.Nodes[a.Target], a.Weight})
	}
	return rows
}

func TestEachKindReadsTheSameRowsItsOwnWay(t *testing.T) {
	t.Parallel()
	rows := []row{{"c", "a", 2}, {"a", "c", 3}, {"c", "a", 0.5}, {"b", "a", 0}, {"z", "z", 1}}
	for kind, want := range map[Kind]struct {
		rows    []row
		dropped Dropped
	}{
		{}:                               {[]row{{"a", "b", 1}, {"a", "c", 1}}, Dropped{SelfLoops: 1, Repeats: 2}},
		{Directed: true}:                 {[]row{{"b", "a", 1}, {"a", "c", 1}, {"c", "a", 1}}, Dropped{SelfLoops: 1, Repeats: 1}},
		{Weighted: true}:                 {[]row{{"a", "c", 5.5}}, Dropped{SelfLoops: 1, ZeroWeights: 1}},
		{Directed: true, Weighted: true}: {[]row{{"a", "c", 3}, {"c", "a", 2.5}}, Dropped{SelfLoops: 1, ZeroWeights: 1}},
	} {
		s, dropped, err := build(kind, rows)
		if err != nil || !slices.Equal(rowsOf(s), want.rows) || dropped != want.dropped || len(s.Nodes) != 4 || s.Links() != len(want.rows) {
			t.Errorf("%+v: got %+v, dropping %+v, and %v", kind, s, dropped, err)
		}
	}
}

func TestTwoSidedEdgesLeadFromLeftToRight(t *testing.T) {
	t.Parallel()
	s, _, err := build(Kind{Bipartite: true, Weighted: true}, []row{{"user", "film", 2}, {"ann", "film", 1}, {"user", "play", 0}})
	if err != nil || !slices.Equal(s.Sides, []Side{Left, Right, Right, Left}) || !slices.Equal(rowsOf(s), []row{{"ann", "film", 1}, {"user", "film", 2}}) {
		t.Errorf("got %+v and %v", s, err)
	}
}

func TestBadEdgesAreRefusedWithTheCause(t *testing.T) {
	t.Parallel()
	for want, rows := range map[string][]row{
		"two networks":         {{"a", "b", -1}},
		"NaN":                  {{"a", "b", math.NaN()}},
		"-Inf":                 {{"a", "b", math.Inf(-1)}},
		"larger unit":          {{"a", "b", 8e307}, {"a", "b", 8e307}},
		`"b" is on both sides`: {{"a", "b", 1}, {"b", "c", 1}},
		`"a" is on both sides`: {{"a", "a", 1}},
	} {
		_, _, err := build(Kind{Weighted: true, Bipartite: true}, rows)
		if refusal, ok := errors.AsType[*fault.Error](err); !ok || refusal.Kind != fault.Invalid || !strings.Contains(refusal.Detail, want) {
			t.Errorf("got %v, want a refusal that says %s", err, want)
		}
	}
}

func TestTheOrderOfRowsAndOfNodesChangesNothing(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	digests := map[string]bool{}
	kinds := []Kind{{}, {Directed: true}, {Weighted: true}, {Bipartite: true}, {Directed: true, Weighted: true}, {Bipartite: true, Weighted: true}}
	rows := make([]row, 200)
	for i := range rows {
		rows[i] = row{string(rune('a' + 2*rng.IntN(5))), string(rune('b' + 2*rng.IntN(5))), rng.ExpFloat64()}
	}
	for _, kind := range kinds {
		s, _, _ := build(kind, rows)
		rng.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		shuffled, _, _ := build(kind, rows)
		again, _, err := NewSnapshot(kind, s.Nodes, slices.Collect(s.Arcs()))
		if err != nil || shuffled.Digest() != s.Digest() || again.Digest() != s.Digest() || KindOf(kind.Bits()) != kind {
			t.Errorf("%+v: the digest changed (%v)", kind, err)
		}
		digests[s.Digest()] = true

		there, back := make([]int32, len(s.Nodes)), make([]int32, len(s.Nodes))
		for i, j := range rng.Perm(len(s.Nodes)) {
			there[i], back[j] = int32(j), int32(i)
		}
		moved := s.Renumbered(there, len(there)).Renumbered(back, len(back))
		moved.Nodes = s.Nodes
		if moved.Digest() != s.Digest() {
			t.Errorf("%+v: renumbering there and back gave %v", kind, rowsOf(moved))
		}
	}
	if len(digests) != len(kinds) {
		t.Errorf("kinds share digests: %v", slices.Collect(maps.Keys(digests)))
	}
}
