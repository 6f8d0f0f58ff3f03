package engine

import (
	"iter"
	"slices"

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
		at := Places(among[:known], h.Nodes())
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
		sum += h.decay.Weight(run, step)
	}
	return sum
}

// LinkTerms returns the terms of an ever-linked pair, in O(its runs).
func (h *History) LinkTerms(l *Link) Terms {
	step := int32(h.Step())
	return Terms{Phi: min(h.weight(l, step)/h.decay.Total(step), 1), Odds: l.old.odds(), Class: h.classOf(l)}
}

// recordLinks gives each present node of a new History a new row with the
// newest edges merged in. Rows of absent nodes stay shared with the step before.
func (h *History) recordLinks() {
	edges := h.edges
	for _, node := range h.present {
		n := 0
		for n < len(edges) && edges[n].U == node {
			n++
		}
		before := len(h.rows[node])
		h.rows[node] = h.mergeRow(h.rows[node], edges[:n])
		h.links += len(h.rows[node]) - before
		edges = edges[n:]
	}
}

func (h *History) mergeRow(row []Link, edges []graph.Edge) []Link {
	step := int32(h.Step())
	merged := make([]Link, 0, len(row)+countMissing(row, edges))
	for _, edge := range edges {
		for len(row) > 0 && row[0].other < edge.V {
			merged, row = append(merged, row[0]), row[1:]
		}
		link := Link{Latest: Run{step, step}, other: edge.V, earlier: -1}
		if len(row) > 0 && row[0].other == edge.V {
			link, row = row[0], row[1:]
			if link.Latest.Last < step-1 {
				h.runs = append(h.runs, pastRun{link.Latest, link.earlier})
				link.Latest.First, link.earlier = step, int32(len(h.runs)-1)
			}
			link.Latest.Last = step
		}
		merged = append(merged, link)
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

// averageLinks brings g_old up to the newest step in the rows that recordLinks made.
func (h *History) averageLinks(s scene) {
	at := Places(s.nodes, h.Nodes())
	power := h.old.steps[s.step].power
	parallel.Ranges(len(s.nodes), 64, func(from, to int) {
		for i := from; i < to; i++ {
			row := h.rows[s.nodes[i]]
			for k := range row {
				link := &row[k]
				switch j := at[link.other]; {
				case link.old == average{}: // its first link
					link.old = h.old.replay(h.tracks[s.nodes[i]], h.tracks[link.other], s.step).average
				case j >= 0:
					link.old = link.old.add(distance(&s.points[i], &s.points[j], power), h.old.beta)
				}
			}
		}
	})
}
