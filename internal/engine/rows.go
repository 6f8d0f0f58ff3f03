package engine

import (
	"sort"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// addLinks gives each present node of a new History a new row, with the frame's
// edges merged in and g_old brought up to date. Rows of absent nodes stay shared
// with the step before.
func (h *History) addLinks(f PreparedFrame) {
	index := IndexByNode(f.Nodes, h.Nodes())
	linked := make([]*Link, len(f.Edges))
	parallel.Ranges(len(f.Nodes), 64, func(from, to int) {
		first := sort.Search(len(f.Edges), func(k int) bool { return f.Edges[k].U >= f.Nodes[from] })
		for _, node := range f.Nodes[from:to] {
			end := first
			for end < len(f.Edges) && f.Edges[end].U == node {
				end++
			}
			h.rows[node] = mergeRow(h.rows[node], f.Edges[first:end], linked[first:end])
			h.advanceGOld(node, &f, index)
			first = end
		}
	})
	for _, link := range linked { // on one core, since all rows share h.runs
		h.addRun(link, Run{int32(f.Step), int32(f.Step)})
	}
}

// addRun records a run that is later than all of a link's.
func (h *History) addRun(link *Link, run Run) {
	switch {
	case link.Latest == Run{}:
		link.Latest.First = run.First
		h.links++
	case link.Latest.Last < run.First-1:
		h.runs = append(h.runs, pastRun{link.Latest, link.earlier})
		link.Latest.First, link.earlier = run.First, int32(len(h.runs)-1)
	}
	link.Latest.Last = run.Last
}

// mergeRow returns a copy of a row with a blank link for each edge that it
// lacks, and points linked at the edges' links in it.
func mergeRow(row []Link, edges []graph.Edge, linked []*Link) []Link {
	merged := make([]Link, 0, len(row)+countMissing(row, edges))
	for k, edge := range edges {
		n := 0
		for n < len(row) && row[n].other <= edge.V {
			n++
		}
		merged = append(merged, row[:n]...)
		if n == 0 || row[n-1].other != edge.V {
			merged = append(merged, Link{other: edge.V, earlier: -1})
		}
		row, linked[k] = row[n:], &merged[len(merged)-1]
	}
	return append(merged, row...)
}

// countMissing counts the edges that a row has no link for.
func countMissing(row []Link, edges []graph.Edge) int {
	missing := 0
	for _, edge := range edges {
		for len(row) > 0 && row[0].other < edge.V {
			row = row[1:]
		}
		if len(row) == 0 || row[0].other != edge.V {
			missing++
		}
	}
	return missing
}

// advanceGOld brings g_old up to the frame in a node's new row. index maps nodes to their indexes in the frame.
func (h *History) advanceGOld(node int32, f *PreparedFrame, index []int32) {
	row, here, inverseT := h.rows[node], &f.Points[index[node]], h.old.Rules[f.Step].InverseT
	for k := range row {
		switch link := &row[k]; {
		case link.Latest == Run{}:
			link.gOld = h.old.resumeEWMA(graph.Edge{U: node, V: link.other}, ewma{}, 0)
		case index[link.other] >= 0:
			link.gOld = link.gOld.add(ExpDistance(here, &f.Points[index[link.other]], inverseT), h.old.Beta)
		}
	}
}
