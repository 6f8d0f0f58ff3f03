package linkcast

import (
	"cmp"
	"fmt"
	"math"

	"github.com/linkcast/linkcast/internal/forecast"
)

// Forecast is the answer for one pair of nodes. Its probabilities assume that both nodes stay present.
type Forecast struct {
	Source, Target string
	// Probability is the chance of a link at the step that was asked about.
	Probability float64
	// ProbabilityWithin is the chance of at least one link up to and including that step.
	ProbabilityWithin float64
	// Extrapolated says that the adaptive model has seen no outcomes as far ahead as that step.
	Extrapolated bool
	// Reasons say, strongest first and in words for people, why the adaptive
	// model's forecast for the next step differs from the closed form's.
	Reasons []string

	// ProbabilityEither is the chance of a link in at least one direction. In a directed
	// network the other fields are of Source → Target; in any other it equals Probability.
	ProbabilityEither float64
	// Weight is the one to expect if the link is there. It is the zero value unless the network is weighted.
	Weight Weight
}

// Weight is the forecast of a link's weight: its median, and an interval that holds it four times in five.
type Weight struct{ Median, Low, High float64 }

// Forecast answers for a pair at the given number of steps ahead, from 1 to 104.
func (n *Network) Forecast(source, target string, horizon int) (Forecast, error) {
	if horizon == 0 {
		return Forecast{}, fmt.Errorf("%w: horizon is 0; the next step is 1", ErrInvalid)
	}
	answer, err := n.view.Load().Forecast(source, target, forecast.Query{Horizon: horizon})
	return newForecast(answer), public(err)
}

// Change is a kind of change that a pair can undergo at the next step.
type Change string

// The kinds of change.
const (
	NewLink       Change = "new"       // a pair that has never linked does so
	ReturningLink Change = "returning" // a pair that was linked earlier links again
	EndingLink    Change = "ending"    // a pair that is linked now stops
	AnyLink       Change = "any"       // a pair links, whatever its past
)

// Direction picks some of one node's links in a directed network.
type Direction string

// The directions.
const (
	Outgoing Direction = "outgoing"
	Incoming Direction = "incoming"
)

// TopQuery says which pairs [Network.Top] ranks.
type TopQuery struct {
	Change Change // the default is [NewLink]
	Node   string // if set, only this node's pairs
	Limit  int    // at most 1,000; the default is 20, or with MinProbability all
	// Horizon ranks by ProbabilityWithin so many steps, from 1 to 104. The default is 1.
	Horizon int
	// MinProbability leaves out the pairs with a lower ProbabilityWithin, or for
	// [EndingLink] those whose chance of ending, 1 − ProbabilityWithin, is lower.
	MinProbability float64
	// Direction needs a Node and a directed network. The default is both directions.
	Direction Direction
}

// defaultLimit is the server's default too.
const defaultLimit = 20

// Top returns the Forecasts of [Network.Rank].
func (n *Network) Top(q TopQuery) ([]Forecast, error) {
	ranking, err := n.Rank(q)
	return ranking.Forecasts, err
}

// Ranking is a list of pairs, the likeliest to change first. Each Probability is that
// of a link, so for [EndingLink] the lowest comes first.
type Ranking struct {
	Forecasts []Forecast
	// Exact is false if pairs may be missing. In a large network, new links are ranked among a set of candidates.
	Exact bool
}

// Rank returns the pairs of the present nodes that are likeliest to change.
func (n *Network) Rank(q TopQuery) (Ranking, error) {
	if q.Limit < 0 || q.Limit > forecast.MaxTop {
		return Ranking{}, fmt.Errorf("%w: limit is %d; it must be from 1 to %d", ErrInvalid, q.Limit, forecast.MaxTop)
	}
	limit := defaultLimit
	if q.MinProbability > 0 {
		limit = math.MaxInt32
	}
	ranking, err := n.view.Load().Top(forecast.TopQuery{
		Kind: forecast.TopKind(cmp.Or(q.Change, NewLink)), Node: q.Node, Direction: forecast.TopDirection(q.Direction),
		Limit: cmp.Or(q.Limit, limit), Horizon: q.Horizon, MinProbability: q.MinProbability,
	})
	if err != nil {
		return Ranking{}, public(err)
	}
	forecasts := make([]Forecast, len(ranking.Answers))
	for i, answer := range ranking.Answers {
		forecasts[i] = newForecast(answer)
	}
	return Ranking{Forecasts: forecasts, Exact: ranking.Exact}, nil
}

func newForecast(a forecast.Answer) Forecast {
	f := Forecast{Source: a.Source, Target: a.Target, Probability: a.Probability, ProbabilityWithin: a.ProbabilityWithin}
	f.ProbabilityEither, f.Extrapolated = *cmp.Or(a.ProbabilityEither, &a.Probability), a.Extrapolated
	if a.Weight != nil {
		f.Weight = Weight(*a.Weight)
	}
	if a.Adaptive != nil {
		for _, reason := range a.Adaptive.Reasons {
			f.Reasons = append(f.Reasons, reason.Text)
		}
	}
	return f
}
