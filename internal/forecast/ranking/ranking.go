// Package ranking lists pairs by a model's forecasts, for any model and any kind of network.
//
// A list depends on its step and its Query alone, and has a total order. So the first n rows
// are the same however many are asked for, and pages join to the whole list on any server.
//
// Pairs that have ever linked are all considered. The others are too many, so the model names
// candidates among them. Where those do not settle the rows that are wanted, the remaining
// pairs are searched if that is affordable. Otherwise the list says that it is not exact.
package ranking

import (
	"context"
	"math"
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/forecast/stages"
	"github.com/linkcast/linkcast/internal/graph"
)

// AnyClass is the Query.Class that ranks all pairs together.
const AnyClass engine.Class = engine.Classes

// Query names a list of pairs among the present nodes. Linked pairs are ranked by their chance
// of no link up to the horizon. Every other class, and AnyClass, goes by the chance of one.
type Query struct {
	Class          engine.Class
	Node           int32 // one end of every pair, which may be absent, or model.AnyNode
	Horizon        int   // 1 to engine.MaxHorizon
	MinProbability float64
	// In a directed network, these leave out the node's pairs in one direction.
	NoOutgoing, NoIncoming bool
}

// valueOf turns a pair's chance of a link within the horizon into what a list of some class is sorted by, highest first.
func valueOf(class engine.Class, within float64) float64 {
	if class == engine.Linked {
		return -within // 1 − within would round the smallest chances into ties
	}
	return within
}

// admits reports whether a value reaches MinProbability.
func (q Query) admits(value float64) bool {
	if q.Class == engine.Linked {
		return 1+value >= q.MinProbability
	}
	return value >= q.MinProbability
}

// selects reports whether the list is of pairs such as this one, from U to V.
func (q Query) selects(pair graph.Edge, class engine.Class) bool {
	return (q.Class == AnyClass || q.Class == class) && (!q.NoOutgoing || pair.U != q.Node) && (!q.NoIncoming || pair.V != q.Node)
}

// Ranker ranks by one model at one step. It is safe for any number of readers.
type Ranker struct {
	history    *engine.History
	forecaster model.Forecaster
	shares     *stages.Shares
	pass       func()
	leaders    atomic.Pointer[leaders] // set by that pass
	recent     recentLists
}

// New takes the model's shares if the network is directed, and otherwise nil. The function
// pass must see to it that someone has gone over all that Observe returns. It is called often.
func New(h *engine.History, f model.Forecaster, shares *stages.Shares, pass func()) *Ranker {
	return &Ranker{history: h, forecaster: f, shares: shares, pass: pass, recent: recentLists{room: rowsAtMost(h.Nodes(), maxRecentRows)}}
}

// Bytes bounds the memory that a Ranker comes to hold in a network of so many nodes.
func Bytes(nodes int) int64 {
	return int64(rowsAtMost(nodes, maxRecentRows)+int(AnyClass+1)*rowsAtMost(nodes, leaderRows)) * int64(unsafe.Sizeof(engine.Ranked{}))
}

func rowsAtMost(nodes, rows int) int { return min(nodes*nodes, rows) }

// Rank returns the first n rows of a list, which must not be changed. In a directed network each is
// from U to V. They are exact if no pair that belongs among them can be missing. As a long list grows,
// Rank asks reserve for its memory. It fails only if that does, or if ctx ends.
func (r *Ranker) Rank(ctx context.Context, q Query, n int, reserve func(bytes int64) error) (rows []engine.Ranked, exact bool, err error) {
	l := r.recent.find(q, n)
	if l == nil {
		l, err = r.newList(ctx, q, n, reserve)
		if err != nil {
			return nil, false, err
		}
		r.recent.add(l)
	}
	return l.rows[:min(n, len(l.rows))], l.exact(n), nil
}

// list is the start of a Query's list.
type list struct {
	Query
	rows    []engine.Ranked
	depth   int     // how many rows were looked for
	ceiling float64 // no pair that was left out has a higher value; 0 if none was left out
	final   bool    // no search would add to the pairs that were considered
}

func (l *list) exact(n int) bool {
	return l.ceiling == 0 || l.MinProbability > l.ceiling || n <= len(l.rows) && l.rows[n-1].Value >= l.ceiling
}

// answers reports whether the first n rows are those that newList would find.
func (l *list) answers(n int) bool {
	return (n <= l.depth || len(l.rows) < l.depth) && (l.final || l.exact(n))
}

func (r *Ranker) newList(ctx context.Context, q Query, n int, reserve func(int64) error) (*list, error) {
	l := &list{Query: q, depth: depthFor(q, n), final: true}
	s := &search{Ranker: r, Query: q, ctx: ctx, reserve: reserve, tooLate: math.Inf(1), top: engine.NewTopK(l.depth)}
	if q.Class != engine.NeverLinked || r.shares != nil { // a direction can be new to a pair that is not
		s.everLinked(l.depth)
	}
	if q.Class != engine.NeverLinked && q.Class != AnyClass {
		l.rows = s.top.Ranking()
		return l, s.err
	}

	candidates := r.forecaster.NewLinkCandidates(q.Node, firstRows)
	s.neverLinked(candidates.Pairs)
	l.rows, l.ceiling, l.final = s.top.Ranking(), candidates.Ceiling(q.Horizon), !r.searches(q, candidates)
	switch {
	case !l.answers(n):
		s.remaining(candidates, l.ceiling)
		l.rows, l.ceiling, l.final = s.top.Ranking(), 0, true
	case q.Node != model.AnyNode && len(l.rows) > firstRows+1 && !l.exact(n):
		s.widen(l, candidates)
	}
	return l, s.err
}

// widen adds more of a node's candidates to a list that goes past its first rows. One that
// would have been among those rows is left out, since a shorter page has been served without it.
func (s *search) widen(l *list, first model.Candidates) {
	s.tooLate = l.rows[firstRows].Value
	wider := s.forecaster.NewLinkCandidates(s.Node, model.MaxLimit)
	if wider.Search {
		s.remaining(first, l.ceiling)
	} else {
		s.neverLinked(slices.DeleteFunc(slices.Clone(wider.Pairs), among(first.Pairs)))
	}
	l.rows = s.top.Ranking()
	if wider.Search && !s.leftOut.Load() {
		l.ceiling = 0
	}
}

// depthFor looks further ahead in a list of the whole network, which is kept for its next pages.
func depthFor(q Query, n int) int {
	switch {
	case q.Node != model.AnyNode:
		return n
	case n <= leaderRows:
		return leaderRows
	default:
		return max(n, maxRecentRows)
	}
}

// searches reports whether a list goes on past its candidates. That must not depend on how many rows are wanted.
func (r *Ranker) searches(q Query, c model.Candidates) bool {
	if !c.Search && q.MinProbability == 0 {
		return false
	}
	cost := int64(r.history.Step() + c.ForecastCost)
	if h := int64(q.Horizon); h > 1 {
		cost = 2*cost + 4*h + h*h/16
	}
	return q.Node != model.AnyNode || r.history.PairsAmong(r.history.Present())*cost <= maxSearchCost
}

// among returns a test for being one of some pairs.
func among(pairs []graph.Edge) func(graph.Edge) bool {
	sorted := slices.SortedFunc(slices.Values(pairs), graph.Edge.Compare)
	return func(pair graph.Edge) bool {
		_, found := slices.BinarySearchFunc(sorted, pair, graph.Edge.Compare)
		return found
	}
}
