package adaptive

import (
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// LikeliestNewLinks returns up to MaxNewLinks never-linked pairs of present nodes, best first, among which are nearly
// all of the model's likeliest thousand. It tries the given ones and a large sample, and then, twice, the pairs around
// the best so far. It returns none, and few is set, where it would be no more work to forecast all never-linked pairs.
func (f Forecaster) LikeliestNewLinks(known []graph.Edge) (pairs []graph.Edge, few bool) {
	h := f.state.History()
	negatives := f.state.NewNegativeSampler(h.Present())
	draws := 4 * min(scoreDraws(negatives, h.Step()), max(fullScoreDraws, negatives.Nodes()))
	if draws >= negatives.Pairs() {
		return nil, true
	}
	s := &newLinkSearch{Forecaster: f, top: engine.NewTopK(MaxNewLinks), expanded: map[int32]int{}}
	for _, d := range negatives.Draw(seed(h.Step(), forCandidates), draws) {
		pairs = append(pairs, d.Edge)
	}
	s.try(append(pairs, known...))
	for range 2 {
		s.try(s.aroundTheBest())
	}
	return s.best(), false
}

type newLinkSearch struct {
	Forecaster
	top      *engine.TopK
	tried    []graph.Edge  // sorted
	expanded map[int32]int // by node: how many of its own candidates have been tried
}

// try forecasts those of some pairs that could be new links, and that it has not yet tried.
func (s *newLinkSearch) try(pairs []graph.Edge) {
	h := s.state.History()
	pairs = slices.DeleteFunc(distinct(pairs), func(pair graph.Edge) bool {
		_, tried := slices.BinarySearchFunc(s.tried, pair, graph.Edge.Compare)
		return tried || h.Link(pair) != nil || !h.CanLink(pair)
	})
	probabilities := make([]float64, len(pairs))
	s.inBulk(pairs, func(e *evaluation, i int) {
		probabilities[i] = s.evaluate(e, pairs[i], nil, h.NeverLinkedTerms(pairs[i]))
	})
	for i, pair := range pairs {
		s.top.Offer(pair, probabilities[i])
	}
	s.tried = distinct(append(s.tried, pairs...))
}

func (s *newLinkSearch) best() (pairs []graph.Edge) {
	for _, ranked := range s.top.Ranking() {
		pairs = append(pairs, ranked.Edge)
	}
	return pairs
}

// aroundTheBest returns all pairs among the nodes of the best pairs so far, and the first of those nodes' own candidates.
func (s *newLinkSearch) aroundTheBest() []graph.Edge {
	nodes := firstNodes(s.best(), topNodes)
	wanted := func(place int) int { return 50 + 1500/(place+10) } // the further ahead a node is, the more pairs it has among the best
	around := make([][]graph.Edge, len(nodes))
	parallel.For(len(nodes), func(i int) {
		if i < expandedNodes && s.expanded[nodes[i]] < wanted(i) {
			around[i] = s.state.Candidates(nodes[i], wanted(i))
		}
		for _, other := range nodes[:i] {
			around[i] = append(around[i], graph.NewEdge(nodes[i], other))
		}
	})
	for i, node := range nodes[:min(len(nodes), expandedNodes)] {
		s.expanded[node] = max(s.expanded[node], wanted(i))
	}
	return slices.Concat(around...)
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

// NewLinkCandidatesOf returns never-linked pairs of a node among which are nearly all of
// so many of its likeliest, and whether they are all its never-linked pairs.
func (f Forecaster) NewLinkCandidatesOf(node int32, limit int) (pairs []graph.Edge, all bool) {
	each := 200 + 2*limit
	if h := f.state.History(); len(h.Present()) <= 4*each {
		return h.PairsOf(node, engine.NeverLinked), true
	}
	return distinct(f.state.Candidates(node, each)), false
}
