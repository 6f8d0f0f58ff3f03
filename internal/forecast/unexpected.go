package forecast

import (
	"cmp"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast/stages"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Change is what a step did to a link.
type Change string

// The changes.
const (
	Appeared Change = "appeared" // the link is there, and was not at the step before
	Ended    Change = "ended"    // the link was there at the step before, and is gone
)

// UnexpectedQuery asks for up to Limit of a step's changes.
type UnexpectedQuery struct {
	Change Change
	Limit  int
	Model  ModelName
}

// Unexpected holds the least expected changes of one step.
type Unexpected struct {
	Model ModelName // the one that answered
	// Total counts the changes that had a forecast, and WithoutForecast those with a node that was seen for the first time.
	Total, WithoutForecast int

	view   *View
	change Change
	pairs  []rankedChange // the least expected first
}

type rankedChange struct {
	stages.Pair
	key float64 // the less, the less expected
}

// UnexpectedBytes is the working memory of View.Unexpected for each link of the two steps.
const UnexpectedBytes = 64

// Unexpected ranks the changes of the step after v by v's own forecasts. v must know that
// step, from WithOutcomes. It takes one forecast for each change.
func (v *View) Unexpected(query UnexpectedQuery) (Unexpected, error) {
	if query.Change != Appeared && query.Change != Ended {
		return Unexpected{}, fault.New(fault.Invalid, "invalid_kind", "kind is %.40q; use %q or %q", query.Change, Appeared, Ended)
	}
	q, err := v.resolve(Query{Model: query.Model})
	if err != nil {
		return Unexpected{}, err
	}
	if !v.knowsNextStep() {
		return Unexpected{}, fault.New(fault.NotFound, "unknown_step", "the network has no step %d", v.Step()+1)
	}
	changes, withoutForecast := v.nextChanges(query.Change)
	parallel.Ranges(len(changes), 512, func(from, to int) {
		for i := from; i < to; i++ {
			c := &changes[i]
			c.key = v.forecasters[q.Model].Probability(c.Edge())
			if v.settings.Directed {
				c.key = v.shares(q.Model).Probability(c.Pair, c.key)
			}
			if query.Change == Ended {
				c.key = -c.key
			}
		}
	})
	best := least(slices.Values(changes), query.Limit, func(a, b rankedChange) int {
		return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
	})
	return Unexpected{Model: q.Model, Total: len(changes), WithoutForecast: withoutForecast, view: v, change: query.Change, pairs: best}, nil
}

// nextChanges lists the changes of one kind at the next step, among the nodes that v knows, and counts the others.
func (v *View) nextChanges(change Change) (changes []rankedChange, withoutForecast int) {
	next := v.Step() + 1
	if change == Ended {
		for pair := range v.linksAt(v.Step()) {
			if v.later.newestLink(pair, next, next) == 0 {
				changes = append(changes, rankedChange{Pair: pair})
			}
		}
		return changes, 0
	}
	for pair := range v.later.linksAt(next) {
		switch {
		case int(pair.Edge().V) >= v.Nodes():
			withoutForecast++
		case v.classOf(pair) != engine.Linked:
			changes = append(changes, rankedChange{Pair: pair})
		}
	}
	return changes, withoutForecast
}

// Len is the number of changes that were ranked: the query's Limit, or Total if that is less.
func (u Unexpected) Len() int { return len(u.pairs) }

// Results returns the forecasts that were given for the changes in the places from one up to another.
// In a two-sided network without directions, the left node is the source.
func (u Unexpected) Results(from, to int) []Result {
	v, results := u.view, make([]Result, to-from)
	parallel.Ranges(len(results), 512, func(first, last int) {
		for i := first; i < last; i++ {
			pair := u.pairs[from+i].Pair
			if !v.settings.Directed && v.later.history.Side(pair.Target) == graph.Left {
				pair.Source, pair.Target = pair.Target, pair.Source
			}
			results[i].Answer = u.answer(pair)
		}
	})
	return results
}

func (u Unexpected) answer(pair stages.Pair) Answer {
	v := u.view
	a := v.answer(pair, Query{Horizon: 1, Model: u.Model})
	if u.change == Ended {
		a.ProbabilityEnding = new(1 - a.Probability)
		if v.settings.Weighted {
			a.LastWeight = v.stages.WeightAt(pair, v.Step())
		}
	}
	return a
}
