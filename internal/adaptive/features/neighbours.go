package features

import (
	"iter"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// neighbours lists, ascending, all that each node has ever linked to, as compressed sparse rows.
type neighbours struct {
	starts    []int32
	others    []int32
	strengths []strength // beside others
	// inverseDegree holds, by node, one over the sum of its strengths: a
	// neighbour that everybody shares says little.
	inverseDegree []strength
}

// strength measures a link in four ways, each from 0 to 1.
type strength struct {
	now        float32 // 1 if it is linked
	fast, slow float32 // shares of recent steps
	novelty    float32 // how lately it first linked
}

func (n *neighbours) of(node int32) []int32 { return n.others[n.starts[node]:n.starts[node+1]] }

func (n *neighbours) strengthsOf(node int32) []strength {
	return n.strengths[n.starts[node]:n.starts[node+1]]
}

// neighboursBuilder takes links in order.
type neighboursBuilder struct {
	neighbours
	next []int32
}

func newNeighboursBuilder(nodes int, links iter.Seq2[graph.Edge, *engine.Link]) *neighboursBuilder {
	starts := make([]int32, nodes+1)
	for pair := range links {
		starts[pair.U+1]++
		starts[pair.V+1]++
	}
	for node := range nodes {
		starts[node+1] += starts[node]
	}
	n := neighbours{starts: starts, others: make([]int32, starts[nodes]), strengths: make([]strength, starts[nodes])}
	return &neighboursBuilder{n, slices.Clone(starts)}
}

func (b *neighboursBuilder) add(pair graph.Edge, s strength) {
	u, v := b.next[pair.U], b.next[pair.V]
	b.others[u], b.strengths[u], b.others[v], b.strengths[v] = pair.V, s, pair.U, s
	b.next[pair.U], b.next[pair.V] = u+1, v+1
}

func (b *neighboursBuilder) finish(sums []nodeSums) neighbours {
	b.inverseDegree = make([]strength, len(sums))
	for node := range sums {
		t := &sums[node]
		b.inverseDegree[node] = strength{
			fast:    1 / (1 + t.degree[fast]),
			slow:    1 / (1 + t.degree[slow]),
			novelty: 1 / (1 + t.newLinks[medium]/(1-retention[medium])),
		}
	}
	return b.neighbours
}

// overlap sums over the neighbours that two nodes share.
type overlap struct {
	count      int
	allocation float32  // the resource-allocation index: each counts as one over its own neighbours
	strength            // the same, by the strength of both links
	product    strength // the inner products of the two nodes' strengths
}

// shared takes O(d log D) for nodes with d and D neighbours, and O(d + D) where that is less.
func (n *neighbours) shared(pair graph.Edge) overlap { return n.sharedApartFrom(pair, -1) }

func (n *neighbours) sharedApartFrom(pair graph.Edge, excluded int32) (o overlap) {
	few, many := pair.U, pair.V
	if len(n.of(few)) > len(n.of(many)) {
		few, many = many, few
	}
	short, long := n.of(few), n.of(many)
	count := func(i, j int) {
		if short[i] != excluded {
			o.add(&n.strengthsOf(few)[i], &n.strengthsOf(many)[j], &n.inverseDegree[short[i]], len(n.of(short[i])))
		}
	}
	if len(long) > 12*len(short) {
		for i, node := range short {
			if j, found := slices.BinarySearch(long, node); found {
				count(i, j)
			}
		}
		return o
	}
	for i, j := 0, 0; i < len(short) && j < len(long); {
		gap := short[i] - long[j]
		if gap == 0 {
			count(i, j)
		}
		// The lesser moves on, without a branch that could not be predicted.
		i, j = i+int(uint32(gap-1)>>31), j+int(uint32(-gap-1)>>31)
	}
	return o
}

// add counts a shared neighbour that has the given degree.
func (o *overlap) add(a, b, inverseDegree *strength, degree int) {
	o.count, o.allocation = o.count+1, o.allocation+1/float32(degree)
	o.product.now, o.product.fast, o.product.slow = o.product.now+a.now*b.now, o.product.fast+a.fast*b.fast, o.product.slow+a.slow*b.slow
	o.fast += a.fast * b.fast * inverseDegree.fast
	o.slow += a.slow * b.slow * inverseDegree.slow
	o.novelty += (a.novelty*(b.novelty+b.fast) + b.novelty*a.fast) * inverseDegree.novelty
}

// threePaths sums over the paths u – a – b – v between a pair's nodes, u being the one with
// fewer neighbours. Where it has more than maxPathStarts, an even sample of them stands for all.
func (n *neighbours) threePaths(pair graph.Edge) (o overlap) {
	u, v := pair.U, pair.V
	if len(n.of(u)) > len(n.of(v)) {
		u, v = v, u
	}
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
		rest, share, inverse := n.sharedApartFrom(graph.Edge{U: a, V: v}, u), float32(others)/float32(taken), &n.inverseDegree[a]
		o.count += rest.count
		o.allocation += share * rest.allocation / float32(len(n.of(a)))
		o.fast += share * first.fast * inverse.fast * rest.fast
		o.slow += share * first.slow * inverse.slow * rest.slow
		o.novelty += share * inverse.fast * (first.novelty*rest.fast + first.fast*rest.novelty)
	}
	o.count = o.count * others / max(taken, 1)
	return o
}
