package engine

import (
	"iter"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/sample"
)

// ScanLinks shows every ever-linked pair among the present nodes, with its terms for the next
// step, to one of a few calls of scan, which run on all cores. It returns their results in the
// order of the pairs. The parts depend on the history alone. A Case is valid until the next is yielded.
func ScanLinks[T any](h *History, scan func(pairs iter.Seq[*Case]) T) []T {
	links, parts, present := h.table(), h.ScanParts(h.present), NewNodeSet(h.present, h.Nodes())
	results := make([]T, len(parts))
	parallel.For(len(parts), func(k int) {
		results[k] = scan(func(yield func(*Case) bool) {
			var c Case
			for pair, link := range links.of(parts[k], present) {
				c.Edge, c.Terms, c.Link = pair, h.LinkTerms(pair, link), link
				if !yield(&c) {
					return
				}
			}
		})
	})
	return results
}

// ScanParts cuts some known nodes into at most maxScanParts parts with about equally many links.
func (h *History) ScanParts(nodes []int32) (parts [][]int32) {
	t, first, links := h.table(), 0, 0
	size := max(t.pairs/maxScanParts+1, minScanLinks)
	for i, node := range nodes {
		if links >= size {
			parts, first, links = append(parts, nodes[first:i]), i, 0
		}
		links += len(t.row(node))
	}
	return append(parts, nodes[first:])
}

// NodeSet has a bit for each node, so that it stays in the cache where an index would not.
type NodeSet []uint64

// NewNodeSet holds some nodes, all below size.
func NewNodeSet(nodes []int32, size int) NodeSet {
	set := make(NodeSet, size/64+1)
	for _, node := range nodes {
		set[node>>6] |= 1 << (node & 63)
	}
	return set
}

// Has reports whether a node below the set's size is in it.
func (s NodeSet) Has(node int32) bool { return s[node>>6]>>(node&63)&1 != 0 }

// SampledPair is a never-linked pair with its terms, and the number of pairs that it stands for.
type SampledPair struct {
	sample.Pair
	Terms Terms
}

// SampleNeverLinked returns a sorted, weighted sample of the never-linked pairs among the
// present nodes, over which any sum is unbiased. Given as many draws as there are pairs, it
// returns them all. Each costs a replay. The sample depends on the history alone.
func (h *History) SampleNeverLinked(draws int) []SampledPair {
	drawn := h.DrawPairs(uint64(h.Step()+1), h.present, h.Positions(h.present), draws)
	pairs := make([]SampledPair, len(drawn))
	parallel.Ranges(len(drawn), replaysPerTask, func(from, to int) {
		for i := range h.Prefetched(from, to, func(i int) int32 { return h.present[drawn[i].V] }) {
			if pair := (graph.Edge{U: h.present[drawn[i].U], V: h.present[drawn[i].V]}); h.Link(pair) == nil {
				pairs[i] = SampledPair{sample.Pair{Edge: pair, Weight: drawn[i].Weight}, h.NeverLinkedTerms(pair)}
			}
		}
	})
	return slices.DeleteFunc(pairs, func(p SampledPair) bool { return p.Weight == 0 })
}

// DrawPairs samples the pairs of some known nodes that can link, favouring those that are close
// at the given positions. The pairs are of indexes into nodes.
func (h *History) DrawPairs(seed uint64, nodes []int32, positions []Position, draws int) []sample.Pair {
	sides, shares := h.Sides(nodes), []sample.Share{{Draws: draws}} // without a proposal, this asks for all pairs
	all := h.PairsAmong(nodes) <= int64(draws)
	if sides != nil {
		if !all {
			shares = BipartiteProposals(positions, sides, draws)
		}
		return sample.CrossPairs(seed, sides, shares...)
	}
	if !all {
		shares = GeometricProposals(positions, draws)
	}
	return sample.Pairs(seed, len(nodes), shares...)
}

// Positions returns the Position of each of some known nodes.
func (h *History) Positions(nodes []int32) []Position {
	positions := make([]Position, len(nodes))
	parallel.Ranges(len(nodes), nodesPerTask, func(from, to int) {
		for i := from; i < to; i++ {
			positions[i] = h.Position(nodes[i])
		}
	})
	return positions
}
