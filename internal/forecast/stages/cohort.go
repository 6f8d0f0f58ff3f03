package stages

import (
	"slices"

	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/direction"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Rewind returns the history as of a cohort's origin. last is that of the cohort before it, or nil.
func (s *Stages) Rewind(step int, last *linkstats.History) *linkstats.History {
	return s.history.Rewind(step, s.originKind(), last)
}

// originKind leaves the weights out, which more than halves an origin's memory, unless a model learns from them.
func (s *Stages) originKind() graph.Kind {
	kind := s.history.Kind()
	kind.Weighted = kind.Weighted && s.learns
	return kind
}

// met reports whether one direction of a pair met a target, from its records at the horizon.
func met(later *linkstats.Directions, d int, t cohort.Target, origin, horizon int) bool {
	if t == cohort.At {
		return int(later.Last[d]) == origin+horizon
	}
	return int(later.Last[d]) > origin
}

// CountOrdered replaces the counts of a cohort that starts at the stages' step
// by those of ordered pairs. nodes are the cohort's, and later is the history at its horizon.
func (s *Stages) CountOrdered(c *cohort.Cohort, nodes []int32, later *linkstats.History) {
	origin, index := s.history.Stats(), engine.IndexByNode(nodes, later.Stats().Nodes())
	for target := range c.Counts {
		c.Counts[target] = engine.Counts{engine.NeverLinked: {Pairs: 2 * c.Counts[target].Total().Pairs}}
	}
	for pair, is := range later.Stats().Pairs() {
		if index[pair.U] < 0 || index[pair.V] < 0 {
			continue
		}
		was := origin.Pair(pair)
		for d := range 2 {
			class := was.Class(d, origin.Step())
			for target := range cohort.Target(cohort.Targets) {
				counts := &c.Counts[target]
				counts[engine.NeverLinked].Pairs--
				counts[class].Pairs++
				if met(is.Directions, d, target, origin.Step(), c.Horizon) {
					counts[class].Links++
				}
			}
		}
	}
}

// CohortPredictions sets the forecasts for both directions of each member against a target.
// curve is the link model's, and later is the history at the cohort's horizon.
func (s Shares) CohortPredictions(c *cohort.Cohort, t cohort.Target, curve func(graph.Edge, int) []engine.Chance, later *linkstats.History) model.Predictions {
	origin, all := s.stages.history.Stats(), make([]model.Prediction, 2*len(c.Members))
	parallel.Ranges(len(c.Members), cohort.MembersPerTask, func(from, to int) {
		for i := from; i < to; i++ {
			m := &c.Members[i]
			link, was, is := curve(m.Edge, c.Horizon), origin.Pair(m.Edge), later.Stats().Pair(m.Edge)
			for d, share := range s.of(m.Edge) {
				p := &all[2*i+d]
				p.Pair.U, p.Pair.V = linkstats.Ends(m.Edge, d)
				p.Probability = t.Of(direction.Curve(link, share)[c.Horizon-1])
				p.Pairs, p.Class, p.Linked = m.Weight, was.Class(d, origin.Step()), met(is.Directions, d, t, origin.Step(), c.Horizon)
			}
		}
	})
	loss := func(i int) float64 { return engine.LogLoss(all[i].Probability, all[i].Linked) }
	return model.Predictions{All: slices.Values(all), LossError: c.StandardError(func(member int) float64 { return loss(2*member) + loss(2*member+1) })}
}
