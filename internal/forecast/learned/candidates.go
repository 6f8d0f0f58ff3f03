package learned

import (
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
)

// forecastCost is model.Candidates.ForecastCost: about 1.5 µs for the features and the MLP.
const forecastCost = 150

func (f *forecaster) NewLinkCandidates(node int32, rows int) model.Candidates {
	if node == model.AnyNode {
		return f.candidates()
	}
	return newCandidates(f.next().NewLinkCandidatesOf(node, rows))
}

// newCandidates leaves the pairs to a search if they are all that there are.
func newCandidates(pairs []graph.Edge, all bool) model.Candidates {
	c := model.Candidates{Ceiling: model.NoCeiling, Search: all, ForecastCost: forecastCost}
	if !all {
		c.Pairs = pairs
	}
	return c
}
