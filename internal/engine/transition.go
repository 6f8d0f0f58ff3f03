package engine

import (
	"iter"
	"math"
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

// Count is a number of pairs and of the links among them.
type Count struct {
	Pairs int64 `json:"pairs"`
	Links int64 `json:"links"`
}

// Counts are eligible pairs and links by class.
type Counts [Classes]Count

// Transition sets one step's forecasts against the next step, over all eligible
// pairs: those together at that next step, and at some earlier one.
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

// LogLoss is the loss of one forecast, in nats.
func LogLoss(probability float64, linked bool) float64 {
	if linked {
		return -math.Log(probability)
	}
	return -math.Log1p(-probability)
}

// Cases returns the cases of the transition from h to next.
func (h *History) Cases(next *History) []Case {
	cases, _ := h.cases(next.present, next.edges)
	return cases
}

// cases also returns, sorted, all pairs of the present nodes that are among the edges or have linked before.
func (h *History) cases(present []int32, edges []graph.Edge) (cases []Case, everLinked []graph.Edge) {
	most := len(edges)
	for _, node := range present {
		if int(node) < h.Nodes() {
			most += len(h.rows[node])
		}
	}
	cases, everLinked = make([]Case, 0, most), make([]graph.Edge, 0, most)
	for m := range h.PairOutcomes(present, edges) {
		everLinked = append(everLinked, m.Edge)
		if int(m.V) < h.Nodes() {
			cases = append(cases, Case{Edge: m.Edge, Link: m.Link, Linked: m.Linked})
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

// countCases counts the cases, and the given number of never-linked pairs that stayed unlinked.
func countCases(cases []Case, unlinked int64) Counts {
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

// paperTerms returns what the paper's fit takes for a never-linked pair: the
// geometry of the new step itself, at the points a and b, and its own C.
func (h *History) paperTerms(pair graph.Edge, a, b *point, temperature float64) Terms {
	state, _ := h.replay(&h.paper, pair)
	return Terms{
		Odds:      1 / distance(a, b, inverse(temperature)),
		OneMinusC: spend(state.spent, h.paper.steps[h.Step()].room, state.q),
		Class:     NeverLinked,
	}
}

// paperCases returns the cases as the paper's fit sees them.
func (h *History) paperCases(cases []Case, s scene) []Case {
	at := IndexByNode(s.nodes, s.span())
	cases = slices.Clone(cases)
	for i := range cases {
		c := &cases[i]
		if a, b := &s.points[at[c.U]], &s.points[at[c.V]]; c.Link != nil {
			c.Odds = 1 / distance(a, b, inverse(s.temperature))
		} else {
			c.Terms = h.paperTerms(c.Edge, a, b, s.temperature)
		}
	}
	return cases
}
