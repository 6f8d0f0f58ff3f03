package client

import (
	"context"
	"net/http"
	"net/url"
	"strconv"
)

// When names a point in a network's past: a step as [AtStep] gives it, or a date such as "2026-03-16".
type When string

// Latest is the newest computed step, in a call that reads one step.
const Latest When = "latest"

// AtStep names a step by its number. As an AsOf, it may be negative to count back from the newest.
func AtStep(step int) When { return When(strconv.Itoa(step)) }

// Query says which forecast is wanted. The zero value asks the network's own model about the next step.
type Query struct {
	Horizon int   // steps ahead
	Model   Model // the default is the network's
	MinStep int   // answer from this step or a later one, waiting up to 5 s for it
	AsOf    When  // answer as it was then, with the outcome if that is known by now
}

func (q Query) values() url.Values {
	values := url.Values{}
	set(values, "horizon", q.Horizon)
	set(values, "model", q.Model)
	set(values, "as_of", q.AsOf)
	return set(values, "min_step", q.MinStep)
}

func (q Query) forPair(source, target string) url.Values {
	return set(set(q.values(), "source", source), "target", target)
}

// Forecast answers for one pair.
func (c *Client) Forecast(ctx context.Context, network, source, target string, q Query) (Forecast, error) {
	return call[Forecast](ctx, c, get(networkPath(network)+"/probability", q.forPair(source, target)))
}

type pairList struct {
	Pairs []Pair `json:"pairs"`
}

// newPairList never holds nil, which would be sent as a missing list.
func newPairList(pairs []Pair) pairList { return pairList{append([]Pair{}, pairs...)} }

// ForecastAll answers for up to 100,000 pairs. A pair that fails has an Error in its [Result].
func (c *Client) ForecastAll(ctx context.Context, network string, pairs []Pair, q Query) (Batch, error) {
	return callWith[Batch](ctx, c, q.forBatch(network), newPairList(pairs))
}

func (q Query) forBatch(network string) request {
	return request{method: http.MethodPost, path: networkPath(network) + "/probabilities", query: q.values()}
}

// PairHistory returns a pair's past, and its forecasts up to the horizon, which is 12 by default.
func (c *Client) PairHistory(ctx context.Context, network, source, target string, q Query) (PairHistory, error) {
	return call[PairHistory](ctx, c, get(networkPath(network)+"/pair", q.forPair(source, target)))
}

// Kind picks the pairs that are ranked.
type Kind string

// The kinds. The Probability of an ending link is still that of a link, so it rises down the list.
const (
	NewLinks       Kind = "new"       // pairs that never linked
	ReturningLinks Kind = "returning" // pairs whose link has lapsed
	EndingLinks    Kind = "ending"    // current links
	AnyLinks       Kind = "any"       // all pairs, whatever their past, by their chance of a link
)

// Direction picks some of a node's pairs in a directed network.
type Direction string

// The directions. The zero value is both.
const (
	Outgoing Direction = "outgoing"
	Incoming Direction = "incoming"
)

// TopQuery asks for the likeliest changes. The zero value asks for 20 new links.
type TopQuery struct {
	Kind      Kind
	Node      string // if set, only this node's pairs
	Direction Direction
	Limit     int // rows on a page, up to 1,000
	Model     Model
	MinStep   int  // as in Query
	AsOf      When // as in Query
	Horizon   int  // rank by ProbabilityWithin so many steps
	// MinProbability leaves out the pairs with a lower ProbabilityWithin, or for ending links a
	// lower ProbabilityEnding. Without a Limit, the answer then holds all the others.
	// The default Kind is then AnyLinks.
	MinProbability float64
	All            bool   // every row in one answer, in place of a Limit
	Cursor         string // the Next of the page before, which had the same query
}

// setPage adds the parameters that choose a page of a list.
func setPage(values url.Values, limit int, all bool, cursor string) url.Values {
	return set(set(set(values, "limit", limit), "all", all), "cursor", cursor)
}

// Top ranks the pairs among the present nodes.
func (c *Client) Top(ctx context.Context, network string, q TopQuery) (Ranking, error) {
	return call[Ranking](ctx, c, q.request(network))
}

func (q TopQuery) request(network string) request {
	values := Query{Horizon: q.Horizon, Model: q.Model, MinStep: q.MinStep, AsOf: q.AsOf}.values()
	set(values, "kind", q.Kind)
	set(values, "node", q.Node)
	set(values, "direction", q.Direction)
	set(values, "min_probability", q.MinProbability)
	setPage(values, q.Limit, q.All, q.Cursor)
	return get(networkPath(network)+"/top", values)
}

// WatchList returns a network's watched pairs, with their forecasts.
func (c *Client) WatchList(ctx context.Context, network string) (WatchList, error) {
	return call[WatchList](ctx, c, get(networkPath(network)+"/watch", nil))
}

// PutWatchList replaces a network's watched pairs, of which there may be 100.
func (c *Client) PutWatchList(ctx context.Context, network string, pairs []Pair) (WatchList, error) {
	return callWith[WatchList](ctx, c, request{method: http.MethodPut, path: networkPath(network) + "/watch"}, newPairList(pairs))
}
