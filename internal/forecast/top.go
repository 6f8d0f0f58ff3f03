package forecast

import (
	"context"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/forecast/ranking"
	"github.com/linkcast/linkcast/internal/forecast/stages"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// TopKind picks the pairs that are ranked.
type TopKind string

// The kinds. Ending ranks current links from the least likely to stay; each
// answer's Probability is still that of a link.
const (
	TopNew       TopKind = "new"
	TopReturning TopKind = "returning"
	TopEnding    TopKind = "ending"
	TopAny       TopKind = "any"
)

var topClasses = map[TopKind]engine.Class{TopNew: engine.NeverLinked, TopReturning: engine.Lapsed, TopEnding: engine.Linked, TopAny: ranking.AnyClass}

// TopDirection picks which of one node's links a directed network ranks. The zero value takes both.
type TopDirection string

// The directions.
const (
	Outgoing TopDirection = "outgoing"
	Incoming TopDirection = "incoming"
)

// TopQuery asks for pairs of the present nodes by their ProbabilityWithin, or for ending links by
// their ProbabilityEnding. The rows come in the same order whatever the Limit.
type TopQuery struct {
	Kind TopKind
	// Node, if set, keeps only this node's pairs, with it as their source unless the network is
	// directed. If it is absent, they are its pairs with the present nodes, should it come back.
	Node      string
	Direction TopDirection
	Limit     int // at least 1
	Horizon   int // as in Query
	Model     ModelName
	// MinProbability leaves out the rows below it. Above 0, it also has all never-linked
	// pairs searched wherever that takes seconds at most, so that the list is complete.
	MinProbability float64
}

// Ranking is the answer to a TopQuery.
type Ranking struct {
	Answers []Answer
	Exact   bool // false if pairs may be missing, since only candidates were ranked
}

// Top ranks pairs and answers for all of them. A list that may be long should go through Rank.
func (v *View) Top(top TopQuery) (Ranking, error) {
	ranked, err := v.Rank(context.Background(), top, func(int64) error { return nil })
	if err != nil {
		return Ranking{}, err
	}
	answers := make([]Answer, len(ranked.Rows))
	for i, result := range ranked.Answer(ranked.Rows) {
		answers[i] = result.Answer
	}
	return Ranking{Answers: answers, Exact: ranked.Exact}, nil
}

// Ranked is a Ranking whose answers, which are far larger than its rows, have yet to be computed.
type Ranked struct {
	Rows  []engine.Ranked // must not be changed
	Exact bool

	view  *View
	query Query
	list  ranking.Query
}

// Rank ranks pairs. It asks reserve for the memory of a long list as that grows.
func (v *View) Rank(ctx context.Context, top TopQuery, reserve func(bytes int64) error) (*Ranked, error) {
	if err := v.checkTop(top); err != nil {
		return nil, err
	}
	q, err := v.resolve(Query{Horizon: top.Horizon, Model: top.Model})
	if err != nil {
		return nil, err
	}
	list := ranking.Query{
		Class: topClasses[top.Kind], Node: model.AnyNode, Horizon: q.Horizon, MinProbability: top.MinProbability,
		NoOutgoing: top.Direction == Incoming, NoIncoming: top.Direction == Outgoing,
	}
	if top.Node != "" {
		list.Node, err = v.names.find("node", top.Node)
		if err != nil {
			return nil, err
		}
	}
	r := &Ranked{Exact: true, view: v, query: q, list: list}
	if v.Step() > 0 {
		r.Rows, r.Exact, err = v.rankers[q.Model].Rank(ctx, list, top.Limit, reserve)
	}
	return r, err
}

// openRankers gives a view that has its forecasters and stages a ranker for each model. It computes nothing yet.
func (v *View) openRankers() {
	v.rankers = map[ModelName]*ranking.Ranker{}
	for _, name := range v.settings.Models() {
		var shares *stages.Shares
		if v.settings.Directed {
			shares = new(v.shares(name))
		}
		v.rankers[name] = ranking.New(v.history, v.forecasters[name], shares, func() { v.outlooks[name].Prepare() })
	}
}

func (v *View) checkTop(top TopQuery) error {
	_, known := topClasses[top.Kind]
	switch {
	case !known:
		return fault.New(fault.Invalid, "invalid_kind", "kind is %.40q; use %q, %q, %q or %q", top.Kind, TopNew, TopReturning, TopEnding, TopAny)
	case top.Limit < 1:
		return fault.New(fault.Invalid, "invalid_limit", "limit is %d; it must be at least 1", top.Limit)
	case !(top.MinProbability >= 0 && top.MinProbability <= 1):
		return fault.New(fault.Invalid, "invalid_min_probability", "min_probability is %v; it must be from 0 to 1, such as 0.05 for 5%%", top.MinProbability)
	case top.Direction == "":
		return nil
	case top.Direction != Outgoing && top.Direction != Incoming:
		return fault.New(fault.Invalid, "invalid_direction", "direction is %.40q; use %q or %q, or leave it out for both", top.Direction, Outgoing, Incoming)
	case !v.settings.Directed:
		return fault.New(fault.Invalid, "invalid_direction", "direction is %q, but this network is not directed; leave it out", top.Direction)
	case top.Node == "":
		return fault.New(fault.Invalid, "invalid_direction", "direction is %q, which chooses among the links of one node; name that node too", top.Direction)
	}
	return nil
}

// Answer computes the answers for some of the rows, on all cores.
func (r *Ranked) Answer(rows []engine.Ranked) []Result {
	results := make([]Result, len(rows))
	parallel.Ranges(len(rows), 256, func(from, to int) {
		for i := from; i < to; i++ {
			a := &results[i].Answer
			*a = r.view.answer(r.ordered(rows[i].Edge), r.query)
			if r.list.Class == engine.Linked {
				a.ProbabilityEnding = new(1 - a.ProbabilityWithin)
			}
		}
	})
	return results
}

// ordered gives a pair without direction the ranking's node as its source; failing that, in a bipartite network, the left node.
func (r *Ranked) ordered(pair graph.Edge) stages.Pair {
	v, node := r.view, r.list.Node
	if !v.settings.Directed && (pair.V == node || node == model.AnyNode && v.history.Side(pair.V) == graph.Left) {
		return stages.Pair{Source: pair.V, Target: pair.U}
	}
	return stages.Pair{Source: pair.U, Target: pair.V}
}
