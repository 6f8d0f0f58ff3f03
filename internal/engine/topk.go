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
	limit     int
	threshold float64
	pairs     []Ranked // once full, a heap with the worst at its root
}

// NewTopK keeps at most limit pairs.
func NewTopK(limit int) *TopK { return &TopK{limit: limit, threshold: math.Inf(-1)} }

// Threshold is the value below which no pair can get in any more.
func (t *TopK) Threshold() float64 { return t.threshold }

// Len is the number of pairs that are kept.
func (t *TopK) Len() int { return len(t.pairs) }

// Offer considers a pair, in O(log limit) if it gets in and O(1) if not.
func (t *TopK) Offer(pair graph.Edge, value float64) {
	if value >= t.threshold { // most calls end here, inlined
		t.admit(Ranked{pair, value})
	}
}

func (t *TopK) admit(offer Ranked) {
	switch {
	case len(t.pairs) < t.limit:
		t.pairs = append(t.pairs, offer)
		if len(t.pairs) < t.limit {
			return
		}
		for i := t.limit/2 - 1; i >= 0; i-- {
			t.siftDown(i)
		}
	case offer.compare(t.pairs[0]) < 0:
		t.pairs[0] = offer
		t.siftDown(0)
	}
	t.threshold = t.pairs[0].Value
}

func (t *TopK) siftDown(i int) {
	for child := 2*i + 1; child < len(t.pairs); i, child = child, 2*child+1 {
		if child+1 < len(t.pairs) && t.pairs[child+1].compare(t.pairs[child]) > 0 {
			child++
		}
		if t.pairs[child].compare(t.pairs[i]) <= 0 {
			return
		}
		t.pairs[i], t.pairs[child] = t.pairs[child], t.pairs[i]
	}
}

// Ranking returns the best pairs so far, best first.
func (t *TopK) Ranking() []Ranked {
	ranking := slices.Clone(t.pairs)
	slices.SortFunc(ranking, Ranked.compare)
	return ranking
}

// Pairs is Ranking without the values.
func (t *TopK) Pairs() []graph.Edge {
	pairs := make([]graph.Edge, len(t.pairs))
	for i, ranked := range t.Ranking() {
		pairs[i] = ranked.Edge
	}
	return pairs
}

// SearchTopK runs search(0) … search(tasks−1) on all cores and returns the best pairs that they offer.
func SearchTopK(limit, tasks int, search func(task int, top *TopK)) []graph.Edge {
	found := make([][]Ranked, tasks)
	parallel.For(tasks, func(task int) {
		top := NewTopK(limit)
		search(task, top)
		found[task] = top.pairs
	})
	all := NewTopK(limit)
	for _, ranked := range slices.Concat(found...) {
		all.Offer(ranked.Edge, ranked.Value)
	}
	return all.Pairs()
}
