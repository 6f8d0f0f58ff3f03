package features

import (
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
)

// overlap sums over the neighbours that two nodes share.
type overlap struct {
	count      int
	allocation float32  // the resource-allocation index: each counts as one over its own neighbours
	strength            // the same, by the strength of both links
	product    strength // the inner products of the two nodes' strengths
}

// byDegree returns a pair's nodes, the one with fewer neighbours first.
func (n *neighbours) byDegree(pair graph.Edge) (few, many int32) {
	if n.degree(pair.U) > n.degree(pair.V) {
		return pair.V, pair.U
	}
	return pair.U, pair.V
}

// match is a shared neighbour's place in some nodes, and among a node's neighbours.
type match struct{ own, other int32 }

// matchChunk is how many nodes are looked up before any match is read. Neither loop then has a branch that could not be predicted.
const matchChunk = 64

// match finds up to matchChunk nodes among a node's D neighbours, each in O(1) if
// the node is the index's, and otherwise in O(log D). index may be nil.
func (n *neighbours) match(nodes []int32, of int32, index *neighbourIndex, room *[matchChunk]match) []match {
	found := uint32(0)
	if index != nil && index.node == of {
		for i, node := range nodes {
			place := index.places[node]
			room[found%matchChunk] = match{int32(i), place - 1}
			found += uint32(-place) >> 31
		}
		return room[:found]
	}
	among := n.of(of)
	for i, node := range nodes {
		place := 0
		for left := len(among); left > 1; left -= left / 2 {
			place += left / 2 &^ int((node-among[place+left/2])>>31)
		}
		room[found%matchChunk] = match{int32(i), int32(place)}
		found += uint32((among[place]^node)-1) >> 31
	}
	return room[:found]
}

// shared sums over a pair's shared neighbours, but for one that may be excluded. It
// matches the neighbours of the node that has fewer. index may be nil.
func (n *neighbours) shared(pair graph.Edge, excluded int32, index *neighbourIndex) overlap {
	var (
		room               [matchChunk]match
		count              int
		allocation         float32
		allocated, product strength
	)
	few, many := n.byDegree(pair)
	short, others := n.of(few), n.strengthsOf(many)
	for from := 0; from < len(short); from += matchChunk {
		nodes, own := short[from:min(from+matchChunk, len(short))], n.strengthsOf(few)[from:]
		for _, m := range n.match(nodes, many, index, &room) {
			if nodes[m.own] == excluded {
				continue
			}
			a, b, inverse := &own[m.own], &others[m.other], &n.inverseDegrees[nodes[m.own]]
			count, allocation = count+1, allocation+inverse.ever
			product.now, product.fast, product.slow = product.now+a.now*b.now, product.fast+a.fast*b.fast, product.slow+a.slow*b.slow
			allocated.fast += a.fast * b.fast * inverse.fast
			allocated.slow += a.slow * b.slow * inverse.slow
			allocated.novelty += (a.novelty*(b.novelty+b.fast) + b.novelty*a.fast) * inverse.novelty
		}
	}
	return overlap{count, allocation, allocated, product}
}

// allocation is that of shared, without a visit to the links' strengths.
func (n *neighbours) allocation(pair graph.Edge) (sum float32) {
	var room [matchChunk]match
	few, many := n.byDegree(pair)
	for nodes := range slices.Chunk(n.of(few), matchChunk) {
		for _, m := range n.match(nodes, many, nil, &room) {
			sum += n.inverseDegrees[nodes[m.own]].ever
		}
	}
	return sum
}

// noNode is no node's number.
const noNode = -1

// threePaths sums over the paths u – a – b – v between a pair's nodes, u being the one with
// fewer neighbours. Where it has more than maxPathStarts, an even sample of them stands for all.
func (n *neighbours) threePaths(pair graph.Edge, index *neighbourIndex) (o overlap) {
	u, v := n.byDegree(pair)
	starts := n.of(u)
	direct, linked := slices.BinarySearch(starts, v)
	others := len(starts)
	if linked {
		others--
	}
	taken := min(others, maxPathStarts)
	for k := range taken {
		i := (2*k + 1) * others / (2 * taken)
		if linked && i >= direct {
			i++
		}
		a, first := starts[i], &n.strengthsOf(u)[i]
		rest, share, inverse := n.shared(graph.Edge{U: a, V: v}, u, index), float32(others)/float32(taken), &n.inverseDegrees[a]
		o.count += rest.count
		o.allocation += share * rest.allocation / float32(len(n.of(a)))
		o.fast += share * first.fast * inverse.fast * rest.fast
		o.slow += share * first.slow * inverse.slow * rest.slow
		o.novelty += share * inverse.fast * (first.novelty*rest.fast + first.fast*rest.novelty)
	}
	o.count = o.count * others / max(taken, 1)
	return o
}
