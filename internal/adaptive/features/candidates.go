package features

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// Candidates returns a node's never-linked pairs with the present nodes that lead by
// any of four measures which need no replay: so many by each, so some may come twice.
// It takes O(nodes + the links that walk follows).
func (s *State) Candidates(node int32, each int) []graph.Edge {
	paths := s.walk(node)
	for _, neighbour := range s.neighbours.of(node) {
		paths[neighbour] = -1
	}
	paths[node] = -1

	var best [4]*engine.TopK
	for i := range best {
		best[i] = engine.NewTopK(each)
	}
	for _, other := range s.history.Present() {
		if paths[other] < 0 || !s.history.CanLink(graph.NewEdge(node, other)) {
			continue
		}
		pair, n := graph.NewEdge(node, other), &s.nodes[other]
		near := n.features[popularity] - ln(float32(n.angle(&s.nodes[node]))+1e-6)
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

// walk returns, up to a common factor, the chance that a random walk from a node
// is at each other after two links or, in a bipartite network, three.
func (s *State) walk(node int32) []float32 {
	spread := func(to []float32, from int32, chance float32) {
		around := s.neighbours.of(from)
		for _, other := range around {
			to[other] += chance / float32(len(around))
		}
	}
	two := make([]float32, len(s.nodes))
	for _, neighbour := range s.neighbours.of(node) {
		spread(two, neighbour, 1)
	}
	if !s.history.Bipartite() {
		return two
	}
	three := make([]float32, len(s.nodes))
	for from, chance := range two {
		if chance > 0 {
			spread(three, int32(from), chance)
		}
	}
	return three
}
