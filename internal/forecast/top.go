package forecast

import (
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast/model"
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
	if err := v.checkDirection(top); err != nil {
		return Ranking{}, err
	}
	q, err := v.resolve(Query{Model: top.Model})
	if err != nil {
		return Ranking{}, err
	}
	wanted := model.Ranking{Class: class, Node: model.AnyNode, Limit: top.Limit}
	if top.Node != "" {
		wanted.Node, err = v.names.find("node", top.Node)
		if err != nil {
			return Ranking{}, err
		}
	}
	if v.Step() == 0 {
		return Ranking{Answers: []Answer{}, Exact: true}, nil
	}
	best, exact := v.rank(q.Model, wanted, top.Direction)
	ranking := Ranking{Answers: make([]Answer, len(best)), Exact: exact}
	for i, pair := range best {
		ranking.Answers[i] = v.answer(pair, q)
	}
	return ranking, nil
}
