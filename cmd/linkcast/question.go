package main

import (
	"context"
	"fmt"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/phrase"
)

// questionFlags are those of every command that asks for forecasts. Embed them with `embed:""`.
type questionFlags struct {
	AsOf  period.Moment `placeholder:"WHEN" help:"Answer as it was then: a step, steps back such as -1, or a date such as 2026-03-16."`
	Model client.Model  `placeholder:"NAME" predictor:"model" help:"Ask closed_form or adaptive (default: the network's model)."`

	Format formatFlags `embed:""`
	Remote serverFlags `embed:""`
}

// question is what a command knows before it asks for forecasts.
type question struct {
	formatFlags
	con     *console
	api     *client.Client
	network client.Network
	newest  client.Report // of the newest computed step
	query   client.Query  // with the model and the step, where they were chosen
}

// ask runs answer, after it has warned of anything that bears on all of a network's forecasts.
func (f questionFlags) ask(ctx context.Context, con *console, network string, answer func(question) error) error {
	return f.Remote.call(con, func(api *client.Client) (err error) {
		q := question{formatFlags: f.Format, con: con, api: api, query: client.Query{Model: f.Model, AsOf: client.When(f.AsOf.String())}}
		q.network, err = api.Network(ctx, network)
		if err != nil {
			return err
		}
		if q.network.Step == 0 {
			return fmt.Errorf("network %q has no forecasts yet; %s", network, whyNoForecasts(q.network))
		}
		q.newest, err = api.Report(ctx, network, q.network.Step)
		if err != nil {
			return err
		}
		q.warn(f.Remote)
		return answer(q)
	})
}

func whyNoForecasts(n client.Network) string {
	switch {
	case n.Failed != nil:
		return "its first step has failed: " + n.Failed.Failure
	case n.PendingSteps > 0:
		return "its first step is being computed, so ask again shortly"
	}
	return "linkcast import FILE --network " + n.Name + " gives it its first steps"
}

func (q question) warn(remote serverFlags) {
	n := q.network
	if q.query.AsOf != "" {
		return
	}
	switch {
	case n.Failed != nil:
		q.con.warn("Take care: step %d has failed, so this answer knows only the steps before it. To try again: linkcast retry %s%s", n.Failed.Step, n.Name, remote.asFlags())
	case n.PendingSteps > 0:
		q.con.warn("Take care: this answer does not know the %s that the server is still computing.", phrase.Count(n.PendingSteps, "step"))
	case q.newest.Surprise != nil && q.newest.Surprise.Surprising:
		q.con.warn("Take care: %s is unlike the steps before it. If it is incomplete or wrong: linkcast undo %s%s", stepName(q.newest), n.Name, remote.asFlags())
	}
	if q.asksServedModel() {
		describeStanding(q.con.warn, n, remote)
	}
}

// asksServedModel reports whether the network's standing is of the forecasts that are asked for.
func (q question) asksServedModel() bool {
	return q.query.AsOf == "" && (q.query.Model == "" || q.query.Model == q.network.Settings.Model)
}

// unit is what one of the network's steps is called, such as "week".
func (q question) unit() string { return period.Between(q.newest.Start, q.newest.End).Unit() }

// during places something in the newest step that an answer knows.
func (q question) during(step int) string {
	if step == q.newest.Step {
		return "in the latest " + q.unit()
	}
	return fmt.Sprint("at step ", step)
}

// heading says what an answer is, and of which time.
func (q question) heading(subject string, answer client.AsOf, horizon int) {
	last := fmt.Sprint("step ", answer.Step+horizon)
	if p := answer.Period; p != nil {
		last = period.Between(p.Start, p.End).Words()
	}
	if horizon > 1 {
		last = fmt.Sprintf("the %s that end with %s", phrase.Count(horizon, q.unit()), last)
	}
	if q.query.AsOf != "" {
		last += fmt.Sprint(", as forecast after step ", answer.Step)
	}
	q.con.say("%s, for %s", subject, last)
	if answer.Recomputed {
		q.note("the network has been computed again since then, so this may differ from what it said at the time")
	}
}

// note prints a remark of the server's, if it has made one.
func (q question) note(text string) {
	if text != "" {
		q.con.say("Note: %s", text)
	}
}
