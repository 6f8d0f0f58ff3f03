package features

import (
	"sync"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// neighbourIndex finds a node among one node's neighbours in O(1).
type neighbourIndex struct {
	node   int32   // or noNode
	places []int32 // by node: its place among those neighbours, counted from 1, or 0
}

// move makes the index that of another node, or of noNode.
func (x *neighbourIndex) move(n *neighbours, node int32) {
	if x.node != noNode {
		for _, other := range n.of(x.node) {
			x.places[other] = 0
		}
	}
	x.node = node
	if node != noNode {
		for i, other := range n.of(node) {
			x.places[other] = int32(i + 1)
		}
	}
}

// Bulk describes pairs as its State does, to the bit. It is faster where they come grouped by
// the node with more neighbours, which it then indexes once. It is not safe for concurrent use.
type Bulk struct {
	state    *State
	index    neighbourIndex
	last     int32 // that node, of the last pair
	searches int   // among its neighbours, that its pairs have needed so far
}

var bulks = sync.Pool{New: func() any { return &Bulk{index: neighbourIndex{node: noNode}} }}

// InBulk shares some pairs among tasks that run on all cores. Each task gets
// the places of its pairs in the list, in the order that suits its Bulk.
func (s *State) InBulk(pairs []graph.Edge, task func(b *Bulk, places []int32)) {
	order := s.neighbours.groupByBusier(pairs)
	parallel.Ranges(len(order), pairsPerTask, func(from, to int) {
		b := bulks.Get().(*Bulk)
		b.state, b.last = s, noNode
		if len(b.index.places) < len(s.nodes) {
			b.index.places = make([]int32, len(s.nodes)+len(s.nodes)/8) // with room for the next steps
		}
		task(b, order[from:to])
		b.index.move(&s.neighbours, noNode)
		b.state = nil
		bulks.Put(b)
	})
}

// groupByBusier sorts the places of some pairs by the node with more neighbours, in O(pairs + nodes).
func (n *neighbours) groupByBusier(pairs []graph.Edge) []int32 {
	next, order := make([]int32, len(n.starts)), make([]int32, len(pairs))
	for _, pair := range pairs {
		_, many := n.byDegree(pair)
		next[many+1]++
	}
	for node := range next[1:] {
		next[node+1] += next[node]
	}
	for i, pair := range pairs {
		_, many := n.byDegree(pair)
		order[next[many]] = int32(i)
		next[many]++
	}
	return order
}

// Describe is the State's.
func (b *Bulk) Describe(x []float32, pair graph.Edge, link *engine.Link, terms engine.Terms) (offset float32) {
	return b.state.describe(x, pair, link, terms, b.indexFor(pair))
}

// indexFor moves the index to a pair's node once the searches among that node's neighbours would have cost as much.
func (b *Bulk) indexFor(pair graph.Edge) *neighbourIndex {
	n := &b.state.neighbours
	few, many := n.byDegree(pair)
	if many != b.last {
		b.last, b.searches = many, 0
	}
	b.searches += n.degree(few)
	if many != b.index.node && indexRatio*b.searches >= n.degree(many) {
		b.index.move(n, many)
	}
	return &b.index
}
