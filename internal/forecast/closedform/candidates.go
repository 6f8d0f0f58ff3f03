package closedform

import (
	"math"

	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
)

// forecastCost is model.Candidates.ForecastCost: a look-up and a few divisions.
const forecastCost = 10

// NewLinkCandidates gives the shortlist for the whole network. One node needs none, since most of its pairs are quickly ruled out.
func (f *forecaster) NewLinkCandidates(node int32, _ int) model.Candidates {
	c := model.Candidates{Search: node != model.AnyNode || !f.Sampled, StaysBelow: f.staysBelow, ForecastCost: forecastCost}
	next := 1 - f.History.Parameters().Omega2 // no new link is likelier, by Eq. (2)
	if node == model.AnyNode {
		c.Pairs = f.shortlist
		switch {
		case f.Sampled:
		case len(f.shortlist) < model.MaxLimit: // there were no more
			next = 0
		default:
			next = f.Probability(f.shortlist[len(f.shortlist)-1])
		}
	}
	// The chance of a first link only falls from step to step.
	c.Ceiling = func(horizon int) float64 {
		if horizon == 1 {
			return next
		}
		return -math.Expm1(float64(horizon) * math.Log1p(-next))
	}
	return c
}

func (f *forecaster) staysBelow(pair graph.Edge, horizon int, probability float64) bool {
	return f.History.NewLinkStaysBelow(pair, probability/float64(horizon))
}
