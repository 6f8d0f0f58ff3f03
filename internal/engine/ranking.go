package engine

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Ranked is a pair with the value by which it is ranked.
type Ranked struct {
	graph.Edge
	Value float64
}

// compare puts the higher value first and, in a tie, the lesser pair.
func (r Ranked) compare(other Ranked) int {
	switch {
	case r.Value > other.Value:
		return -1
	case r.Value < other.Value:
		return 1
	}
	return r.Compare(other.Edge)
}

// TopK keeps the pairs with the highest values, in whatever order they are offered.
type TopK struct {
	limit int
	bar   float64  // no lower value can get in
	pairs []Ranked // once full, a heap with the worst at its root
}

// NewTopK keeps at most limit pairs.
func NewTopK(limit int) *TopK { return &TopK{limit: limit, bar: math.Inf(-1)} }

// Offer considers a pair, in O(log limit) if it gets in and O(1) if not.
func (l *TopK) Offer(pair graph.Edge, value float64) {
	switch offer := (Ranked{pair, value}); {
	case value < l.bar:
		return
	case len(l.pairs) < l.limit:
		if l.pairs = append(l.pairs, offer); len(l.pairs) < l.limit {
			return
		}
		for i := l.limit/2 - 1; i >= 0; i-- {
			l.sink(i)
		}
	case offer.compare(l.pairs[0]) < 0:
		l.pairs[0] = offer
		l.sink(0)
	}
	l.bar = l.pairs[0].Value
}

func (l *TopK) sink(i int) {
	for child := 2*i + 1; child < len(l.pairs); i, child = child, 2*child+1 {
		if child+1 < len(l.pairs) && l.pairs[child+1].compare(l.pairs[child]) > 0 {
			child++
		}
		if l.pairs[child].compare(l.pairs[i]) <= 0 {
			return
		}
		l.pairs[i], l.pairs[child] = l.pairs[child], l.pairs[i]
	}
}

// Ranking returns the leaders so far, best first.
func (l *TopK) Ranking() []Ranked {
	return slices.SortedFunc(slices.Values(l.pairs), Ranked.compare)
}

// rank runs search(0) … search(tasks−1) on all cores and returns the best pairs that they offer.
func rank(limit, tasks int, search func(task int, leaders *TopK)) []graph.Edge {
	found := make([][]Ranked, tasks)
	parallel.For(tasks, func(task int) {
		leaders := NewTopK(limit)
		search(task, leaders)
		found[task] = leaders.pairs
	})
	all := NewTopK(limit)
	for _, ranked := range slices.Concat(found...) {
		all.Offer(ranked.Edge, ranked.Value)
	}
	pairs := make([]graph.Edge, 0, limit)
	for _, ranked := range all.Ranking() {
		pairs = append(pairs, ranked.Edge)
	}
	return pairs
}

// RankPairs returns the best of the given pairs by a value that is safe to compute concurrently.
func RankPairs(limit int, pairs []graph.Edge, value func(graph.Edge) float64) []graph.Edge {
	size := max(1024, len(pairs)/16)
	return rank(limit, parallel.Pieces(len(pairs), size), func(task int, leaders *TopK) {
		for _, pair := range pairs[task*size : min(len(pairs), (task+1)*size)] {
			leaders.Offer(pair, value(pair))
		}
	})
}

// PairsOf returns a node's pairs of one class with the present nodes.
func (h *History) PairsOf(node int32, class Class) []graph.Edge {
	var pairs []graph.Edge
	for _, other := range h.present {
		if pair := graph.NewEdge(node, other); other != node && h.classOf(h.Link(pair)) == class {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// EverLinkedPairs returns the linked or the lapsed pairs among the present nodes.
func (h *History) EverLinkedPairs(class Class) []graph.Edge {
	var pairs []graph.Edge
	for pair, link := range h.Links(h.present) {
		if h.classOf(link) == class {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

func (h *History) classOf(l *Link) Class {
	switch {
	case l == nil:
		return NeverLinked
	case int(l.Latest.Last) == h.Step():
		return Linked
	default:
		return Lapsed
	}
}
