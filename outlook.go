package linkcast

import (
	"cmp"
	"fmt"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/outlook"
)

// Outlook says how many links to expect at the next step.
type Outlook struct {
	Links     Total
	New       Total // links of pairs that have never linked
	Returning Total // links of pairs whose link has lapsed
	Ending    Total // current links that will be gone
}

// Total is the forecast of a number of links.
type Total struct {
	// Expected is the sum of the probabilities over the pairs of the present nodes. In
	// a network of more than a few hundred nodes it comes from a sample, with this StandardError.
	Expected, StandardError float64
	// Median is Expected corrected by the network's recent misses. Low and High bound
	// an interval that holds both, to the nearest whole number. It holds the number that comes four times in five.
	Median, Low, High float64
}

// Outlook forecasts the numbers of links at the next step.
func (n *Network) Outlook() Outlook {
	o, _ := n.view.Load().Outlook("") // only another model can be refused
	total := func(q outlook.Quantity) Total { return Total(o.Totals[q]) }
	return Outlook{Links: total(outlook.Links), New: total(outlook.New), Returning: total(outlook.Returning), Ending: total(outlook.Ending)}
}

// NodeForecast is the answer for one node. In a directed network, its links out and in both count.
type NodeForecast struct {
	ID      string
	Present bool // at the newest step
	Degree  int  // its links at that step
	// ProbabilityActive is the chance of at least one link at the next step. Being absent counts as having none.
	ProbabilityActive float64
	// ExpectedLinks is the sum of the probabilities of its pairs with the present nodes, and ExpectedNewLinks that
	// of the never-linked pairs among them. They are 0 for an absent node. Where pairs are sampled, both have the StandardError.
	ExpectedLinks, ExpectedNewLinks, StandardError float64
	// Note says what the figures assume, and why ProbabilityActive is above ExpectedLinks or below a pair's probability, if it is.
	Note string
}

// Node answers for one node at the next step.
func (n *Network) Node(id string) (NodeForecast, error) {
	answer, err := n.view.Load().Node(id, "")
	return newNodeForecast(answer.NodeInfo, answer.Note), public(err)
}

// Quieting returns up to limit of the nodes that have a link now, from the least likely to have one at the next step.
func (n *Network) Quieting(limit int) []NodeForecast { return n.rankNodes(forecast.Quieting, limit) }

// Growing returns up to limit of the present nodes, from the one whose expected links most exceed its degree.
func (n *Network) Growing(limit int) []NodeForecast { return n.rankNodes(forecast.Growing, limit) }

func (n *Network) rankNodes(order forecast.NodeOrder, limit int) []NodeForecast {
	view := n.view.Load()
	list, _ := view.ListNodes(forecast.NodeQuery{Order: order, Limit: limit}) // only another order or model can be refused
	forecasts := make([]NodeForecast, len(list.Nodes))
	for i, node := range list.Nodes {
		forecasts[i] = newNodeForecast(node, view.NodesNote(node))
	}
	return forecasts
}

func newNodeForecast(n forecast.NodeInfo, note string) NodeForecast {
	return NodeForecast{
		ID: n.ID, Present: n.Present, Degree: n.Degree, ProbabilityActive: n.ProbabilityActive,
		ExpectedLinks: n.ExpectedLinks, ExpectedNewLinks: n.ExpectedNewLinks, StandardError: n.StandardError, Note: note,
	}
}

// UnexpectedQuery says which of the newest snapshot's changes [Network.Unexpected] ranks.
type UnexpectedQuery struct {
	Ended bool // the links that ended, in place of those that appeared
	Limit int  // the default is 20
}

// Unexpected returns the changes that the newest snapshot brought, the least expected first. Each
// has the forecast that was made before that snapshot, so Probability is always that of a link.
// A link of a node that was seen for the first time had no forecast, and is left out.
func (n *Network) Unexpected(q UnexpectedQuery) ([]Forecast, error) {
	if q.Limit < 0 {
		return nil, fmt.Errorf("%w: Limit is %d; it cannot be negative", ErrInvalid, q.Limit)
	}
	step := n.newest.Load()
	if step == nil || len(step.reportsBefore) == 0 {
		return nil, nil
	}
	before, err := step.view.AsOf(step.reportsBefore, step.stateBefore)
	if err != nil {
		return nil, public(err)
	}
	query := forecast.UnexpectedQuery{Change: forecast.Appeared, Limit: cmp.Or(q.Limit, defaultLimit)}
	if q.Ended {
		query.Change = forecast.Ended
	}
	changes, err := before.WithOutcomes(step.view).Unexpected(query)
	forecasts := make([]Forecast, changes.Len())
	for i, result := range changes.Results(0, changes.Len()) {
		forecasts[i] = newForecast(result.Answer)
	}
	return forecasts, public(err)
}

// addedStep has what it takes to make the view before it again. Keeping that view would nearly double a network's memory.
type addedStep struct {
	view               *forecast.View
	state, stateBefore []byte
	reportsBefore      []*forecast.Report
}

// followedBy takes nil for a network without a step.
func (s *addedStep) followedBy(view *forecast.View, state []byte) *addedStep {
	if s == nil {
		return &addedStep{view: view, state: state}
	}
	return &addedStep{view: view, state: state, stateBefore: s.state, reportsBefore: append(s.reportsBefore, s.view.Report())}
}
