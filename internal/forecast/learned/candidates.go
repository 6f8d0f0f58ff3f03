package learned

import (
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
)

const (
	// forecastCost is model.Candidates.ForecastCost: about 1.5 µs for the features and the MLP.
	forecastCost = 150
	// keptCandidates is how many of the whole network's are kept. The search for them aims at the best thousand.
	keptCandidates = 4 * model.MaxLimit
)

func (f *forecaster) NewLinkCandidates(node int32, rows int) model.Candidates {
	if node == model.AnyNode {
		return f.candidates()
	}
	return newCandidates(f.next().NewLinkCandidatesOf(node, rows))
}

// networkCandidates takes the closed form's likeliest new links.
func (f *forecaster) networkCandidates(shortlist []graph.Edge) model.Candidates {
	pairs, all := f.next().NewLinkCandidates(shortlist)
	if !all {
		pairs = engine.RankPairs(keptCandidates, pairs, f.Probability)
	}
	return newCandidates(pairs, all)
}

// newCandidates leaves the pairs to a search if they are all that there are.
func newCandidates(pairs []graph.Edge, all bool) model.Candidates {
	c := model.Candidates{Ceiling: model.NoCeiling, Search: all, ForecastCost: forecastCost}
	if !all {
		c.Pairs = pairs
	}
	return c
}
