package client

import (
	"errors"
	"net/http"
	"time"
)

// ErrUnreachable is in the error of a call that got no answer, or only part of
// one. After a timeout, the error also holds a [net.Error] that says so. A
// write that fails with it may have been stored.
var ErrUnreachable = errors.New("cannot reach the server")

// Problem is a refusal, in the form of RFC 9457.
type Problem struct {
	Type   string `json:"type"`
	Title  string `json:"title"`
	Status int    `json:"status"`
	// Code is stable, such as "unknown_node". It is empty if something other than linkcast answered.
	Code string `json:"code"`
	// Detail names the field or line at fault, and the remedy.
	Detail    string `json:"detail"`
	RequestID string `json:"request_id,omitempty"`

	retryAfter time.Duration
}

func (p *Problem) Error() string { return p.Detail }

// IsNotFound reports whether a linkcast server said that it has no such network, step or node.
func IsNotFound(err error) bool {
	p, ok := errors.AsType[*Problem](err)
	return ok && p.Status == http.StatusNotFound && p.Code != "" && p.Code != "unknown_route"
}
