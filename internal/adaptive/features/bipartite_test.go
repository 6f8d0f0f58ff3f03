package features

import (
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/histories"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/graph"
)

func bipartiteState() *State {
	settings := enginetest.Predictive
	settings.Bipartite = true
	h := engine.NewHistory(settings)
	for _, frame := range enginetest.TwoSided(enginetest.RoughSeries(1, 60, 4)) {
		h = h.Extend(frame, nil)
	}
	return NewState(h)
}

func TestPathsOfLengthThreeEqualAPlainCount(t *testing.T) {
	t.Parallel()
	s, total := bipartiteState(), 0
	for pair := range histories.Pairs(s.history) {
		if !s.history.CanLink(pair) || min(len(s.neighbours.of(pair.U)), len(s.neighbours.of(pair.V))) > maxPathStarts {
			continue
		}
		want := 0
		for _, a := range s.neighbours.of(pair.U) {
			for _, b := range s.neighbours.of(pair.V) {
				if a != pair.V && b != pair.U && s.history.Link(graph.NewEdge(a, b)) != nil {
					want++
				}
			}
		}
		if got, _ := s.overlap(pair, nil); got.count != want {
			t.Fatalf("%v: got %d paths, want %d", pair, got.count, want)
		}
		total += want
	}
	if total == 0 {
		t.Error("the network has no such paths")
	}
}

func TestSamplesAndCandidatesCrossTheSides(t *testing.T) {
	t.Parallel()
	s := bipartiteState()
	negatives, pairs := s.NewNegativeSampler(s.history.Present()), s.Candidates(s.history.Edges()[0].U, 5)
	for _, draws := range []int{100, negatives.Pairs()} {
		for _, d := range negatives.Draw(1, draws) {
			pairs = append(pairs, d.Edge)
		}
	}
	for _, pair := range pairs {
		if !s.history.CanLink(pair) {
			t.Fatalf("%v is on one side", pair)
		}
	}
	if len(pairs) < 100 {
		t.Errorf("only %d pairs were drawn", len(pairs))
	}
}
