package model

import (
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// MaxLimit is the longest ranking.
const MaxLimit = 1000

// AnyNode is the Ranking.Node that ranks the pairs of the whole network.
const AnyNode = -1

// Ranking asks for the pairs of one class, among the present nodes, that are likeliest to change at the next step.
type Ranking struct {
	Class engine.Class
	Node  int32 // one end of every pair, or AnyNode
	Limit int   // 1 to MaxLimit
}

// EverLinked returns all pairs that a ranking of linked or lapsed pairs chooses from.
func (r Ranking) EverLinked(h *engine.History) []graph.Edge {
	if r.Node == AnyNode {
		return h.EverLinkedPairs(r.Class)
	}
	return h.PairsOf(r.Node, r.Class)
}

// Best ranks candidates: links by their chance of ending, other pairs by their chance of linking.
func (r Ranking) Best(candidates []graph.Edge, probability func(graph.Edge) float64) []graph.Edge {
	if r.Class == engine.Linked {
		return engine.RankPairs(r.Limit, candidates, func(pair graph.Edge) float64 { return -probability(pair) })
	}
	return engine.RankPairs(r.Limit, candidates, probability)
}
