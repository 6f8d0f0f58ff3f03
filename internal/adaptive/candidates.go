package adaptive

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// NewLinkCandidates returns never-linked pairs of present nodes among which are
// nearly all of the model's likeliest, and whether they are all such pairs. To
// the given ones it adds a large sample, and then, twice, the best candidates of
// the nodes that lead and all pairs among those nodes.
func (f Forecaster) NewLinkCandidates(known []graph.Edge) (pairs []graph.Edge, all bool) {
	const (
		leadingPairs = 3000
		leadingNodes = 300
		courtedNodes = 100
	)
	h := f.Census.history
	u := f.Census.newUrn(h.Present())
	draws := 4 * scoreDraws(len(u.nodes), h.Step())
	for _, d := range u.draw(seed(h.Step(), forShortlist), draws) {
		pairs = append(pairs, d.Edge)
	}
	if draws >= u.pairs() {
		return pairs, true
	}
	pairs = append(pairs, known...)
	for range 2 {
		pairs = engine.RankPairs(leadingPairs, distinct(pairs), f.Probability)
		leaders := firstNodes(pairs, leadingNodes)
		for i, node := range leaders {
			for _, other := range leaders[:i] {
				pairs = append(pairs, graph.NewEdge(node, other))
			}
			if i < courtedNodes { // the further ahead a node is, the more pairs it has among the best
				pairs = append(pairs, f.Census.suitors(node, 50+1500/(i+10))...)
			}
		}
		pairs = slices.DeleteFunc(pairs, func(pair graph.Edge) bool { return h.Link(pair) != nil })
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
	if h := f.Census.history; len(h.Present()) <= 4*each {
		return h.PairsOf(node, engine.NeverLinked), true
	}
	return f.Census.suitors(node, each), false
}

// suitors returns a node's never-linked pairs with the present nodes that lead by
// any of four measures which need no replay: so many by each. It takes O(nodes + two-hop paths).
func (c *Census) suitors(node int32, each int) []graph.Edge {
	paths := make([]float32, len(c.profiles))
	for _, partner := range c.partners.of(node) {
		around := c.partners.of(partner)
		for _, other := range around {
			paths[other] += 1 / float32(len(around))
		}
	}
	for _, partner := range c.partners.of(node) {
		paths[partner] = -1
	}
	paths[node] = -1

	var leaders [4]*engine.TopK
	for i := range leaders {
		leaders[i] = engine.NewTopK(each)
	}
	for _, other := range c.history.Present() {
		if paths[other] < 0 {
			continue
		}
		pair, p := graph.NewEdge(node, other), &c.profiles[other]
		near := p.inputs[popularity] - ln(float32(c.history.Angle(pair))+1e-6)
		leaders[0].Offer(pair, float64(p.appeal))
		leaders[1].Offer(pair, float64(near))
		leaders[2].Offer(pair, float64(near+2*ln(p.appeal+1e-6)))
		if paths[other] > 0 {
			leaders[3].Offer(pair, float64(paths[other])*math.Sqrt(float64(p.appeal)))
		}
	}
	var pairs []graph.Edge
	for _, l := range leaders {
		for _, ranked := range l.Ranking() {
			pairs = append(pairs, ranked.Edge)
		}
	}
	return distinct(pairs)
}
