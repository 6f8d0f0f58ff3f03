package engine

import (
	"cmp"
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

// Leaders keeps the pairs with the highest values, in amortised O(1) for each
// one offered. Ties go to the lesser pair, so the order of offers is immaterial.
type Leaders struct {
	limit int
	bar   float64 // no lower value can get in
	pairs []Ranked
}

// NewLeaders keeps at most limit pairs.
func NewLeaders(limit int) *Leaders { return &Leaders{limit: limit, bar: math.Inf(-1)} }

// Offer considers a pair.
func (l *Leaders) Offer(pair graph.Edge, value float64) {
	if value < l.bar {
		return
	}
	if l.pairs = append(l.pairs, Ranked{pair, value}); len(l.pairs) >= 2*l.limit {
		l.Ranking()
	}
}

// Ranking returns the leaders so far, best first.
func (l *Leaders) Ranking() []Ranked {
	slices.SortFunc(l.pairs, func(a, b Ranked) int {
		if a.Value != b.Value {
			return cmp.Compare(b.Value, a.Value)
		}
		return a.Compare(b.Edge)
	})
	if len(l.pairs) >= l.limit {
		l.pairs = l.pairs[:l.limit]
		l.bar = l.pairs[l.limit-1].Value
	}
	return l.pairs
}

// Rank runs search(0) … search(tasks−1) on all cores and returns the best pairs that they offer.
func Rank(limit, tasks int, search func(task int, leaders *Leaders)) []graph.Edge {
	found := make([][]Ranked, tasks)
	parallel.For(tasks, func(task int) {
		leaders := NewLeaders(limit)
		search(task, leaders)
		found[task] = leaders.Ranking()
	})
	all := NewLeaders(limit)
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
	return Rank(limit, parallel.Pieces(len(pairs), size), func(task int, leaders *Leaders) {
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
