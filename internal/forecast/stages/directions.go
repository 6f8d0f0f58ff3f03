package stages

import (
	"github.com/linkcast/linkcast/internal/direction"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
)

// Direction is one of the two ordered pairs of two nodes.
type Direction struct {
	Pair   graph.Edge   // from U to V, whichever is the greater
	Class  engine.Class // by its own history
	Within float64      // its chance of a link up to the horizon
}

// Directions splits a pair's chances, at the horizons from 1 to the one that is wanted, as Curve does.
func (s Shares) Directions(pair graph.Edge, link []engine.Chance) (both [2]Direction) {
	shares, records := s.of(pair), s.stages.history.Stats().Pair(pair)
	for d := range both {
		both[d].Pair.U, both[d].Pair.V = linkstats.Ends(pair, d)
		both[d].Class = records.Class(d, s.stages.history.Step())
		if len(link) == 1 {
			both[d].Within = direction.Probability(link[0].At, shares[d])
		} else {
			both[d].Within = direction.Curve(link, shares[d])[len(link)-1].Within
		}
	}
	return both
}
