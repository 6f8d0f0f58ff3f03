package forecast

import (
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/outlook"
)

// limits counts the pairs that can make up each total of the next step, in O(nodes + ever-linked pairs).
func (v *View) limits() outlook.Counts {
	pairs, everLinked := v.pairsWithNewcomers(), v.history.EverLinked()
	if v.settings.Directed {
		pairs, everLinked = 2*pairs, 0
		for _, pair := range v.links.Stats().Pairs() {
			everLinked += int(min(pair.Links[0], 1) + min(pair.Links[1], 1))
		}
	}
	return outlook.Counts{outlook.Links: pairs, outlook.New: pairs - everLinked, outlook.Returning: everLinked - v.report.Edges, outlook.Ending: v.report.Edges}
}

// pairsWithNewcomers counts the unordered pairs that can link, among the known
// nodes and as many unseen ones as have ever arrived at one step after the first.
func (v *View) pairsWithNewcomers() int {
	var known, newcomers [graph.Right + 1]int
	arrived := make([][graph.Right + 1]int, v.Step()+1)
	for node := range int32(v.Nodes()) {
		side, first := v.history.Side(node), v.history.Seen(node).First
		known[side]++
		if first > 1 {
			arrived[first][side]++
			newcomers[side] = max(newcomers[side], arrived[first][side])
		}
	}
	on := func(side graph.Side) int { return known[side] + newcomers[side] }
	sideless := on(graph.NoSide)
	if v.settings.Bipartite { // a node without a side may yet take either
		return (on(graph.Left) + sideless) * (on(graph.Right) + sideless)
	}
	return sideless * (sideless - 1) / 2
}
