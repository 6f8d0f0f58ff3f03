// Package client calls a linkcast server, and defines the documents of its HTTP
// API. It depends on the standard library alone.
//
// A refusal by the server is a [*Problem], whose Code is stable. A call that
// got no answer, or only part of one, fails with [ErrUnreachable].
//
// While the server is busy or away, a call is repeated for [Config.RetryFor],
// if a repeat cannot take effect twice. That holds for every read and for every
// snapshot, which carries its step or an idempotency key. A deletion is repeated
// only if the server is sure not to have acted on it, since a second one could
// remove what somebody has stored in between.
//
// Later releases may add fields to the types here, so name the fields in literals.
package client

import (
	"cmp"
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"time"
	"unicode"
)

const (
	defaultRetryFor       = 30 * time.Second
	defaultConnectTimeout = 10 * time.Second
	defaultStallTimeout   = 30 * time.Second // above the 20 s that a server allows its clients
	defaultAnswerTimeout  = 2 * time.Minute  // well above the 30 s for which a server may wait for a step
)

// Config says which server to call, and how. Only Server is required.
type Config struct {
	Server    string      // base URL; http:// is assumed without a scheme
	Token     string      // bearer token, if the server wants one
	TLS       *tls.Config // for a private authority or a client certificate
	UserAgent string      // names the program in the server's log

	// RetryFor is how long one call is repeated. The default is 30 s, and a
	// negative value turns repeats off. Until the server has answered once, it is at most 3 s.
	RetryFor time.Duration
	// OnRetry, if set, is told why a call is first being repeated.
	OnRetry func(cause error)
	// OnWaiting, if set, is told why a step that a call waits for cannot be computed just now.
	OnWaiting func(reason string)
	// OnProgress, if set, is told a few times a second how far the server has got with a long step that a call waits for.
	OnProgress func(Progress)

	// ConnectTimeout bounds the dial, and again the TLS handshake. The default is 10 s.
	ConnectTimeout time.Duration
	// StallTimeout is how long a body may make no progress, in either direction. The default is 30 s.
	StallTimeout time.Duration
	// AnswerTimeout bounds the wait between a request and the start of its answer. The default is 2 minutes.
	AnswerTimeout time.Duration
}

// Client calls one server. It is safe for concurrent use.
type Client struct {
	config  Config
	base    string
	http    *http.Client
	reached atomic.Bool // the server has answered at least once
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
	if strings.ContainsFunc(config.Token, unicode.IsControl) {
		return nil, errors.New("the token holds a control character")
	}
	config.UserAgent = cmp.Or(config.UserAgent, "linkcast-client")
	config.RetryFor = cmp.Or(config.RetryFor, defaultRetryFor)
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, defaultConnectTimeout)
	config.StallTimeout = cmp.Or(config.StallTimeout, defaultStallTimeout)
	config.AnswerTimeout = cmp.Or(config.AnswerTimeout, defaultAnswerTimeout)
	return &Client{config: config, base: base.String(), http: &http.Client{
		Transport: &http.Transport{
			Proxy:               http.ProxyFromEnvironment,
			DialContext:         (&net.Dialer{Timeout: config.ConnectTimeout}).DialContext,
			TLSHandshakeTimeout: config.ConnectTimeout,
			TLSClientConfig:     config.TLS.Clone(),
			IdleConnTimeout:     time.Minute,
			ForceAttemptHTTP2:   true,
		},
		// Following a redirect would turn a POST into a GET that seems to succeed.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}, nil
}

// Close releases idle connections.
func (c *Client) Close() { c.http.CloseIdleConnections() }

// NetworkURL returns the address of a network, below which its routes lie.
func (c *Client) NetworkURL(name string) string { return c.base + networkPath(name) }
