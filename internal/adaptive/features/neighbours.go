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

	inverseDegrees []inverseDegree // by node
}

// inverseDegree is one over a node's number of neighbours, and over the sums of
// its strengths: a neighbour that everybody shares says little.
type inverseDegree struct{ ever, fast, slow, novelty float32 }

// strength measures a link in four ways, each from 0 to 1.
type strength struct {
	now        float32 // 1 if it is linked
	fast, slow float32 // shares of recent steps
	novelty    float32 // how lately it first linked
}

func (n *neighbours) degree(node int32) int { return int(n.starts[node+1] - n.starts[node]) }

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
	b.inverseDegrees = make([]inverseDegree, len(sums))
	for node := range sums {
		t := &sums[node]
		b.inverseDegrees[node] = inverseDegree{
			ever:    1 / float32(max(b.degree(int32(node)), 1)),
			fast:    1 / (1 + t.degree[fast]),
			slow:    1 / (1 + t.degree[slow]),
			novelty: 1 / (1 + t.newLinks[medium]/(1-retention[medium])),
		}
	}
	return b.neighbours
}
