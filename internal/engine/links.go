package engine

import (
	"iter"
	"sort"

	"github.com/linkcast/linkcast/internal/graph"
)

// Link is a pair that has linked at some step.
type Link struct {
	Latest  Run   // its newest unbroken run of links
	other   int32 // the greater of its nodes
	earlier int32 // its previous run, as an index into History.runs, or −1
	gOld    ewma
}

// pastRun is a run that has been followed by another of the same pair.
type pastRun struct {
	Run
	earlier int32
}

// Link returns the record of a pair, or nil if it has never linked. It must not be changed.
func (h *History) Link(pair graph.Edge) *Link {
	row := h.rows[pair.U]
	// By index, so that it reads nothing that RestoreGOld may be writing for another pair.
	i, found := sort.Find(len(row), func(i int) int { return int(pair.V - row[i].other) })
	if !found {
		return nil
	}
	return &row[i]
}

// Links yields, in order, every ever-linked pair whose nodes are both among the given ascending ones.
func (h *History) Links(among []int32) iter.Seq2[graph.Edge, *Link] {
	return func(yield func(graph.Edge, *Link) bool) {
		known := h.Known(among)
		at := IndexByNode(known, h.Nodes())
		for _, node := range known {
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

// linkedWeight is the numerator of Φ as seen from a step.
func (h *History) linkedWeight(l *Link, step int32) float64 {
	sum := 0.0
	for run := range h.Runs(l) {
		sum += h.decay.weight(run, step)
	}
	return sum
}

// LinkTerms returns the terms of an ever-linked pair, in O(its runs).
func (h *History) LinkTerms(l *Link) Terms {
	return Terms{Phi: h.phi(l), Odds: l.gOld.odds(), Class: h.classOf(l)}
}

// Class is that of a pair of known nodes.
func (h *History) Class(pair graph.Edge) Class { return h.classOf(h.Link(pair)) }

func (h *History) classOf(l *Link) Class {
	switch {
	case l == nil:
		return NeverLinked
	case int(l.Latest.Last) == h.Step():
		return Linked
	default:
		return Lapsed
	}
}

// RunsPerLink is the mean number of runs of an ever-linked pair, rounded up.
func (h *History) RunsPerLink() int { return 2 + len(h.runs)/max(h.links, 1) }
