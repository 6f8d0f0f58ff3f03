package forecast

import (
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
)

var topClasses = map[TopKind]engine.Class{TopNew: engine.NeverLinked, TopReturning: engine.Lapsed, TopEnding: engine.Linked}

// Top ranks the likeliest changes among the present nodes. For a node that is
// absent, it ranks that node's pairs with them, should it come back.
func (v *View) Top(top TopQuery) (Ranking, error) {
	class, known := topClasses[top.Kind]
	if !known {
		return Ranking{}, fault.New(fault.Invalid, "invalid_kind", "kind is %.40q; use %q, %q or %q", top.Kind, TopNew, TopReturning, TopEnding)
	}
	if top.Limit < 1 || top.Limit > MaxTop {
		return Ranking{}, fault.New(fault.Invalid, "invalid_limit", "limit is %d; it must be from 1 to %d", top.Limit, MaxTop)
	}
	q, err := v.resolve(Query{Model: top.Model})
	if err != nil {
		return Ranking{}, err
	}
	candidates, exact, err := v.candidates(top.Node, class)
	if err != nil {
		return Ranking{}, err
	}
	parameters := v.Parameters()
	best := engine.RankPairs(top.Limit, candidates, func(pair graph.Edge) float64 {
		p := parameters.Probability(v.history.Terms(pair))
		if top.Kind == TopEnding {
			return -p
		}
		return p
	})
	ranking := Ranking{Answers: make([]Answer, len(best)), Exact: exact}
	for i, pair := range best {
		a := v.answer(pair, q)
		if a.Target == top.Node {
			a.Source, a.Target = a.Target, a.Source
		}
		ranking.Answers[i] = a
	}
	return ranking, nil
}

// candidates returns the pairs worth ranking, and whether the best are sure to be among them.
func (v *View) candidates(id string, class engine.Class) (pairs []graph.Edge, exact bool, err error) {
	switch {
	case id != "":
		node, err := v.names.find("node", id)
		if err != nil {
			return nil, false, err
		}
		return v.history.PairsOf(node, class), true, nil
	case class == engine.NeverLinked:
		return v.state.shortlist, v.report == nil || !v.report.Estimated, nil
	default:
		return v.history.EverLinkedPairs(class), true, nil
	}
}
