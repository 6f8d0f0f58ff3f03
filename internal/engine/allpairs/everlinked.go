package allpairs

import (
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// everLinked lists the ever-linked pairs of the resident nodes, which a pass must skip. It is carried
// from step to step, so that pairs that lapsed long ago are not filed again. The zero value lists none.
type everLinked struct {
	revision engine.Revision
	columns  [][]int32 // by row: the earlier slots
}

func (e everLinked) bytes() (bytes int64) {
	for _, columns := range e.columns {
		bytes += 4 * int64(cap(columns))
	}
	return bytes
}

// ListBytes is about the most that a Stepper holds besides TriangleBytes, for so many
// ever-linked pairs. They are in lists that grow by doubling.
func ListBytes(everLinked int) int64 { return 8 * int64(everLinked) }

// fileLinks brings the triangle's everLinked up to a frame that follows h, and whose nodes have rows.
func (t *triangle) fileLinks(h *engine.History, f engine.PreparedFrame) {
	filed := &t.everLinked
	isKnown := func(r row) bool { return int(r.node) < h.Nodes() }
	if filed.revision != h.Revision() || slices.ContainsFunc(t.rows[len(filed.columns):], isKnown) {
		filed.columns = t.linkedColumns(h)
	}
	filed.columns = append(filed.columns, make([][]int32, len(t.rows)-len(filed.columns))...)
	before := h.Edges()
	for _, pair := range f.Edges {
		for len(before) > 0 && before[0].Compare(pair) < 0 {
			before = before[1:]
		}
		if len(before) > 0 && before[0] == pair { // most links, which are thus spared a search
			continue
		}
		if int(pair.V) >= h.Nodes() || h.Link(pair) == nil {
			row, column := t.place(pair)
			filed.columns[row] = append(filed.columns[row], column)
		}
	}
}

// linkedColumns files all of a history's pairs of resident nodes.
func (t *triangle) linkedColumns(h *engine.History) [][]int32 {
	nodes := make([]int32, len(t.rows))
	for slot := range t.rows {
		nodes[slot] = t.rows[slot].node
	}
	slices.Sort(nodes)
	byRow := graph.NewAdjacency(len(t.rows), func(add func(from, to int32)) {
		for pair := range h.Links(nodes) {
			add(t.place(pair))
		}
	})
	columns := make([][]int32, len(t.rows))
	for row := range columns {
		columns[row] = slices.Clip(byRow.Of(int32(row)))
	}
	return columns
}

// place returns where a pair of resident nodes lies.
func (t *triangle) place(pair graph.Edge) (row, column int32) {
	a, b := t.residency.Slot(pair.U), t.residency.Slot(pair.V)
	return max(a, b), min(a, b)
}
