package client

import (
	"context"
	"net/url"
)

// Outlook says how many links to expect at the next step.
type Outlook struct {
	AsOf
	Model     Model `json:"model"`     // the one that answered
	LinksNow  int   `json:"links_now"` // at the newest step
	Links     Total `json:"links"`
	New       Total `json:"new"`       // links of pairs that never linked
	Returning Total `json:"returning"` // links of pairs whose link has lapsed
	Ending    Total `json:"ending"`    // current links that will be gone
	// RecordSteps is the number of earlier forecasts on whose misses the intervals rest.
	RecordSteps int    `json:"record_steps"`
	Note        string `json:"note,omitempty"` // what the figures assume
}

// Total is the forecast of a number of links.
type Total struct {
	// Expected is the sum of the probabilities over the pairs of the present nodes.
	Expected float64 `json:"expected"`
	// Median is Expected corrected by the recent misses. It is the number to go by.
	Median float64 `json:"median"`
	// Low and High bound an 80% interval, which holds Median, and Expected once that is rounded.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// StandardError is that of Expected where it comes from a sample of the pairs, and otherwise 0.
	StandardError float64 `json:"standard_error"`
	// Outcome is, in an answer as of an earlier step, the number that came.
	Outcome *int `json:"outcome,omitempty"`
}

// Outlook returns the totals of the next step. The query must have no Horizon.
func (c *Client) Outlook(ctx context.Context, network string, q Query) (Outlook, error) {
	return call[Outlook](ctx, c, get(networkPath(network)+"/outlook", q.values()))
}

// Change is what a step did to a link.
type Change string

// The changes.
const (
	Appeared Change = "appeared" // the link is there, and was not at the step before
	Ended    Change = "ended"    // the link was there at the step before, and is gone
)

// UnexpectedQuery asks for a step's least expected changes. The zero value asks for 20 links that appeared.
type UnexpectedQuery struct {
	Kind   Change
	Model  Model
	AsOf   When   // with Latest, the step that was the newest then
	Limit  int    // as in TopQuery
	All    bool   // as in TopQuery
	Cursor string // as in TopQuery
}

// Unexpected holds the changes of one step, the least expected first.
type Unexpected struct {
	Network string  `json:"network"`
	Step    int     `json:"step"`             // at which the links changed
	Period  *Period `json:"period,omitempty"` // of that step
	Kind    Change  `json:"kind"`
	Model   Model   `json:"model"`
	Total   int     `json:"total"` // the changes of this kind that had a forecast, on all pages
	// WithoutForecast counts the links that are left out because one of their nodes was seen for the first time.
	WithoutForecast int     `json:"without_forecast"`
	Next            *string `json:"next"` // the cursor of the next page; nil on the last
	// Results hold the forecasts made after the step before. Probability is that of a link, so it
	// rises down a list of links that appeared, and falls down a list of links that ended.
	Results []Result `json:"results"`
}

// Unexpected ranks the links that appeared or ended at a step. A date names the step that holds it.
func (c *Client) Unexpected(ctx context.Context, network string, step When, q UnexpectedQuery) (Unexpected, error) {
	return call[Unexpected](ctx, c, q.request(network, step))
}

func (q UnexpectedQuery) request(network string, step When) request {
	values := set(Query{Model: q.Model, AsOf: q.AsOf}.values(), "kind", q.Kind)
	return get(networkPath(network)+"/snapshots/"+url.PathEscape(string(step))+"/unexpected", setPage(values, q.Limit, q.All, q.Cursor))
}
