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
	best, exact, err := v.rank(top, class, q.Model)
	if err != nil {
		return Ranking{}, err
	}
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

// rank returns the best pairs, and whether they are sure to be the best.
func (v *View) rank(top TopQuery, class engine.Class, model Model) (best []graph.Edge, exact bool, err error) {
	learns := model == Adaptive && v.learned != nil
	probability := func(pair graph.Edge) float64 { return v.Parameters().Probability(v.history.Terms(pair)) }
	if learns {
		probability = v.learned.forecaster().Probability
	}
	var candidates []graph.Edge
	switch exact = true; {
	case top.Node != "":
		node, err := v.names.find("node", top.Node)
		if err != nil {
			return nil, false, err
		}
		switch {
		case class != engine.NeverLinked:
			candidates = v.history.PairsOf(node, class)
		case learns:
			candidates, exact = v.learned.forecaster().NewLinkCandidatesOf(node, top.Limit)
		default:
			return v.history.LikeliestNewLinks(node, top.Limit), true, nil
		}
	case learns:
		best, exact = v.learned.leaders[class]()
		return best[:min(top.Limit, len(best))], exact, nil
	case class == engine.NeverLinked:
		candidates, exact = v.state.shortlist, v.report == nil || !v.report.Estimated
	default:
		candidates = v.history.EverLinkedPairs(class)
	}
	return likeliestChanges(top.Limit, class, candidates, probability), exact, nil
}

// likeliestChanges ranks pairs of one class: links by their chance of ending, others by that of linking.
func likeliestChanges(limit int, class engine.Class, pairs []graph.Edge, probability func(graph.Edge) float64) []graph.Edge {
	if class == engine.Linked {
		return engine.RankPairs(limit, pairs, func(pair graph.Edge) float64 { return -probability(pair) })
	}
	return engine.RankPairs(limit, pairs, probability)
}
