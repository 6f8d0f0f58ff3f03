package ranking

import (
	"context"
	"iter"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// search gathers the best rows of a list from tasks on all cores. They share one heap, whose
// threshold spares them work. A pair is passed over only if it is below it, so timing changes no result.
type search struct {
	*Ranker
	Query
	ctx     context.Context
	reserve func(bytes int64) error
	tooLate float64     // rows of this value or more are left out
	leftOut atomic.Bool // one was

	mu       sync.Mutex
	top      *engine.TopK
	reserved int // rows
	err      error
}

// everLinked offers the pairs that have ever linked, of which so many at most will be kept.
func (s *search) everLinked(depth int) {
	h := s.history
	if s.Node != model.AnyNode {
		s.eachPair(func(t *task, pair graph.Edge) {
			if h.Link(pair) != nil {
				t.offer(pair, h.Terms(pair).Class)
			}
		})
		return
	}
	if s.Horizon == 1 {
		rows := s.leadingRows(s.Class)
		if depth <= leaderRows || len(rows) < leaderRows || !s.admits(rows[len(rows)-1].Value) {
			s.merge(slices.DeleteFunc(rows, func(row engine.Ranked) bool { return !s.admits(row.Value) }))
			return
		}
	}
	engine.ScanLinks(h, func(pairs iter.Seq[*engine.Case]) (done struct{}) {
		t := s.newTask()
		defer t.flush()
		for c := range pairs {
			if !t.next() {
				break
			}
			t.offer(c.Edge, c.Class)
		}
		return done
	})
}

// neverLinked offers some pairs that have never linked.
func (s *search) neverLinked(pairs []graph.Edge) {
	parallel.Ranges(len(pairs), taskPairs/8, func(from, to int) {
		t := s.newTask()
		defer t.flush()
		for i := from; i < to && t.next(); i++ {
			t.offer(pairs[i], engine.NeverLinked)
		}
	})
}

// remaining offers the never-linked pairs that are not candidates. They rank below the ceiling
// even where they tie with it, so the rows that the candidates had settled keep their places.
func (s *search) remaining(c model.Candidates, ceiling float64) {
	isCandidate := among(c.Pairs)
	ceiling = math.Nextafter(ceiling, 0)
	s.eachPair(func(t *task, pair graph.Edge) {
		if c.StaysBelow != nil && c.StaysBelow(pair, s.Horizon, max(t.threshold, s.MinProbability)) {
			return
		}
		if s.history.Link(pair) == nil && !isCandidate(pair) {
			t.ceiling = ceiling
			t.offer(pair, engine.NeverLinked)
		}
	})
}

// eachPair visits the pairs that can link: those of the query's node, or all among the present nodes.
func (s *search) eachPair(visit func(t *task, pair graph.Edge)) {
	type block struct {
		node   int32
		others []int32
	}
	var blocks []block
	for node, others := range s.partners() {
		for chunk := range slices.Chunk(others, taskPairs) {
			blocks = append(blocks, block{node, chunk})
		}
	}
	parallel.For(len(blocks), func(i int) {
		t, b := s.newTask(), blocks[i]
		defer t.flush()
		for k := 0; k < len(b.others) && t.next(); k++ {
			if pair := graph.NewEdge(b.node, b.others[k]); pair.U != pair.V && s.history.CanLink(pair) {
				visit(t, pair)
			}
		}
	})
}

// partners yields nodes with the nodes that they are to be paired with, so that each pair comes once.
func (s *search) partners() iter.Seq2[int32, []int32] {
	return func(yield func(int32, []int32) bool) {
		h, present := s.history, s.history.Present()
		switch {
		case s.Node != model.AnyNode:
			yield(s.Node, present)
		case h.Bipartite():
			on := func(side graph.Side) []int32 {
				return slices.DeleteFunc(slices.Clone(present), func(node int32) bool { return h.Side(node) != side })
			}
			few, many := on(graph.Left), on(graph.Right)
			if len(few) > len(many) {
				few, many = many, few
			}
			for _, node := range few {
				if !yield(node, many) {
					return
				}
			}
		default:
			for i, node := range present {
				if !yield(node, present[i+1:]) {
					return
				}
			}
		}
	}
}

// merge adds rows to the heap. It returns the heap's threshold, and whether the search goes on.
func (s *search) merge(rows []engine.Ranked) (threshold float64, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	if s.err != nil {
		return 0, false
	}
	for _, row := range rows {
		s.top.Offer(row.Edge, row.Value)
	}
	if more := s.top.Len() - s.reserved; more > taskPairs {
		s.reserved, s.err = s.top.Len(), s.reserve(int64(more)*rowBytes)
	}
	return s.top.Threshold(), s.err == nil
}

// task is one core's share of a search.
type task struct {
	*search
	rows      []engine.Ranked // not yet merged
	threshold float64         // the heap's, when they last were
	ceiling   float64         // on the values that it offers
	pairs     int             // seen since then
	ok        bool
}

func (s *search) newTask() *task {
	t := &task{search: s, ceiling: 1}
	t.flush()
	return t
}

func (t *task) flush() {
	t.threshold, t.ok = t.merge(t.rows)
	t.rows, t.pairs = t.rows[:0], 0
}

// next is called before each pair, and reports whether the search goes on.
func (t *task) next() bool {
	t.pairs++
	if t.pairs > taskPairs {
		t.flush()
	}
	return t.ok
}

// offer forecasts a pair of the given class, and considers it or each of its directions.
func (t *task) offer(pair graph.Edge, class engine.Class) {
	if t.shares == nil && !t.selects(pair, class) {
		return
	}
	var next [1]engine.Chance
	curve := next[:]
	if t.Horizon > 1 {
		curve = t.forecaster.Curve(pair, t.Horizon)
	} else {
		p := t.forecaster.Probability(pair)
		next[0] = engine.Chance{At: p, Within: p}
	}
	if t.shares == nil {
		t.add(pair, curve[t.Horizon-1].Within)
		return
	}
	for _, d := range t.shares.Directions(pair, curve) {
		if t.selects(d.Pair, d.Class) {
			t.add(d.Pair, d.Within)
		}
	}
}

func (t *task) add(pair graph.Edge, within float64) {
	switch value := valueOf(t.Class, within); {
	case value >= t.tooLate:
		t.leftOut.Store(true)
	case value >= t.threshold && t.admits(value):
		t.rows = append(t.rows, engine.Ranked{Edge: pair, Value: min(value, t.ceiling)})
	}
}
