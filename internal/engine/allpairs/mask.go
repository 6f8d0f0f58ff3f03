package allpairs

import (
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// mask tells the kernels, by slot, which columns of a row to take: the positive ones.
type mask []float32

const (
	included = 1
	skipped  = -1 // ever linked with the row's node; any other column that is left out is 0
)

// skip marks some columns, and restore sets them back to the original's.
func (m mask) skip(columns []int32) {
	for _, j := range columns {
		m[j] = skipped
	}
}

func (m mask) restore(columns []int32, original mask) {
	for _, j := range columns {
		m[j] = original[j]
	}
}

// sideMasks holds, for a row of each side, a mask of the columns that it can link with.
// In a network that is not bipartite every row has NoSide.
type sideMasks [graph.Right + 1]mask

// newSideMasks narrows a mask by the sides that a history knows.
func (t *triangle) newSideMasks(h *engine.History, all mask) (masks sideMasks) {
	if !h.Bipartite() {
		return sideMasks{graph.NoSide: all}
	}
	for side := range masks {
		masks[side] = make(mask, len(all))
		for j := range all {
			if engine.Opposite(graph.Side(side), h.Side(t.rows[j].node)) {
				masks[side][j] = all[j]
			}
		}
	}
	return masks
}

func (m sideMasks) clone() sideMasks {
	for side := range m {
		m[side] = slices.Clone(m[side])
	}
	return m
}
