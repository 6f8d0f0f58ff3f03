package client

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"time"
)

const (
	firstPause = 50 * time.Millisecond
	maxPause   = 2 * time.Second
	// progressPause takes the place of maxPause while someone watches a step's progress.
	progressPause = 250 * time.Millisecond
	// firstContactRetryFor is for a server that has never answered, whose address is more likely wrong than it is restarting.
	firstContactRetryFor = 3 * time.Second
)

// call sends a request until it is answered for good, and decodes the answer as a T.
func call[T any](ctx context.Context, c *Client, r request) (result T, err error) {
	answer, err := c.sendWithRetries(ctx, r)
	if err != nil {
		return result, err
	}
	if json.Unmarshal(answer, &result) != nil {
		return result, fmt.Errorf("%s does not answer as a linkcast server does", c.base)
	}
	return result, nil
}

// callWith is call with a document as the body.
func callWith[T, Body any](ctx context.Context, c *Client, r request, body Body) (result T, err error) {
	r, err = withBody(r, body)
	if err != nil {
		return result, err
	}
	return call[T](ctx, c, r)
}

func withBody[Body any](r request, body Body) (_ request, err error) {
	r.contentType = "application/json"
	r.body, err = json.Marshal(body)
	return r, err
}

func (c *Client) sendWithRetries(ctx context.Context, r request) ([]byte, error) {
	var deadline time.Time
	for pause := firstPause; ; pause = min(2*pause, maxPause) {
		answer, connected, err := c.send(ctx, r)
		if err == nil || ctx.Err() != nil || !isTransient(err) || !r.mayRepeat(err, connected) {
			return answer, err
		}
		if deadline.IsZero() {
			deadline = c.beginRetries(err)
		}
		if time.Until(deadline) <= 0 {
			return nil, err
		}
		if err := sleep(ctx, min(backoff(err, pause), time.Until(deadline))); err != nil {
			return nil, err
		}
	}
}

func (c *Client) beginRetries(cause error) (deadline time.Time) {
	if !c.reached.Load() {
		return time.Now().Add(min(c.config.RetryFor, firstContactRetryFor))
	}
	if c.config.OnRetry != nil && c.config.RetryFor > 0 {
		c.config.OnRetry(cause)
	}
	return time.Now().Add(c.config.RetryFor)
}

// isTransient reports whether the same request may succeed later.
func isTransient(err error) bool {
	if p, ok := errors.AsType[*Problem](err); ok {
		return p.Status == http.StatusTooManyRequests || p.Status >= http.StatusBadGateway && p.Status <= http.StatusGatewayTimeout
	}
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	return errors.Is(err, ErrUnreachable) && !untrusted && !errors.Is(err, http.ErrSchemeMismatch)
}

// mayRepeat reports whether sending r again is safe after it failed with err.
func (r request) mayRepeat(err error, connected bool) bool {
	p, refused := errors.AsType[*Problem](err)
	return r.method != http.MethodDelete || !connected || refused && p.Status == http.StatusTooManyRequests
}

// backoff adds jitter to a pause, and stretches it to what the server asked for.
func backoff(err error, pause time.Duration) time.Duration {
	pause += rand.N(pause / 2)
	if p, ok := errors.AsType[*Problem](err); ok {
		return max(pause, p.retryAfter)
	}
	return pause
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
