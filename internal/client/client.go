// Package client calls a linkcast server's HTTP API. Every call is safe to
// repeat, and is repeated while the server is busy or away.
package client

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/linkcast/linkcast/internal/version"
)

const (
	firstPause = 50 * time.Millisecond
	maxPause   = 2 * time.Second
	// firstContactPatience is for a server that has never answered, whose address is more likely wrong than it is restarting.
	firstContactPatience = 3 * time.Second
	// answerTimeout is well above the 30 s for which the server may hold a request.
	answerTimeout = 2 * time.Minute
)

// Config says which server to call, and how.
type Config struct {
	Server   string        // base URL; http:// is assumed without a scheme
	Token    string        // bearer token, if the server wants one
	Patience time.Duration // how long one call is repeated for; 0 is no repeats
	// OnRetry, if set, is told why a call is first being repeated.
	OnRetry func(cause error)
}

// Client is safe for concurrent use.
type Client struct {
	config  Config
	base    *url.URL
	http    *http.Client
	reached atomic.Bool
}

// New checks the configuration. It does not call the server.
func New(config Config) (*Client, error) {
	address := strings.TrimRight(config.Server, "/")
	if !strings.Contains(address, "://") {
		address = "http://" + address
	}
	base, err := url.Parse(address)
	if err != nil || base.Scheme != "http" && base.Scheme != "https" || base.Hostname() == "" || base.User != nil || base.RawQuery != "" || base.Fragment != "" {
		return nil, errors.New("the server's address must be like http://127.0.0.1:8080, with no password or query")
	}
	config.Token = strings.TrimSpace(config.Token)
	if strings.ContainsFunc(config.Token, func(r rune) bool { return r < ' ' || r == 0x7f }) {
		return nil, errors.New("the token holds a control character")
	}
	return &Client{config: config, base: base, http: &http.Client{
		Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, ResponseHeaderTimeout: answerTimeout, IdleConnTimeout: time.Minute, ForceAttemptHTTP2: true},
		// Following a redirect would turn a POST into a GET that seems to succeed.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}, nil
}

// Close releases idle connections.
func (c *Client) Close() { c.http.CloseIdleConnections() }

// URL returns the address of a path, such as /v1/networks, on the server.
func (c *Client) URL(path string) string { return c.base.String() + path }

// ErrUnreachable is in the error of a call that got no answer.
var ErrUnreachable = errors.New("cannot reach the server")

// Problem is the server's refusal of a request.
type Problem struct {
	Status int    `json:"-"`
	Code   string `json:"code"` // empty if something other than linkcast answered
	Detail string `json:"detail"`

	retryAfter time.Duration
}

func (p *Problem) Error() string { return p.Detail }

// IsNotFound reports whether a linkcast server said that it has no such thing.
func IsNotFound(err error) bool {
	p, ok := errors.AsType[*Problem](err)
	return ok && p.Status == http.StatusNotFound && p.Code != ""
}

// Body is a request's content, ready to send.
type Body struct {
	data    []byte
	gzipped bool
}

// call sends a request until it is answered for good, and decodes the answer as a T.
func call[T any](ctx context.Context, c *Client, method, path string, body Body) (result T, err error) {
	var deadline time.Time
	for pause := firstPause; ; pause = min(2*pause, maxPause) {
		answer, err := c.send(ctx, method, path, body)
		if err == nil {
			if len(answer) > 0 && json.Unmarshal(answer, &result) != nil {
				return result, fmt.Errorf("%s does not answer as a linkcast server does", c.base)
			}
			return result, nil
		}
		wait, worthIt := retryAfter(err, pause)
		if !worthIt || ctx.Err() != nil {
			return result, err
		}
		if deadline.IsZero() {
			deadline = c.beginRetries(err)
		}
		if time.Until(deadline) <= 0 {
			return result, err
		}
		if err := sleep(ctx, min(wait, time.Until(deadline))); err != nil {
			return result, err
		}
	}
}

func (c *Client) beginRetries(cause error) (deadline time.Time) {
	if !c.reached.Load() {
		return time.Now().Add(min(c.config.Patience, firstContactPatience))
	}
	if c.config.OnRetry != nil && c.config.Patience > 0 {
		c.config.OnRetry(cause)
	}
	return time.Now().Add(c.config.Patience)
}

// retryAfter says how long to wait before repeating a failed call, if that may help.
func retryAfter(err error, pause time.Duration) (time.Duration, bool) {
	pause += rand.N(pause / 2)
	if p, ok := errors.AsType[*Problem](err); ok {
		return max(pause, p.retryAfter), p.Status == http.StatusTooManyRequests || p.Status >= http.StatusBadGateway && p.Status <= http.StatusGatewayTimeout
	}
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	return pause, !untrusted && !errors.Is(err, http.ErrSchemeMismatch)
}

func (c *Client) send(ctx context.Context, method, path string, body Body) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, method, c.URL(path), bytes.NewReader(body.data))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Accept", "application/json")
	request.Header.Set("User-Agent", "linkcast/"+version.String())
	if body.data != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	if body.gzipped {
		request.Header.Set("Content-Encoding", "gzip")
	}
	if c.config.Token != "" {
		request.Header.Set("Authorization", "Bearer "+c.config.Token)
	}
	response, err := c.http.Do(request)
	if err != nil {
		return nil, fmt.Errorf("%w at %s: %w", ErrUnreachable, c.base, errors.Unwrap(err))
	}
	defer response.Body.Close()
	c.reached.Store(true)
	answer, err := io.ReadAll(response.Body)
	if err != nil {
		return nil, fmt.Errorf("the answer from %s broke off: %w", c.base, err)
	}
	if response.StatusCode >= http.StatusMultipleChoices {
		return nil, c.problem(response, answer)
	}
	return answer, nil
}

func (c *Client) problem(response *http.Response, answer []byte) *Problem {
	p := &Problem{Status: response.StatusCode}
	if json.Unmarshal(answer, p) != nil || p.Detail == "" {
		p.Code, p.Detail = "", fmt.Sprintf("%s answered %s, and not as a linkcast server does", c.base, response.Status)
	}
	if to := response.Header.Get("Location"); to != "" && p.Code == "" {
		p.Detail = fmt.Sprintf("%s redirects to %.200q; give the server's own address", c.base, to)
	}
	if seconds, err := strconv.Atoi(response.Header.Get("Retry-After")); err == nil {
		p.retryAfter = time.Duration(min(seconds, 3600)) * time.Second
	}
	return p
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
