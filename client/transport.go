package client

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"os"
	"strconv"
	"sync/atomic"
	"time"
)

// request is one call. Its body is in memory, so that it can be sent again.
type request struct {
	method, path   string
	query          url.Values
	accept         string // JSON if empty
	contentType    string
	body           []byte
	idempotencyKey string
	prefer         string            // the header of that name
	onHeader       func(http.Header) // if set, is shown that of a good answer
}

func get(path string, query url.Values) request {
	return request{method: http.MethodGet, path: path, query: query}
}

func networkPath(name string) string { return "/v1/networks/" + url.PathEscape(name) }

func stepPath(name string, step int) string {
	return fmt.Sprintf("%s/snapshots/%d", networkPath(name), step)
}

// set adds a query parameter, unless it has its zero value, which asks for the server's default.
func set[T comparable](query url.Values, name string, value T) url.Values {
	var zero T
	if value != zero {
		query.Set(name, fmt.Sprint(value))
	}
	return query
}

// send makes one attempt. If it never connected, the server cannot have seen the request.
func (c *Client) send(ctx context.Context, r request) (answer []byte, connected bool, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	timeout := time.AfterFunc(time.Hour, func() { cancel(fmt.Errorf("it has stalled (%w)", os.ErrDeadlineExceeded)) })
	timeout.Stop() // the transport has its own for connecting
	defer timeout.Stop()
	progressed := func() { timeout.Reset(c.config.StallTimeout) }
	var gotConn atomic.Bool
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{
		GotConn: func(httptrace.GotConnInfo) {
			gotConn.Store(true)
			progressed()
		},
		WroteRequest: func(httptrace.WroteRequestInfo) { timeout.Reset(c.config.AnswerTimeout) },
	})
	outgoing, err := c.newRequest(ctx, r, progressed)
	if err != nil {
		return nil, false, err
	}
	response, err := c.http.Do(outgoing)
	if err != nil {
		return nil, gotConn.Load(), fmt.Errorf("%w at %s: %w", ErrUnreachable, c.base, cmp.Or(context.Cause(ctx), errors.Unwrap(err)))
	}
	defer response.Body.Close()
	c.reached.Store(true)
	answer, err = io.ReadAll(progressReader{response.Body, progressed})
	if err != nil {
		return nil, true, fmt.Errorf("%w at %s: its answer broke off: %w", ErrUnreachable, c.base, cmp.Or(context.Cause(ctx), err))
	}
	if response.StatusCode >= http.StatusMultipleChoices {
		return nil, true, c.problem(response, answer)
	}
	if r.onHeader != nil {
		r.onHeader(response.Header)
	}
	return answer, true, nil
}

func (c *Client) newRequest(ctx context.Context, r request, progressed func()) (*http.Request, error) {
	outgoing, err := http.NewRequestWithContext(ctx, r.method, c.base+r.path, nil)
	if err != nil {
		return nil, err
	}
	outgoing.URL.RawQuery = r.query.Encode()
	if len(r.body) > 0 {
		body := func() io.ReadCloser { return io.NopCloser(progressReader{bytes.NewReader(r.body), progressed}) }
		outgoing.Body, outgoing.ContentLength = body(), int64(len(r.body))
		outgoing.GetBody = func() (io.ReadCloser, error) { return body(), nil }
	}
	outgoing.Header.Set("Accept", cmp.Or(r.accept, "application/json"))
	outgoing.Header.Set("User-Agent", c.config.UserAgent)
	if r.prefer != "" {
		outgoing.Header.Set("Prefer", r.prefer)
	}
	if r.contentType != "" {
		outgoing.Header.Set("Content-Type", r.contentType)
	}
	if r.idempotencyKey != "" {
		outgoing.Header.Set("Idempotency-Key", r.idempotencyKey)
	}
	if c.config.Token != "" {
		outgoing.Header.Set("Authorization", "Bearer "+c.config.Token)
	}
	return outgoing, nil
}

// progressReader calls progressed before each read, which shows that the one before has been dealt with.
type progressReader struct {
	source     io.Reader
	progressed func()
}

func (r progressReader) Read(p []byte) (int, error) {
	r.progressed()
	return r.source.Read(p)
}

func (c *Client) problem(response *http.Response, answer []byte) *Problem {
	p := &Problem{}
	if json.Unmarshal(answer, p) != nil || p.Detail == "" {
		p = &Problem{Detail: fmt.Sprintf("%s answered %s, and not as a linkcast server does", c.base, response.Status)}
	}
	p.Status = response.StatusCode
	if to := response.Header.Get("Location"); to != "" && p.Code == "" {
		p.Detail = fmt.Sprintf("%s redirects to %.200q; give the server's own address", c.base, to)
	}
	if seconds, err := strconv.Atoi(response.Header.Get("Retry-After")); err == nil {
		p.retryAfter = time.Duration(min(seconds, 3600)) * time.Second
	}
	return p
}
