package features

import (
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/histories"
	"github.com/linkcast/linkcast/internal/graph"
)

func TestEachFactPutsANumberBesideItsNode(t *testing.T) {
	t.Parallel()
	h := histories.Written(6, []int32{0, 1, 1, 2, 1, 3}, []int32{0, 2, 1, 3}, []int32{1, 2, 1, 4, 1, 5, 2, 5})
	s, pair, ids := NewState(h), graph.Edge{U: 0, V: 1}, []string{"ann", "bob", "c", "d", "e", "f"}
	subject := &Subject{Pair: pair, Link: h.Link(pair), Terms: h.Terms(pair), IDs: ids}
	subject.Shared = s.Describe(make([]float32, s.Set().Width()), pair, subject.Link, subject.Terms).Shared
	for factor, want := range map[Factor]string{
		PairHistory:    "ann and bob have not been linked for 2 steps",
		SharedPartners: "ann and bob have 1 partner in common",
		NodeActivity:   "ann has had no link in the last 1 step, and bob has 3 links now",
		NewPartners:    "ann has gained no partner in the last 1 step, and bob gained 2 partners at the last step",
		LinkTurnover:   "at the last step ann ended 1 link and resumed 0, and bob ended 1 link and resumed 1",
		NodeStanding:   "so far ann has had 2 partners, and bob has had 5 partners",
		Geometry:       "ann and bob are 57.3° apart in the embedding, and geometry alone gives them 27%",
		NetworkLevel:   "across the network, the last step resumed 1 lapsed link",
	} {
		if got := string(s.Fact(nil, factor, subject)); got != want {
			t.Errorf("%s: got %q, want %q", factor, got, want)
		}
	}
}
