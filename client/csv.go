package client

import (
	"context"
	"net/http"
	"net/url"
	"regexp"
)

// CSV is a list, or one page of it, as the server writes it in CSV.
type CSV struct {
	Content []byte  // with a row of headings
	Next    *string // the cursor of the next page; nil on the last
}

var nextLink = regexp.MustCompile(`<[^?>]*\?([^>]*)>; rel="next"`)

func (c *Client) csv(ctx context.Context, r request) (page CSV, err error) {
	r.accept = "text/csv"
	r.onHeader = func(header http.Header) {
		page.Next = nil
		if link := nextLink.FindStringSubmatch(header.Get("Link")); link != nil {
			query, _ := url.ParseQuery(link[1]) // what it could read is enough
			page.Next = new(query.Get("cursor"))
		}
	}
	page.Content, err = c.sendWithRetries(ctx, r)
	return page, err
}

// ForecastAllCSV is [Client.ForecastAll] in CSV.
func (c *Client) ForecastAllCSV(ctx context.Context, network string, pairs []Pair, q Query) (CSV, error) {
	r, err := withBody(q.forBatch(network), newPairList(pairs))
	if err != nil {
		return CSV{}, err
	}
	return c.csv(ctx, r)
}

// TopCSV is [Client.Top] in CSV.
func (c *Client) TopCSV(ctx context.Context, network string, q TopQuery) (CSV, error) {
	return c.csv(ctx, q.request(network))
}

// NodesCSV is [Client.Nodes] in CSV.
func (c *Client) NodesCSV(ctx context.Context, network string, q NodeQuery) (CSV, error) {
	return c.csv(ctx, q.request(network))
}

// OutlookCSV is [Client.Outlook] in CSV.
func (c *Client) OutlookCSV(ctx context.Context, network string, q Query) (CSV, error) {
	return c.csv(ctx, get(networkPath(network)+"/outlook", q.values()))
}

// UnexpectedCSV is [Client.Unexpected] in CSV.
func (c *Client) UnexpectedCSV(ctx context.Context, network string, step When, q UnexpectedQuery) (CSV, error) {
	return c.csv(ctx, q.request(network, step))
}

// NetworksCSV is [Client.Networks] in CSV.
func (c *Client) NetworksCSV(ctx context.Context) (CSV, error) {
	return c.csv(ctx, get("/v1/networks", nil))
}

// ReportsCSV is one page of [Client.Reports] in CSV. The cursor of the first page is empty.
func (c *Client) ReportsCSV(ctx context.Context, network, cursor string) (CSV, error) {
	return c.csv(ctx, get(networkPath(network)+"/snapshots", set(url.Values{}, "cursor", cursor)))
}
