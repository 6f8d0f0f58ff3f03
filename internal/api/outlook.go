package api

import (
	"cmp"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/service"
	"github.com/linkcast/linkcast/internal/wire"
)

const (
	defaultUnexpected = 20
	unexpectedChunk   = 8 * resultsPerPiece // results that are held at a time
)

func (a *api) outlook(r *request) (reply, error) {
	state, err := r.servingWith(r.read(r.outcomeBytes))
	if err != nil {
		return reply{}, err
	}
	answer, err := state.View.Outlook(r.model())
	document := wire.Outlook(asOf(state, 1), answer)
	return listReply(document, func(t *table) { t.totals(document) }), err
}

func (t *table) totals(o client.Outlook) {
	t.header("total", "expected", "median", "low", "high", "standard_error", "outcome", "model", "step")
	row := func(name string, total client.Total) {
		t.text(name).numbers(total.Expected, total.Median, total.Low, total.High, total.StandardError)
		if total.Outcome == nil {
			t.blank(1)
		} else {
			t.integers(*total.Outcome)
		}
		t.text(string(o.Model)).integers(o.Step).end()
	}
	row("links", o.Links)
	row("new", o.New)
	row("returning", o.Returning)
	row("ending", o.Ending)
}

// changesBytes is the working memory for going over the links of the step that has a report, which may be nil.
func changesBytes(r *forecast.Report) int64 {
	if r == nil {
		return 0
	}
	return int64(r.Edges+r.Changes.LinksEnded) * forecast.UnexpectedBytes
}

func (a *api) unexpected(r *request) (reply, error) {
	p := r.page(defaultUnexpected)
	step, err := r.stepToRead()
	if err != nil {
		return reply{}, err
	}
	if p.Offset > 0 { // the latest step may be another by now
		step = int(p.Step)
	}
	record, err := a.Service.Record(r.Context(), r.network, step)
	if err != nil {
		return reply{}, err
	}
	read := service.Read{Network: r.network, Lease: r.lease, Bytes: func(*service.State) int64 { return changesBytes(record.Report) }}
	state, err := a.Service.Before(r.Context(), read, record.Position)
	if err == nil {
		err = p.bind(state, record.Snapshot)
	}
	if err != nil {
		return reply{}, err
	}
	p.Step = int32(step)
	query := forecast.UnexpectedQuery{Change: forecast.Change(cmp.Or(r.query.Get("kind"), string(forecast.Appeared))), Limit: p.needed(), Model: r.model()}
	changes, err := state.View.Unexpected(query)
	if err != nil {
		return reply{}, err
	}
	rows, next := cut(p, make([]struct{}, changes.Len()))
	head := client.Unexpected{
		Network: r.network, Step: step, Period: wire.Period(record.Intake.Period), Kind: client.Change(query.Change), Model: client.Model(changes.Model),
		Total: changes.Total, WithoutForecast: changes.WithoutForecast, Next: next,
	}
	further := []columns{constantColumn("truncated", next != nil)}
	if query.Change == forecast.Ended {
		further = append(further, endingColumn)
		if state.Settings.Weighted {
			further = append(further, lastWeightColumn)
		}
	}
	return resultsReply(head, head.Step, state, func(send func([]forecast.Result) error) error {
		for from, end := int(p.Offset), int(p.Offset)+len(rows); from < end; from += unexpectedChunk {
			if err := send(changes.Results(from, min(from+unexpectedChunk, end))); err != nil {
				return err
			}
		}
		return nil
	}, further...), nil
}
