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

// Other is the greater of the link's nodes.
func (l *Link) Other() int32 { return l.other }

// Row returns a known node's links with greater nodes, in order. A loop over rows costs
// a third of one over Links, which matters where most links are passed over.
func (h *History) Row(node int32) []Link { return h.table().row(node) }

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
	return h.table().of(known, NewNodeSet(known, h.Nodes()))
}

// of yields the links in some nodes' rows whose other end is in a set.
func (t *linkTable) of(nodes []int32, others NodeSet) iter.Seq2[graph.Edge, *Link] {
	return func(yield func(graph.Edge, *Link) bool) {
		for _, node := range nodes {
			row := t.row(node)
			for i := range row {
				if others.Has(row[i].other) && !yield(graph.Edge{U: node, V: row[i].other}, &row[i]) {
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
	return h.table().outcomes(known, NewNodeSet(known, h.Nodes()), coming)
}

// outcomes merges of(nodes, others) with some sorted edges.
func (t *linkTable) outcomes(nodes []int32, others NodeSet, coming []graph.Edge) iter.Seq[PairOutcome] {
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
				if others.Has(pair.V) && !yield(PairOutcome{Edge: pair, Link: &row[i], Linked: linked}) {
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

// LinkBatch is some ever-linked pairs, and the Probability and the Class of each one's LinkTerms.
type LinkBatch struct {
	Len           int
	Pairs         [BatchLinks]graph.Edge
	Probabilities [BatchLinks]float64
	Classes       [BatchLinks]Class

	links [BatchLinks]*Link
}

// LinkProbabilities yields the pairs of Links(among) in batches. Each is valid until the next is yielded.
func (h *History) LinkProbabilities(among []int32) iter.Seq[*LinkBatch] {
	return func(yield func(*LinkBatch) bool) {
		known, b := h.Known(among), new(LinkBatch)
		t, others := h.table(), NewNodeSet(known, h.Nodes())
		size := 0
		for _, node := range known {
			row := t.row(node)
			for i := range row {
				if !others.Has(row[i].other) {
					continue
				}
				b.Pairs[size], b.links[size] = graph.Edge{U: node, V: row[i].other}, &row[i]
				size++
				if size < BatchLinks {
					continue
				}
				if !yield(h.completed(b, size)) {
					return
				}
				size = 0
			}
		}
		yield(h.completed(b, size))
	}
}

// completed fills in the rest of a batch that has so many pairs and links.
func (h *History) completed(b *LinkBatch, size int) *LinkBatch {
	b.Len = size
	for i, phi := range h.phis(b.links[:size], &b.Probabilities) {
		link := b.links[i]
		b.Probabilities[i], b.Classes[i] = h.parameters.everLinkedProbability(phi, h.gOld(b.Pairs[i], link).odds()), h.classOf(link)
	}
	return b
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
