package stages

import (
	"slices"
	"sort"
	"sync"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
)

// Ranking asks for the ordered pairs of one class that are likeliest to change.
type Ranking struct {
	model.Ranking
	// For one node's ranking, these leave out its links in one direction.
	NoOutgoing, NoIncoming bool
}

// LinkModel is what a ranking needs of the model for unordered pairs.
type LinkModel interface {
	Rank(model.Ranking) (best []graph.Edge, exact bool)
	Probability(graph.Edge) float64
}

// ranked is a ranking, of which so many pairs at the top are sure to be the best.
type ranked struct {
	pairs []Pair
	sure  int
}

type cachedRanking struct {
	once sync.Once
	ranked
}

// Rank returns the best ordered pairs, and whether they are sure to be the best.
// h is the engine's history of the same step, and m the model whose shares these are.
func (s Shares) Rank(h *engine.History, m LinkModel, r Ranking) (best []Pair, exact bool) {
	limit := r.Limit
	var found ranked
	if r.Node == model.AnyNode {
		cached := &s.stages.rankings[0][r.Class]
		if s.learned {
			cached = &s.stages.rankings[1][r.Class]
		}
		r.Limit = model.MaxLimit
		cached.once.Do(func() { cached.ranked = ranker{s, h, m, r}.rank() })
		found = cached.ranked
	} else {
		found = ranker{s, h, m, r}.rank()
	}
	return found.pairs[:min(limit, len(found.pairs))], found.sure >= limit
}

type ranker struct {
	shares  Shares
	history *engine.History
	model   LinkModel
	Ranking
}

// rank considers every ever-linked pair, since one of its directions may be in any
// class. Of the others it takes the model's likeliest. No direction is likelier than
// its pair, so whatever ranks above the last of those is sure of its place.
func (r ranker) rank() ranked {
	candidates := slices.Concat(r.pairsOf(engine.Linked), r.pairsOf(engine.Lapsed))
	if r.Class != engine.NeverLinked {
		return ranked{r.best(candidates), r.Limit}
	}
	wanted := model.Ranking{Class: r.Class, Node: r.Node, Limit: min(candidatesPerResult*r.Limit, model.MaxLimit)}
	likeliest, exact := r.model.Rank(wanted)
	found := ranked{pairs: r.best(slices.Concat(candidates, likeliest))}
	switch {
	case exact && len(likeliest) < wanted.Limit:
		found.sure = r.Limit
	case exact:
		threshold := r.model.Probability(likeliest[len(likeliest)-1])
		found.sure = sort.Search(len(found.pairs), func(i int) bool { return r.probability(found.pairs[i]) <= threshold })
	}
	present := len(r.history.Present())
	if found.sure < r.Limit && (r.Node != model.AnyNode && exact || r.Node == model.AnyNode && present*(present-1)/2 <= mostPairsRanked) {
		return ranked{r.best(slices.Concat(candidates, r.pairsOf(engine.NeverLinked))), r.Limit}
	}
	return found
}

// pairsOf returns all unordered pairs of a class that the ranking may choose from.
func (r ranker) pairsOf(class engine.Class) []graph.Edge {
	if r.Node != model.AnyNode || class != engine.NeverLinked {
		return model.Ranking{Class: class, Node: r.Node}.EverLinked(r.history)
	}
	var pairs []graph.Edge
	for i, u := range r.history.Present() {
		for _, v := range r.history.Present()[i+1:] {
			if pair := (graph.Edge{U: u, V: v}); r.history.Link(pair) == nil {
				pairs = append(pairs, pair)
			}
		}
	}
	return pairs
}

// best ranks those directions of the candidates that the ranking asks for.
func (r ranker) best(candidates []graph.Edge) []Pair {
	var wanted []graph.Edge // from U to V, whichever is the greater
	for _, pair := range candidates {
		for direction := range 2 {
			source, target := linkstats.Ends(pair, direction)
			if r.shares.stages.Class(Pair{source, target}) == r.Class && (source != r.Node || !r.NoOutgoing) && (target != r.Node || !r.NoIncoming) {
				wanted = append(wanted, graph.Edge{U: source, V: target})
			}
		}
	}
	var best []Pair
	for _, e := range r.Best(wanted, func(e graph.Edge) float64 { return r.probability(Pair{e.U, e.V}) }) {
		best = append(best, Pair{e.U, e.V})
	}
	return best
}

func (r ranker) probability(p Pair) float64 {
	return r.shares.Probability(p, r.model.Probability(p.Edge()))
}
