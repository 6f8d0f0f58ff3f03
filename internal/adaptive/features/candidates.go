package features

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// Candidates returns a node's never-linked pairs with the present nodes that lead by
// any of four measures which need no replay: so many by each, so some may come twice.
// It takes O(nodes + two-hop paths).
func (s *State) Candidates(node int32, each int) []graph.Edge {
	paths := make([]float32, len(s.nodes))
	for _, neighbour := range s.neighbours.of(node) {
		around := s.neighbours.of(neighbour)
		for _, other := range around {
			paths[other] += 1 / float32(len(around))
		}
	}
	for _, neighbour := range s.neighbours.of(node) {
		paths[neighbour] = -1
	}
	paths[node] = -1

	var best [4]*engine.TopK
	for i := range best {
		best[i] = engine.NewTopK(each)
	}
	for _, other := range s.history.Present() {
		if paths[other] < 0 {
			continue
		}
		pair, n := graph.NewEdge(node, other), &s.nodes[other]
		near := n.features[popularity] - ln(float32(s.history.Angle(pair))+1e-6)
		best[0].Offer(pair, float64(n.newLinkRate))
		best[1].Offer(pair, float64(near))
		best[2].Offer(pair, float64(near+2*ln(n.newLinkRate+1e-6)))
		if paths[other] > 0 {
			best[3].Offer(pair, float64(paths[other])*math.Sqrt(float64(n.newLinkRate)))
		}
	}
	var pairs []graph.Edge
	for _, top := range best {
		for _, ranked := range top.Ranking() {
			pairs = append(pairs, ranked.Edge)
		}
	}
	return pairs
}
