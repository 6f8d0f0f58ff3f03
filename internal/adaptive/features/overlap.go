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

// add counts a shared neighbour, given its links to the node with fewer neighbours and to the other.
func (o *overlap) add(a, b *strength, inverse *inverseDegree) {
	o.count, o.allocation = o.count+1, o.allocation+inverse.ever
	o.product.now, o.product.fast, o.product.slow = o.product.now+a.now*b.now, o.product.fast+a.fast*b.fast, o.product.slow+a.slow*b.slow
	o.fast += a.fast * b.fast * inverse.fast
	o.slow += a.slow * b.slow * inverse.slow
	o.novelty += (a.novelty*(b.novelty+b.fast) + b.novelty*a.fast) * inverse.novelty
}

// byDegree returns a pair's nodes, the one with fewer neighbours first.
func (n *neighbours) byDegree(pair graph.Edge) (few, many int32) {
	if n.degree(pair.U) > n.degree(pair.V) {
		return pair.V, pair.U
	}
	return pair.U, pair.V
}

// shared sums over a pair's shared neighbours, but for one that may be excluded. For nodes with d and D neighbours it
// takes O(d) if the second is the index's, and otherwise the less of O(d log D) and O(d + D). index may be nil.
func (n *neighbours) shared(pair graph.Edge, excluded int32, index *neighbourIndex) (o overlap) {
	few, many := n.byDegree(pair)
	short, long, a, b := n.of(few), n.of(many), n.strengthsOf(few), n.strengthsOf(many)
	switch {
	case index != nil && index.node == many:
		for i, node := range short {
			if place := index.places[node]; place > 0 && node != excluded {
				o.add(&a[i], &b[place-1], &n.inverseDegrees[node])
			}
		}
	case len(long) > searchRatio*len(short):
		for i, node := range short {
			if j, found := slices.BinarySearch(long, node); found && node != excluded {
				o.add(&a[i], &b[j], &n.inverseDegrees[node])
			}
		}
	default:
		for i, j := 0, 0; i < len(short) && j < len(long); {
			gap := short[i] - long[j]
			if gap == 0 && short[i] != excluded {
				o.add(&a[i], &b[j], &n.inverseDegrees[short[i]])
			}
			// The lesser moves on, without a branch that could not be predicted.
			i, j = i+int(uint32(gap-1)>>31), j+int(uint32(-gap-1)>>31)
		}
	}
	return o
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
