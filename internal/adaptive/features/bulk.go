package features

import (
	"iter"
	"sync"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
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
	places   []int32 // of the pairs that it is to describe
	lesser   []int32 // beside places: each pair's node with fewer neighbours
	index    neighbourIndex
	last     int32 // that node, of the last pair
	searches int   // among its neighbours, that its pairs have needed so far
}

var bulks = sync.Pool{New: func() any { return &Bulk{index: neighbourIndex{node: noNode}} }}

// InBulk shares some pairs among tasks that run on all cores.
func (s *State) InBulk(pairs []graph.Edge, task func(b *Bulk)) {
	order := s.neighbours.groupByBusier(pairs)
	parallel.Ranges(len(order), pairsPerTask, func(from, to int) {
		b := bulks.Get().(*Bulk)
		b.state, b.places, b.lesser, b.last = s, order[from:to], b.lesser[:0], noNode
		for _, place := range b.places { // in a loop this short, the waits for memory overlap
			few, _ := s.neighbours.byDegree(pairs[place])
			b.lesser = append(b.lesser, few)
		}
		if len(b.index.places) < len(s.nodes) {
			b.index.places = make([]int32, len(s.nodes)+len(s.nodes)/8) // with room for the next steps
		}
		task(b)
		b.index.move(&s.neighbours, noNode)
		b.state, b.places = nil, nil
		bulks.Put(b)
	})
}

// Places yields the places of a task's pairs in the whole list, in the order that suits
// the Bulk. Meanwhile it has the nodes of the coming pairs fetched from memory.
func (b *Bulk) Places() iter.Seq[int] {
	return func(yield func(int) bool) {
		for k, place := range b.places {
			if k+lookahead < len(b.places) {
				b.state.Prefetch(b.lesser[k+lookahead])
			}
			if !yield(int(place)) {
				return
			}
		}
	}
}

// EachPlace visits the same places, and fetches nothing.
func (b *Bulk) EachPlace(visit func(place int)) {
	for _, place := range b.places {
		visit(int(place))
	}
}

// Prefetch says that a pair of a node will soon be described.
func (s *State) Prefetch(node int32) {
	dense.Prefetch(s.nodes[node : node+1])
	dense.Prefetch(s.spectrum.row(node)[:])
	others, strengths := s.neighbours.of(node), s.neighbours.strengthsOf(node)
	dense.Prefetch(others[:min(len(others), prefetchedNeighbours)])
	dense.Prefetch(strengths[:min(len(strengths), prefetchedStrengths)])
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
func (b *Bulk) Describe(x []float32, pair graph.Edge, link *engine.Link, terms engine.Terms) Description {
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
