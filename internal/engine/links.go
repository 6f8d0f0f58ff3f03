package engine

import (
	"iter"

	"github.com/linkcast/linkcast/internal/graph"
)

// Link is a pair that has linked at some step.
type Link struct {
	Latest  Run   // its newest unbroken run of links
	other   int32 // the greater of its nodes
	earlier int32 // its previous run, as an index into History.runs, or noRun
	gOld    ewma  // the zero value in a history from Rewind
}

// Link returns the record of a pair, or nil if it has never linked. It must not be changed.
func (h *History) Link(pair graph.Edge) *Link {
	if h.rewound != nil {
		return h.rewoundLink(pair)
	}
	return h.links.find(pair)
}

// table returns the ever-linked pairs, which a history from Rewind lists only when they are first wanted.
func (h *History) table() *linkTable {
	if h.rewound != nil {
		return h.rewound.links()
	}
	return &h.links
}

// Links yields, in order, every ever-linked pair whose nodes are both among the given ascending ones.
func (h *History) Links(among []int32) iter.Seq2[graph.Edge, *Link] {
	known := h.Known(among)
	return h.table().of(known, newNodeSet(known, h.Nodes()))
}

// of yields the links in some nodes' rows whose other end is in a set.
func (t *linkTable) of(nodes []int32, others nodeSet) iter.Seq2[graph.Edge, *Link] {
	return func(yield func(graph.Edge, *Link) bool) {
		for _, node := range nodes {
			row := t.row(node)
			for i := range row {
				if others.has(row[i].other) && !yield(graph.Edge{U: node, V: row[i].other}, &row[i]) {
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
	known := h.Known(among)
	return h.table().outcomes(known, newNodeSet(known, h.Nodes()), coming)
}

// outcomes merges of(nodes, others) with some sorted edges.
func (t *linkTable) outcomes(nodes []int32, others nodeSet, coming []graph.Edge) iter.Seq[PairOutcome] {
	return func(yield func(PairOutcome) bool) {
		edges := coming
		for _, node := range nodes {
			row := t.row(node)
			for i := range row {
				pair := graph.Edge{U: node, V: row[i].other}
				for ; len(edges) > 0 && sortKey(edges[0]) < sortKey(pair); edges = edges[1:] {
					if !yield(PairOutcome{Edge: edges[0], Linked: true}) {
						return
					}
				}
				linked := len(edges) > 0 && edges[0] == pair
				if linked {
					edges = edges[1:]
				}
				if others.has(pair.V) && !yield(PairOutcome{Edge: pair, Link: &row[i], Linked: linked}) {
					return
				}
			}
		}
		for _, edge := range edges {
			if !yield(PairOutcome{Edge: edge, Linked: true}) {
				return
			}
		}
	}
}

// sortKey orders edges as Edge.Compare does, with one comparison.
func sortKey(e graph.Edge) int64 { return int64(e.U)<<32 | int64(e.V) }

// LinkTerms returns the terms of an ever-linked pair, in O(1) unless the history is from Rewind.
func (h *History) LinkTerms(pair graph.Edge, l *Link) Terms {
	return Terms{Phi: h.phi(l), Odds: h.gOld(pair, l).odds(), Class: h.classOf(l)}
}

// LinkProbability returns the Probability of LinkTerms, and their Class, without the cost of copying the terms.
func (h *History) LinkProbability(pair graph.Edge, l *Link) (float64, Class) {
	return h.parameters.everLinkedProbability(h.phi(l), h.gOld(pair, l).odds()), h.classOf(l)
}

func (h *History) gOld(pair graph.Edge, l *Link) ewma {
	if h.rewound != nil {
		return h.old.resumeEWMA(pair, ewma{}, 0)
	}
	return l.gOld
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
