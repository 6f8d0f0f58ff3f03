package api

import (
	"cmp"
	"errors"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/go-chi/chi/v5"

	"github.com/linkcast/linkcast/internal/budget"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/service"
	"github.com/linkcast/linkcast/internal/store"
)

// maxStep is the most that the database's step column holds.
const maxStep = math.MaxInt32

// request is a request that has passed the gate. Its readers of parameters keep
// the first fault in err, so that a handler reads them all and checks once.
type request struct {
	*http.Request
	response http.ResponseWriter
	api      *api
	lease    *budget.Lease // released when the answer has been sent

	network  string // from the path
	query    url.Values
	incoming *bodyReader    // nil until the body is opened
	served   *service.State // nil until a view has been had
	err      error
}

// parseTarget checks the network's name and the query's form. Probes and
// scrapers add parameters of their own, so only /v1 is strict.
func (r *request) parseTarget(to route) (err error) {
	if !strings.HasPrefix(to.pattern, "/v1/") {
		return nil
	}
	r.query, err = url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return fault.New(fault.Malformed, "invalid_query", "the query cannot be read (%v); percent-encode its values", err)
	}
	for name, values := range r.query {
		if !slices.Contains(to.parameters, name) {
			if to.method == http.MethodPost && to.needs == write && slices.Contains(settingNames, name) {
				return fault.New(fault.Malformed, "unknown_parameter", "%s is a setting of the network, so it cannot be given here; "+
					"first create the network with PUT %s and the setting in a JSON body, or change an existing one with PATCH", name, networkPath(chi.URLParam(r.Request, "name")))
			}
			return fault.New(fault.Malformed, "unknown_parameter", "there is no query parameter %.40q here; this route takes %s",
				name, cmp.Or(strings.Join(to.parameters, ", "), "none"))
		}
		if len(values) > 1 {
			return fault.New(fault.Malformed, "invalid_query", "the query gives %s %d times; give it once", name, len(values))
		}
	}
	if format := r.query.Get("format"); r.query.Has("format") && format != "csv" && format != "json" {
		return fault.New(fault.Invalid, "invalid_format", "format is %.40q; use \"csv\" or \"json\"", format)
	}
	if !strings.Contains(to.pattern, "{name}") {
		return nil
	}
	r.network = chi.URLParam(r.Request, "name")
	err = service.CheckName(r.network)
	if err != nil && (to.needs == read || to.method == http.MethodDelete || to.method == http.MethodPatch) {
		return store.UnknownNetwork(r.network)
	}
	return err
}

func (r *request) note(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *request) required(name string) string {
	value := r.query.Get(name)
	if value == "" {
		r.note(fault.New(fault.Malformed, "missing_parameter", "the query parameter %s is required", name))
	}
	return value
}

// integer reads a query parameter that must lie from least to most.
func (r *request) integer(name string, fallback, least, most int) int {
	if !r.query.Has(name) {
		return fallback
	}
	n, err := parseInteger(name, r.query.Get(name), least, most)
	r.note(err)
	return n
}

// switchedOn reads a query parameter that is true if it is given without a value.
func (r *request) switchedOn(name string) bool {
	if !r.query.Has(name) {
		return false
	}
	on, err := strconv.ParseBool(cmp.Or(r.query.Get(name), "true"))
	if err != nil {
		r.note(fault.New(fault.Malformed, "invalid_query", "%s is %.40q; use true or false", name, r.query.Get(name)))
	}
	return on
}

// time reads a query parameter, in which the plus of an offset may have turned into a space.
func (r *request) time(name string) time.Time {
	if !r.query.Has(name) {
		return time.Time{}
	}
	t, err := parseTime(name, strings.ReplaceAll(r.query.Get(name), " ", "+"))
	r.note(err)
	return t
}

func parseTime(name, text string) (time.Time, error) {
	t, err := time.Parse(time.RFC3339Nano, strings.ToUpper(text))
	if err != nil {
		return t, fault.New(fault.Invalid, "invalid_period", "%s is %.60q; write it as in RFC 3339, such as 2026-03-16T00:00:00Z or 2026-03-16T00:00:00+01:00", name, text)
	}
	return t, nil
}

// step reads the step in the path. Step 0 parses, and is then not found.
func (r *request) step() int {
	n, err := parseInteger("step", chi.URLParam(r.Request, "step"), 0, maxStep)
	r.note(err)
	return n
}

// integerMeanings are for the parameters that people try to give as a date or a length of time.
var integerMeanings = map[string]string{
	"horizon": "a whole number of steps, such as 4 for a month of weekly steps",
	"step":    "the number of a step",
	"cursor":  "the field next of the previous page",
}

func parseInteger(name, text string, least, most int) (int, error) {
	n, err := strconv.Atoi(text)
	if errors.Is(err, strconv.ErrSyntax) {
		return 0, fault.New(fault.Malformed, "invalid_"+name, "%s is %.40q; it must be %s", name, text, cmp.Or(integerMeanings[name], "a whole number"))
	}
	if n < least || n > most {
		return 0, fault.New(fault.Invalid, "invalid_"+name, "%s is %.40s; it must be from %d to %d", name, text, least, most)
	}
	return n, nil
}

func (r *request) minStep() int { return r.integer("min_step", 0, 0, maxStep) }

// read is what the parameters min_step and as_of ask for. Its working memory is so many bytes, which may be nil.
func (r *request) read(bytes func(*service.State) int64) service.Read {
	return service.Read{Network: r.network, MinStep: r.minStep(), AsOf: r.moment(), Lease: r.lease, Bytes: bytes}
}

// serving returns the state to answer from, or the first fault among the parameters read so far.
func (r *request) serving() (*service.State, error) { return r.servingWith(r.read(nil)) }

// servingWith is serving for a read that the handler has amended.
func (r *request) servingWith(read service.Read) (*service.State, error) {
	if r.err != nil {
		return nil, r.err
	}
	var err error
	r.served, err = r.api.Service.Serving(r.Context(), read)
	return r.served, err
}

// prefersAsync reports whether the request has the preference respond-async of RFC 7240.
func (r *request) prefersAsync() bool {
	for preference := range strings.SplitSeq(strings.Join(r.Header.Values("Prefer"), ","), ",") {
		if name, _, _ := strings.Cut(preference, ";"); strings.EqualFold(strings.TrimSpace(name), "respond-async") {
			return true
		}
	}
	return false
}
