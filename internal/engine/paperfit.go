package engine

import (
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
)

// PaperTerms returns what the paper's fit takes for a never-linked pair: the
// geometry of the coming step itself, at the points a and b, and its own C.
func (h *History) PaperTerms(pair graph.Edge, a, b *Point, temperature float64) Terms {
	state, _ := h.replay(&h.paper, pair)
	return Terms{
		Odds:      1 / ExpDistance(a, b, h.paper.InverseT(temperature)),
		OneMinusC: AdvanceC(state.OneMinusC, h.paper.Rules[h.Step()].OneMinusOmega2, state.Pred),
		Class:     NeverLinked,
	}
}

// PaperCases returns the cases of a coming step as the paper's fit sees them.
func (h *History) PaperCases(cases []Case, f PreparedFrame) []Case {
	index := IndexByNode(f.Nodes, span(f.Nodes))
	cases = slices.Clone(cases)
	for i := range cases {
		c := &cases[i]
		if a, b := &f.Points[index[c.U]], &f.Points[index[c.V]]; c.Link != nil {
			c.Odds = 1 / ExpDistance(a, b, h.paper.InverseT(f.Temperature))
		} else {
			c.Terms = h.PaperTerms(c.Edge, a, b, f.Temperature)
		}
	}
	return cases
}
