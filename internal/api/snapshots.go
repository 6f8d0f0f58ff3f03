package api

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/store"
)

const (
	maxLabelBytes = 1024
	maxKeyBytes   = 255
)

func (a *api) postSnapshot(r *request) (reply, error) {
	receipt, err := a.storeSnapshot(r)
	r.lease.Release() // the step may need the room
	if err != nil {
		return reply{}, err
	}
	record := receipt.Last
	r.response.Header().Set("Location", snapshotPath(r.network, record.Step))
	if r.prefersAsync() && record.Status == store.Pending {
		r.response.Header().Set("Preference-Applied", "respond-async")
	} else {
		wait, cancel := context.WithTimeout(r.Context(), r.stepWait())
		defer cancel()
		record, err = a.Service.Await(wait, r.network, record)
		if err != nil {
			return reply{}, err
		}
	}
	answer := jsonReply(reportOf(r.network, record))
	switch {
	case record.Status == store.Pending:
		answer.status = http.StatusAccepted
	case receipt.Added > 0:
		answer.status = http.StatusCreated
	}
	return answer, nil
}

func (a *api) storeSnapshot(r *request) (store.Receipt, error) {
	step, label, key := r.integer("step", 0, 1, maxStep), r.query.Get("label"), r.Header.Get("Idempotency-Key")
	r.note(checkText("Idempotency-Key", "invalid_idempotency_key", key, maxKeyBytes))
	start, end, allowGap := r.time("start"), r.time("end"), r.switchedOn("allow_gap")
	p, err := r.readSnapshot()
	if err != nil {
		return store.Receipt{}, err
	}
	step, label = agreed(r, "step", step, p.step), agreed(r, "label", label, p.label)
	r.note(checkText("label", "invalid_label", label, maxLabelBytes))
	p.intake.Period, err = period.New(r.agreedTime("start", start, p.start), r.agreedTime("end", end, p.end), agreed(r, "time_zone", r.query.Get("time_zone"), p.timeZone))
	r.note(err)
	if r.err != nil {
		return store.Receipt{}, r.err
	}
	p.intake.Directed = p.snapshot.Kind.Directed
	continuity := store.Exactly
	if allowGap || p.allowGap {
		continuity = store.AllowGap
	}
	upload := a.Service.NewUpload(r.network, r.lease)
	if err := upload.Add(p.snapshot, label, p.intake); err != nil {
		return store.Receipt{}, err
	}
	return upload.Store(r.Context(), step, key, continuity)
}

// agreed returns a value that may be given in the query, the body or both.
func agreed[T comparable](r *request, name string, inQuery, inBody T) T {
	var absent T
	if inQuery != absent && inBody != absent && inQuery != inBody {
		r.note(fault.New(fault.Invalid, "invalid_query", "%s is given in the query and differently in the body; give it once", name))
	}
	return cmp.Or(inBody, inQuery)
}

// agreedTime is agreed for an instant, however its offset is written.
func (r *request) agreedTime(name string, inQuery, inBody time.Time) time.Time {
	agreed(r, name, inQuery.UTC(), inBody.UTC())
	return cmp.Or(inBody, inQuery)
}

// checkText refuses text that could not be stored and shown as it is.
func checkText(name, code, text string, maxBytes int) error {
	if len(text) > maxBytes {
		return fault.New(fault.TooLarge, code, "%s has %d bytes; the limit is %d", name, len(text), maxBytes)
	}
	if !utf8.ValidString(text) || strings.ContainsFunc(text, unicode.IsControl) {
		return fault.New(fault.Invalid, code, "%s is %.60q; use UTF-8 text without control characters", name, text)
	}
	return nil
}

func snapshotPath(network string, step int) string {
	return fmt.Sprintf("%s/snapshots/%d", networkPath(network), step)
}

func (a *api) takeBack(r *request) (reply, error) {
	step, andLater := r.step(), r.switchedOn("and_later")
	if r.err != nil {
		return reply{}, r.err
	}
	return reply{status: http.StatusNoContent}, a.Service.TakeBack(r.Context(), r.network, step, andLater)
}
