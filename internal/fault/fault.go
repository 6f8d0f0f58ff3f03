// Package fault describes errors that a user can act on: a kind that picks the
// HTTP status, a stable code for programs, and a detail for people.
package fault

import (
	"errors"
	"fmt"
)

// Kind is the closed set of reasons for refusing a request.
type Kind int

// The kinds, each with the HTTP status that it maps to.
const (
	Malformed    Kind = iota + 1 // 400: cannot be parsed
	Unauthorized                 // 401: no valid token
	Forbidden                    // 403: not allowed from here or with this token
	NotFound                     // 404
	Conflict                     // 409: disagrees with what is stored
	TooLarge                     // 413: past a stated limit
	Invalid                      // 422: well-formed but wrong
	Busy                         // 429: worth repeating later
	Unavailable                  // 503: worth repeating later
)

// Error is a refusal that is safe to show to the user. Any other error is internal.
type Error struct {
	Kind   Kind
	Code   string // snake_case; part of the API, so never renamed
	Detail string // names the field or line at fault, and any remedy that needs no route

	// FirstStep and LastStep are the stored steps that stand in the way, if any, for a caller that can say how to remove them.
	FirstStep, LastStep int
}

func (e *Error) Error() string { return e.Detail }

// New returns an *Error whose detail is formatted as by fmt.Sprintf.
func New(kind Kind, code, format string, args ...any) error {
	return &Error{Kind: kind, Code: code, Detail: fmt.Sprintf(format, args...)}
}

// AboutSteps notes on a refusal from New which stored steps stand in the way.
func AboutSteps(err error, first, last int) error {
	if refusal, ok := errors.AsType[*Error](err); ok {
		refusal.FirstStep, refusal.LastStep = first, last
	}
	return err
}

// At puts a place, such as a line or a field, in front of err's message. An
// *Error keeps its kind and code.
func At(err error, format string, args ...any) error {
	place := fmt.Sprintf(format, args...)
	if refusal, ok := errors.AsType[*Error](err); ok {
		placed := *refusal
		placed.Detail = place + ": " + refusal.Detail
		return &placed
	}
	return fmt.Errorf("%s: %w", place, err)
}
