package engine

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
)

// triangle holds one recurrence's state for every pair of resident nodes, at 8
// bytes a pair. It grows by rows, so a new node moves nothing. A pair's entry is
// as of the last step at which it was together, and catches up when it is again.
// Entries of ever-linked pairs are stale and never read.
type triangle struct {
	step     int
	tip      *decision
	seating  seating
	slots    []slot  // by seat
	slotOf   []int32 // by node; −1 when not resident
	openings openings
}

// slot is a resident node and its pairs with all earlier slots.
type slot struct {
	node        int32
	recent      uint64 // bit k: present, and resident, k steps before the triangle's
	odds, spent []float32
}

func newSlot(node int32, columns int) slot {
	row := make([]float32, 2*columns)
	return slot{node: node, odds: row[:columns:columns], spent: row[columns:]}
}

func triangleBytes(slots int) int64 { return 8 * pairsAmong(slots) }

// admit gives every node of the scene a slot, and returns each slot's index in
// the scene, or −1. known is the number of nodes seen before the scene.
func (t *triangle) admit(s scene, known int) (at []int32) {
	var kept []int32
	if t.seating, kept = t.seating.admit(s.step, s.nodes, known); len(kept) < len(t.slots) {
		t.compact(kept)
	}
	nodes := make([]int32, len(t.seating.seats))
	for i, seat := range t.seating.seats {
		if nodes[i] = seat.node; i >= len(t.slots) {
			t.slots = append(t.slots, newSlot(seat.node, i))
		}
	}
	t.slotOf = IndexByNode(nodes, max(known, s.span()))
	at = slices.Repeat([]int32{-1}, len(t.slots))
	for i, node := range s.nodes {
		at[t.slotOf[node]] = int32(i)
	}
	return at
}

// compact drops all slots but the kept ones, a row at a time.
func (t *triangle) compact(kept []int32) {
	for n, i := range kept {
		if int(i) == n {
			continue
		}
		old, row := t.slots[i], newSlot(t.slots[i].node, n)
		for j, column := range kept[:n] {
			row.odds[j], row.spent[j] = old.odds[column], old.spent[column]
		}
		row.recent = old.recent
		t.slots[i], t.slots[n] = slot{}, row
	}
	clear(t.slots[len(kept):])
	t.slots = t.slots[:len(kept)]
}

// columnsOf files pairs of resident nodes under the later of their two slots.
func (t *triangle) columnsOf(pairs []graph.Edge) *graph.Adjacency {
	return graph.NewAdjacency(len(t.slots), func(add func(from, to int32)) {
		for _, pair := range pairs {
			a, b := t.slotOf[pair.U], t.slotOf[pair.V]
			add(max(a, b), min(a, b))
		}
	})
}

// shards returns bounds that cut the rows into pieces of about equal area. They
// depend on the size alone, so sums come out the same on any number of cores.
func (t *triangle) shards() []int {
	n := len(t.slots)
	pieces := min(max(n*n/2>>18, 1), 16)
	bounds := make([]int, pieces+1)
	for i := range bounds {
		bounds[i] = int(float64(n) * math.Sqrt(float64(i)/float64(pieces)))
	}
	return bounds
}
