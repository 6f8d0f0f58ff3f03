package api

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"github.com/go-chi/chi/v5"
	"github.com/go-json-experiment/json"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/fault"
)

// statusClientGone is nginx's status for a request whose client left. Only logs and metrics see it.
const statusClientGone = 499

var statusOf = map[fault.Kind]int{
	fault.Malformed:    http.StatusBadRequest,
	fault.Unauthorized: http.StatusUnauthorized,
	fault.Forbidden:    http.StatusForbidden,
	fault.NotFound:     http.StatusNotFound,
	fault.Conflict:     http.StatusConflict,
	fault.TooLarge:     http.StatusRequestEntityTooLarge,
	fault.Invalid:      http.StatusUnprocessableEntity,
	fault.Busy:         http.StatusTooManyRequests,
	fault.Unavailable:  http.StatusServiceUnavailable,
}

// newProblem returns a problem document. As an error, it carries the refusals that only HTTP has.
func newProblem(status int, code, format string, args ...any) *client.Problem {
	return &client.Problem{Type: "about:blank", Title: http.StatusText(status), Status: status, Code: code, Detail: fmt.Sprintf(format, args...)}
}

// problemOf says what the user may know of an error.
func problemOf(err error) client.Problem {
	if refusal, ok := errors.AsType[*fault.Error](err); ok {
		return *newProblem(statusOf[refusal.Kind], refusal.Code, "%s", refusal.Detail)
	}
	if p, ok := errors.AsType[*client.Problem](err); ok {
		return *p
	}
	if errors.Is(err, context.Canceled) {
		return *newProblem(statusClientGone, "client_gone", "the client closed the connection")
	}
	return *newProblem(http.StatusInternalServerError, "internal_error", "something went wrong in the server; its log has the cause under this request_id")
}

// refuse answers with err's problem document.
func (r *request) refuse(err error) {
	if r.incoming != nil && r.incoming.err != nil {
		err = r.incoming.err // whatever a parser made of it
	}
	err = r.withRemedy(err)
	if !r.bodyUnread() {
		writeProblem(r.response, err)
		return
	}
	control := http.NewResponseController(r.response)
	_ = control.EnableFullDuplex()
	r.response.Header().Set("Connection", "close")
	writeProblem(r.response, err)
	_ = control.Flush()
	r.discardBody()
}

func writeProblem(w http.ResponseWriter, err error) {
	if noted, ok := w.(*exchange); ok {
		noted.err = err
	}
	header, p := w.Header(), problemOf(err)
	p.RequestID = header.Get(requestIDHeader)
	switch p.Status {
	case http.StatusUnauthorized:
		header.Set("WWW-Authenticate", `Bearer realm="linkcast"`)
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		header.Set("Retry-After", "1")
	}
	body, _ := json.Marshal(p, jsonOptions) // strings and an integer cannot fail
	body = append(body, '\n')
	header.Set("Content-Type", "application/problem+json")
	header.Set("Content-Length", strconv.Itoa(len(body)))
	header.Set("Cache-Control", "no-store")
	w.WriteHeader(p.Status)
	_, _ = w.Write(body)
}

func unknownRoute(r *request) (reply, error) {
	return reply{}, fault.New(fault.NotFound, "unknown_route", "there is nothing at %.200q; /openapi.json lists the routes", r.URL.Path)
}

func wrongMethod(router chi.Routes) func(*request) (reply, error) {
	return func(r *request) (reply, error) {
		var allowed []string
		for _, method := range []string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete} {
			if router.Match(chi.NewRouteContext(), method, r.URL.EscapedPath()) {
				allowed = append(allowed, method)
			}
		}
		list := strings.Join(allowed, ", ")
		r.response.Header().Set("Allow", list)
		return reply{}, newProblem(http.StatusMethodNotAllowed, "method_not_allowed", "%.200q does not take %.20s; it takes %s", r.URL.Path, r.Method, list)
	}
}
