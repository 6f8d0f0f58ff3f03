// Package linkstats keeps what the engine's history leaves out: the direction
// and the weight of each link at each step. It sums them up for each pair, each
// node and the whole network, and the direction and weight stages forecast from
// those sums. Nodes are numbered as in the engine.
package linkstats

import (
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/linkcast/linkcast/internal/graph"
)

// History is the links of every step so far. It is immutable, and the next one
// shares its steps. A step takes about 3 bytes a pair, and 4 more a weight.
type History struct {
	kind   graph.Kind
	newest *step // nil before the first
	bytes  int64 // of all steps

	// known is the newest Stats that have been computed, of this history or of an ancestor.
	known     atomic.Pointer[Stats]
	computing sync.Mutex
	// earlier is the last answer of StatsAt, while a caller is on its way through the steps.
	earlier atomic.Pointer[Stats]
}

// NewHistory returns a network with no steps.
func NewHistory(kind graph.Kind) *History {
	h := &History{kind: kind}
	h.known.Store(&Stats{Kind: kind})
	return h
}

// Extend returns the history after one more step, in O(that step). The snapshot
// is in the network's node numbers, of which there are now so many.
func (h *History) Extend(s *graph.Snapshot, nodes int) *History {
	return h.with(newStep(h.newest, s, nodes))
}

func (h *History) with(s *step) *History {
	next := &History{kind: h.kind, newest: s, bytes: h.bytes + s.bytes()}
	next.known.Store(h.known.Load())
	return next
}

// Kind is the network's. That of nil, which stands for a network without directions and weights, is plain.
func (h *History) Kind() graph.Kind {
	if h == nil {
		return graph.Kind{}
	}
	return h.kind
}

// Step is the number of steps so far.
func (h *History) Step() int { return h.newest.count() }

// Stats sums up the history. The first call takes O(nodes + ever-linked pairs),
// plus the links of the steps since an ancestor was last asked.
func (h *History) Stats() *Stats {
	if known := h.known.Load(); known.newest == h.newest {
		return known
	}
	h.computing.Lock()
	defer h.computing.Unlock()
	h.known.Store(h.known.Load().advance(h.newest))
	return h.known.Load()
}

// StatsAt sums up the history as it was after an earlier step. That takes
// a pass over all steps up to it, but steps asked for in order share one pass.
func (h *History) StatsAt(step int) *Stats {
	if step == h.Step() {
		return h.Stats()
	}
	from := h.earlier.Swap(nil)
	if from == nil || from.Step() > step {
		from = &Stats{Kind: h.kind}
	}
	stats := from.advance(h.newest.ancestor(step))
	if step < h.Step()-1 {
		h.earlier.Store(stats)
	}
	return stats
}

// Rewind returns the history as it was after an earlier step. Its Stats are those of the given kind,
// which may leave out the weights. They go on from those of last, if that is of an earlier step; it may be nil.
func (h *History) Rewind(step int, kind graph.Kind, last *History) *History {
	past := NewHistory(kind)
	past.newest = h.newest.ancestor(step)
	if last != nil && last.kind == kind {
		if known := last.known.Load(); known.newest == past.newest.ancestor(known.Step()) {
			past.known.Store(known)
		}
	}
	return past
}

// Links yields the linked pairs of one step, in order.
func (h *History) Links(step int) iter.Seq[Link] { return h.newest.ancestor(step).links() }

// PairLinkAt returns a pair's link at one step, if it had one.
func (h *History) PairLinkAt(pair graph.Edge, step int) (link Link, found bool) {
	return h.newest.ancestor(step).find(pair)
}

// PairLinks yields the steps at which a pair linked, oldest first. It reads one block of each step.
func (h *History) PairLinks(pair graph.Edge) iter.Seq2[int, Link] {
	return func(yield func(int, Link) bool) {
		for _, s := range h.newest.since(nil) {
			if link, found := s.find(pair); found && !yield(s.number, link) {
				return
			}
		}
	}
}

// Bytes estimates the memory that the history holds. A rewound one shares its steps, and holds only its Stats.
func (h *History) Bytes() int64 { return h.bytes + h.known.Load().Bytes() }

// count is the number of steps up to this one. Like ancestor and since, it takes nil for "no step".
func (s *step) count() int {
	if s == nil {
		return 0
	}
	return s.number
}

func (s *step) ancestor(number int) *step {
	for s.count() > number {
		s = s.previous
	}
	return s
}

// since returns the steps after an ancestor up to s, oldest first.
func (s *step) since(ancestor *step) (steps []*step) {
	for ; s != ancestor; s = s.previous {
		steps = append(steps, s)
	}
	slices.Reverse(steps)
	return steps
}
