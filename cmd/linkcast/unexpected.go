package main

import (
	"context"
	"fmt"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/phrase"
)

type unexpectedCommand struct {
	Network string         `arg:"" predictor:"network" help:"The network to ask."`
	Step    *period.Moment `arg:"" optional:"" help:"The step to look at, by its number or by a date in it (default: the newest)."`
	Kind    client.Change  `enum:"appeared,ended" default:"appeared" placeholder:"KIND" help:"The links that appeared (default), or those that ended."`

	Question questionFlags `embed:""`
	Rows     listFlags     `embed:""`
}

func (unexpectedCommand) Help() string {
	return `Each link has the chance that it was given beforehand. This is how a hijacked route or an odd payment shows.

    linkcast unexpected mail
    linkcast unexpected mail 2026-03-16 --kind ended`
}

// Validate is called by kong.
func (c *unexpectedCommand) Validate() error {
	if c.Step != nil && c.Question.AsOf != (period.Moment{}) {
		return fmt.Errorf("give the step %s or --as-of, not both", c.Step)
	}
	return nil
}

func (c *unexpectedCommand) Run(ctx context.Context, con *console) error {
	if c.Step != nil {
		c.Question.AsOf = *c.Step // so that there is no warning about the present
	}
	return c.Question.ask(ctx, con, c.Network, func(q question) error {
		step, asOf := client.Latest, q.query.AsOf
		if c.Step != nil && c.Step.Step >= 0 {
			step, asOf = asOf, ""
		}
		at := func(p page) client.UnexpectedQuery {
			return client.UnexpectedQuery{Kind: c.Kind, Model: q.query.Model, AsOf: asOf, Limit: p.limit, All: p.all, Cursor: p.cursor}
		}
		if q.CSV {
			return printCSVList(con, c.Rows, func(p page) (client.CSV, error) { return q.api.UnexpectedCSV(ctx, c.Network, step, at(p)) })
		}
		list, err := fetchList(c.Rows,
			func(p page) (client.Unexpected, error) { return q.api.Unexpected(ctx, c.Network, step, at(p)) },
			func(list *client.Unexpected) (*[]client.Result, *string) { return &list.Results, list.Next })
		switch {
		case err != nil:
			return err
		case q.JSON:
			return printJSON(con, list)
		}
		report, err := q.api.Report(ctx, c.Network, list.Step)
		if err != nil {
			return err
		}
		printUnexpected(q, list, stepName(report))
		return nil
	})
}

func printUnexpected(q question, list client.Unexpected, step string) {
	unforeseen := phrase.Count(list.WithoutForecast, "link")
	switch {
	case list.Step == 1:
		q.con.say("Nothing was unexpected at %s, because the first step has no forecast to contradict.", step)
	case list.Total == 0 && list.WithoutForecast == 0:
		q.con.say("No link %s at %s.", list.Kind, step)
	case list.Total == 0:
		q.con.say("The %s that appeared at %s had no forecast, because a node was seen for the first time.", unforeseen, step)
	default:
		q.con.say("The least expected of the %s that %s at %s", phrase.Count(list.Total, "link"), list.Kind, step)
		for _, r := range list.Results {
			r.OutcomeWithin, r.Weight = nil, nil // the heading has said what happened, and the weight is known
		}
		q.printPairs(list.Results, list.Step-1)
		if list.WithoutForecast > 0 {
			q.note(phrase.Count(list.WithoutForecast, "more link") + " had no forecast, because a node was seen for the first time")
		}
	}
}
