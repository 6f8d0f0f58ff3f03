package api

import (
	"strconv"

	"github.com/go-chi/chi/v5"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/period"
)

// moment reads the parameter as_of.
func (r *request) moment() (m period.Moment) {
	if r.query.Has("as_of") {
		r.note(parseMoment(&m, r.query.Get("as_of")))
	}
	return m
}

func parseMoment(to *period.Moment, text string) error {
	if to.UnmarshalText([]byte(text)) == nil {
		return nil
	}
	kind := fault.Malformed
	if _, err := strconv.Atoi(text); err == nil {
		kind = fault.Invalid
	}
	return fault.New(kind, "invalid_as_of", "as_of is %.40q; it must be %s", text, period.MomentForms)
}

// moment reads as_of from a body, where it is a number or a string.
func (d *decoder) moment(to *period.Moment) func() error {
	return func() error {
		var text string
		if d.tokens.PeekKind() == '"' {
			if err := d.words(&text)(); err != nil {
				return err
			}
			return parseMoment(to, text)
		}
		number, err := d.raw('0', period.MomentForms)
		if err != nil {
			return err
		}
		return parseMoment(to, string(number))
	}
}

// stepToRead returns the step in the path, or the first fault among the parameters read so far.
// Besides a number, the path may have a date, or "latest" for the newest computed step as of as_of.
func (r *request) stepToRead() (int, error) {
	text, asOf := chi.URLParam(r.Request, "step"), r.moment()
	latest := text == string(client.Latest)
	if !latest && r.query.Has("as_of") {
		r.note(fault.New(fault.Invalid, "invalid_as_of", "as_of goes with snapshots/latest only; leave it out, since the path names a step"))
	}
	var day period.Moment
	if !latest && (day.UnmarshalText([]byte(text)) != nil || day.Date == "") {
		step := r.step()
		return step, r.err
	}
	if r.err != nil {
		return 0, r.err
	}
	state, err := r.api.Service.Network(r.Context(), r.network)
	switch {
	case err != nil:
		return 0, err
	case latest:
		return r.api.Service.StepAt(r.Context(), state, asOf)
	}
	return r.api.Service.StepOn(r.Context(), state, day.Date)
}
