package main

import (
	"context"
	"fmt"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/phrase"
)

type unexpectedCommand struct {
	Network string        `arg:"" predictor:"network" help:"The network to ask."`
	Step    *int          `arg:"" optional:"" help:"The step to look at (default: the newest)."`
	Kind    client.Change `enum:"appeared,ended" default:"appeared" placeholder:"KIND" help:"The links that appeared (default), or those that ended."`

	Question questionFlags `embed:""`
	Rows     listFlags     `embed:""`
}

func (unexpectedCommand) Help() string {
	return `Each link has the chance that it was given beforehand. This is how a hijacked route or an odd payment shows.

    linkcast unexpected mail
    linkcast unexpected mail 12 --kind ended`
}

// Validate is called by kong.
func (c *unexpectedCommand) Validate() error {
	switch {
	case c.Step == nil:
		return nil
	case c.Question.AsOf != (moment{}):
		return fmt.Errorf("give the step %d or --as-of, not both", *c.Step)
	case *c.Step < 1:
		return fmt.Errorf("the step is %d, but steps count from 1", *c.Step)
	}
	return nil
}

func (c *unexpectedCommand) Run(ctx context.Context, con *console) error {
	if c.Step != nil {
		c.Question.AsOf.step = *c.Step
	}
	return c.Question.ask(ctx, con, c.Network, func(q question) error {
		at := func(p page) client.UnexpectedQuery {
			return client.UnexpectedQuery{Kind: c.Kind, Model: q.query.Model, Limit: p.limit, All: p.all, Cursor: p.cursor}
		}
		if q.CSV {
			return printCSVList(con, c.Rows, func(p page) (client.CSV, error) { return q.api.UnexpectedCSV(ctx, c.Network, q.newest.Step, at(p)) })
		}
		list, err := fetchList(c.Rows,
			func(p page) (client.Unexpected, error) { return q.api.Unexpected(ctx, c.Network, q.newest.Step, at(p)) },
			func(list *client.Unexpected) (*[]client.Result, *string) { return &list.Results, list.Next })
		switch {
		case err != nil:
			return err
		case q.JSON:
			return printJSON(con, list)
		}
		con.say("The least expected of the %s that %s at %s", phrase.Count(list.Total, "link"), c.Kind, stepName(q.newest))
		for _, r := range list.Results {
			r.OutcomeWithin = nil // the heading has said what happened
		}
		q.printPairs(list.Results)
		if list.WithoutForecast > 0 {
			q.note(phrase.Count(list.WithoutForecast, "more link") + " had no forecast, because a node was seen for the first time")
		}
		return nil
	})
}
