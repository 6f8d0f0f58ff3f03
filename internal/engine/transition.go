package engine

import (
	"iter"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Case is one eligible pair: what was known of it, and what happened.
type Case struct {
	graph.Edge
	Terms
	Link   *Link // its record before the step; nil for a new link
	Linked bool
}

// Cell stands for never-linked pairs with nearly the same terms, by their means.
type Cell struct {
	Odds, OneMinusC float64
	Pairs           float64 // not a whole number where pairs were sampled
}

// Terms returns the terms that the cell's pairs share.
func (c Cell) Terms() Terms { return Terms{Odds: c.Odds, OneMinusC: c.OneMinusC, Class: NeverLinked} }

// Count is a number of pairs and of the links among them.
type Count struct {
	Pairs int64 `json:"pairs"`
	Links int64 `json:"links"`
}

// Counts are eligible pairs and links by class.
type Counts [Classes]Count

// Transition sets one step's forecasts against the next step, over all eligible
// pairs: those together at that next step, and at some earlier one. In a
// bipartite network they must also have been known to lie across the sides.
type Transition struct {
	Parameters Parameters // that the forecasts used
	Cases      []Case     // every ever-linked pair, and every new link
	Cells      []Cell     // the never-linked pairs that stayed unlinked
	Counts     Counts
	// LossError is the standard error of the log loss where Cells come from a sample.
	LossError float64
}

// Trial is some pairs with the same terms and the same outcome.
type Trial struct {
	Terms
	Pairs  float64
	Linked bool
}

// Trials yields the cases and the cells alike.
func (t *Transition) Trials() iter.Seq[Trial] {
	return func(yield func(Trial) bool) {
		for i := range t.Cases {
			if !yield(Trial{Terms: t.Cases[i].Terms, Pairs: 1, Linked: t.Cases[i].Linked}) {
				return
			}
		}
		for _, cell := range t.Cells {
			if !yield(Trial{Terms: cell.Terms(), Pairs: cell.Pairs}) {
				return
			}
		}
	}
}

// Cases returns the cases of the transition from h to next.
func (h *History) Cases(next *History) []Case {
	cases, _ := h.CasesOf(next.present, next.edges)
	return cases
}

// CasesOf returns the cases of a coming step. It also returns, sorted, all pairs of
// the present nodes that are among the edges or have linked before.
func (h *History) CasesOf(present []int32, edges []graph.Edge) (cases []Case, everLinked []graph.Edge) {
	most := len(edges)
	for _, node := range h.Known(present) {
		most += len(h.rows[node])
	}
	cases, everLinked = make([]Case, 0, most), make([]graph.Edge, 0, most)
	for pair := range h.PairOutcomes(present, edges) {
		everLinked = append(everLinked, pair.Edge)
		if int(pair.V) < h.Nodes() && h.CanLink(pair.Edge) {
			cases = append(cases, Case{Edge: pair.Edge, Link: pair.Link, Linked: pair.Linked})
		}
	}
	parallel.Ranges(len(cases), 2048, func(from, to int) {
		for i := from; i < to; i++ {
			if c := &cases[i]; c.Link != nil {
				c.Terms = h.LinkTerms(c.Link)
			} else {
				c.Terms = h.NeverLinkedTerms(c.Edge)
			}
		}
	})
	return slices.DeleteFunc(cases, func(c Case) bool { return c.NeverTogether }), everLinked
}

// CountCases counts the cases, and the given number of never-linked pairs that stayed unlinked.
func CountCases(cases []Case, unlinked int64) Counts {
	counts := Counts{NeverLinked: {Pairs: unlinked}}
	for i := range cases {
		counts[cases[i].Class].Pairs++
		if cases[i].Linked {
			counts[cases[i].Class].Links++
		}
	}
	return counts
}

// Total adds up the classes.
func (c Counts) Total() (total Count) {
	for _, class := range c {
		total.Pairs += class.Pairs
		total.Links += class.Links
	}
	return total
}
