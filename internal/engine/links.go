package engine

import (
	"iter"
	"slices"
	"sort"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Link is a pair that has linked at some step.
type Link struct {
	Latest  Run     // its newest unbroken run of links
	other   int32   // the greater of its nodes
	earlier int32   // its previous run, as an index into History.runs, or −1
	old     average // g_old
}

// pastRun is a run that has been followed by another of the same pair.
type pastRun struct {
	Run
	earlier int32
}

// Link returns the record of a pair, or nil if it has never linked. It must not be changed.
func (h *History) Link(pair graph.Edge) *Link {
	row := h.rows[pair.U]
	i, found := slices.BinarySearchFunc(row, pair.V, func(l Link, other int32) int { return int(l.other - other) })
	if !found {
		return nil
	}
	return &row[i]
}

// Links yields, in order, every ever-linked pair whose nodes are both among the given ascending ones.
func (h *History) Links(among []int32) iter.Seq2[graph.Edge, *Link] {
	return func(yield func(graph.Edge, *Link) bool) {
		known, _ := slices.BinarySearch(among, int32(h.Nodes()))
		at := IndexByNode(among[:known], h.Nodes())
		for _, node := range among[:known] {
			row := h.rows[node]
			for i := range row {
				if at[row[i].other] >= 0 && !yield(graph.Edge{U: node, V: row[i].other}, &row[i]) {
					return
				}
			}
		}
	}
}

// PairOutcome is a pair that has linked before, or does in a coming step, or both.
type PairOutcome struct {
	graph.Edge
	Link   *Link // nil if it has never linked before
	Linked bool  // in the coming step
}

// PairOutcomes merges Links(among) with a coming step's sorted edges, in order.
func (h *History) PairOutcomes(among []int32, coming []graph.Edge) iter.Seq[PairOutcome] {
	return func(yield func(PairOutcome) bool) {
		edges := coming
		for pair, link := range h.Links(among) {
			for ; len(edges) > 0 && edges[0].Compare(pair) < 0; edges = edges[1:] {
				if !yield(PairOutcome{Edge: edges[0], Linked: true}) {
					return
				}
			}
			linked := len(edges) > 0 && edges[0] == pair
			if linked {
				edges = edges[1:]
			}
			if !yield(PairOutcome{Edge: pair, Link: link, Linked: linked}) {
				return
			}
		}
		for _, edge := range edges {
			if !yield(PairOutcome{Edge: edge, Linked: true}) {
				return
			}
		}
	}
}

// Runs yields a pair's runs of links, newest first.
func (h *History) Runs(l *Link) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		for run := (pastRun{l.Latest, l.earlier}); yield(run.Run) && run.earlier >= 0; {
			run = h.runs[run.earlier]
		}
	}
}

// weight sums a pair's runs as seen from a step.
func (h *History) weight(l *Link, step int32) float64 {
	sum := 0.0
	for run := range h.Runs(l) {
		sum += h.decay.weight(run, step)
	}
	return sum
}

// LinkTerms returns the terms of an ever-linked pair, in O(its runs).
func (h *History) LinkTerms(l *Link) Terms {
	step := int32(h.Step())
	return Terms{Phi: min(h.weight(l, step)/h.decay.total(step), 1), Odds: l.old.odds(), Class: h.classOf(l)}
}

// recordLinks gives each present node of a new History a new row, with the
// scene's edges merged in and g_old brought up to date. Rows of absent nodes stay
// shared with the step before.
func (h *History) recordLinks(s scene) {
	at := IndexByNode(s.nodes, h.Nodes())
	linked := make([]*Link, len(s.edges))
	parallel.Ranges(len(s.nodes), 64, func(from, to int) {
		first := sort.Search(len(s.edges), func(k int) bool { return s.edges[k].U >= s.nodes[from] })
		for _, node := range s.nodes[from:to] {
			end := first
			for end < len(s.edges) && s.edges[end].U == node {
				end++
			}
			h.rows[node] = mergeRow(h.rows[node], s.edges[first:end], linked[first:end])
			h.averageRow(node, s, at)
			first = end
		}
	})
	step := int32(s.step)
	for _, link := range linked { // on one core, since all rows share h.runs
		switch {
		case link.Latest == Run{}:
			link.Latest.First = step
			h.links++
		case link.Latest.Last < step-1:
			h.runs = append(h.runs, pastRun{link.Latest, link.earlier})
			link.Latest.First, link.earlier = step, int32(len(h.runs)-1)
		}
		link.Latest.Last = step
	}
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
		if merged = append(merged, row[:n]...); n == 0 || row[n-1].other != edge.V {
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

// averageRow brings g_old up to the scene in a node's new row. at maps nodes to their places in the scene.
func (h *History) averageRow(node int32, s scene, at []int32) {
	row, here, power := h.rows[node], &s.points[at[node]], h.old.steps[s.step].power
	for k := range row {
		switch link := &row[k]; {
		case link.Latest == Run{}:
			link.old = h.old.replay(h.tracks[node], h.tracks[link.other], s.step).average
		case at[link.other] >= 0:
			link.old = link.old.add(distance(here, &s.points[at[link.other]], power), h.old.beta)
		}
	}
}
