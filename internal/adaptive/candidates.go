package adaptive

import (
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// NewLinkCandidates returns never-linked pairs of present nodes among which are
// nearly all of the model's likeliest, and whether they are all such pairs. To
// the given ones it adds a large sample, and then, twice, the best candidates of
// the nodes that lead and all pairs among those nodes.
func (f Forecaster) NewLinkCandidates(known []graph.Edge) (pairs []graph.Edge, all bool) {
	h := f.state.History()
	negatives := f.state.NewNegativeSampler(h.Present())
	draws := 4 * min(scoreDraws(negatives, h.Step()), max(fullScoreDraws, negatives.Nodes()))
	for _, d := range negatives.Draw(seed(h.Step(), forCandidates), draws) {
		pairs = append(pairs, d.Edge)
	}
	if draws >= negatives.Pairs() {
		return pairs, true
	}
	pairs = append(pairs, known...)
	for range 2 {
		pairs = engine.RankPairs(topPairs, distinct(pairs), f.Probability)
		top := firstNodes(pairs, topNodes)
		for i, node := range top {
			for _, other := range top[:i] {
				pairs = append(pairs, graph.NewEdge(node, other))
			}
			if i < expandedNodes { // the further ahead a node is, the more pairs it has among the best
				pairs = append(pairs, f.state.Candidates(node, 50+1500/(i+10))...)
			}
		}
		pairs = slices.DeleteFunc(pairs, func(pair graph.Edge) bool { return h.Link(pair) != nil || !h.CanLink(pair) })
	}
	return distinct(pairs), false
}

func distinct(pairs []graph.Edge) []graph.Edge {
	slices.SortFunc(pairs, graph.Edge.Compare)
	return slices.Compact(pairs)
}

// firstNodes returns the first so many distinct ends of the pairs.
func firstNodes(pairs []graph.Edge, limit int) (nodes []int32) {
	for _, pair := range pairs {
		for _, node := range [2]int32{pair.U, pair.V} {
			if len(nodes) < limit && !slices.Contains(nodes, node) {
				nodes = append(nodes, node)
			}
		}
	}
	return nodes
}

// NewLinkCandidatesOf is NewLinkCandidates for the given number of one node's likeliest.
func (f Forecaster) NewLinkCandidatesOf(node int32, limit int) (pairs []graph.Edge, all bool) {
	each := 200 + 2*limit
	if h := f.state.History(); len(h.Present()) <= 4*each {
		return h.PairsOf(node, engine.NeverLinked), true
	}
	return distinct(f.state.Candidates(node, each)), false
}
