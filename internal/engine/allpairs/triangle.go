package allpairs

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
)

// triangle holds one recurrence's state for every pair of resident nodes, at 8
// bytes a pair. It grows by rows, so a new node moves nothing. A pair's entry is
// as of the last step at which it was together, and catches up when it is again.
// Entries of ever-linked pairs are stale and never read.
type triangle struct {
	revision  engine.Revision
	residency engine.Residency
	rows      []row // by slot
	// presence has, by slot, bit k set if the node was present, and resident, k steps before the newest.
	presence []uint64
	initialC initialC
	// everLinked is kept only in the triangle of the served forecasts.
	everLinked everLinked
}

// row is a resident node's pairs with all earlier slots.
type row struct {
	node            int32
	odds, oneMinusC []float32 // nil in a row that a rebuild skips
}

// newRow starts both halves on a cache line, which the kernels read faster.
func newRow(node int32, columns int) row {
	const perLine = 16
	half := (columns + perLine - 1) &^ (perLine - 1)
	entries := make([]float32, 2*half)
	return row{node: node, odds: entries[:columns:columns], oneMinusC: entries[half : half+columns]}
}

func triangleBytes(slots int) int64 { return 8 * pairsAmong(slots) }

func pairsAmong(nodes int) int64 { return int64(nodes) * int64(nodes-1) / 2 }

// admit gives every node of a frame a row.
func (t *triangle) admit(f engine.PreparedFrame) {
	if kept, evicted := t.residency.Admit(f.Step, f.Nodes); evicted {
		t.compact(kept)
		t.everLinked = everLinked{}
	}
	t.grow(func(engine.Resident) bool { return true })
}

// grow adds a row for each new resident, with entries if they are needed.
func (t *triangle) grow(needed func(engine.Resident) bool) {
	for _, resident := range t.residency.Residents()[len(t.rows):] {
		r := row{node: resident.Node}
		if needed(resident) {
			r = newRow(resident.Node, len(t.rows))
		}
		t.rows, t.presence = append(t.rows, r), append(t.presence, 0)
	}
}

// compact drops all slots but the kept ones, a row at a time.
func (t *triangle) compact(kept []int32) {
	for slot, was := range kept {
		if int(was) == slot {
			continue
		}
		old, moved := t.rows[was], row{node: t.rows[was].node}
		if old.odds != nil {
			moved = newRow(old.node, slot)
			for j, column := range kept[:slot] {
				moved.odds[j], moved.oneMinusC[j] = old.odds[column], old.oneMinusC[column]
			}
		}
		t.rows[was], t.rows[slot], t.presence[slot] = row{}, moved, t.presence[was]
	}
	clear(t.rows[len(kept):])
	t.rows, t.presence = t.rows[:len(kept)], t.presence[:len(kept)]
}

// shards returns bounds that cut the rows into pieces of about equal area. They
// depend on the size alone, so sums come out the same on any number of cores.
func (t *triangle) shards() []int {
	n := len(t.rows)
	pieces := min(max(n*n/2/minShardPairs, 1), maxShards)
	bounds := make([]int, pieces+1)
	for i := range bounds {
		bounds[i] = int(float64(n) * math.Sqrt(float64(i)/float64(pieces)))
	}
	return bounds
}
