package main

import (
	"context"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/phrase"
)

type outlookCommand struct {
	Network string `arg:"" predictor:"network" help:"The network to ask."`

	Question questionFlags `embed:""`
}

func (outlookCommand) Help() string {
	return `The forecast is the number to go by: the sum of the pairs' chances, corrected by the network's own earlier misses.
Its range should hold the true number four times in five.

    linkcast outlook mail
    linkcast outlook mail --as-of -1`
}

func (c *outlookCommand) Run(ctx context.Context, con *console) error {
	return c.Question.ask(ctx, con, c.Network, func(q question) error {
		if q.CSV {
			totals, err := q.api.OutlookCSV(ctx, c.Network, q.query)
			printCSV(con, totals)
			return err
		}
		outlook, err := q.api.Outlook(ctx, c.Network, q.query)
		switch {
		case err != nil:
			return err
		case q.JSON:
			return printJSON(con, outlook)
		}
		printOutlook(q, outlook)
		return nil
	})
}

func printOutlook(q question, o client.Outlook) {
	type total struct {
		name string
		client.Total
	}
	q.heading("The links of "+o.Network, o.AsOf, 1)
	printTable(q.con, []total{{"all links", o.Links}, {"new", o.New}, {"returning", o.Returning}, {"ending", o.Ending}},
		textColumn("", func(t total) string { return t.name }),
		numberColumn("forecast", func(t total) string { return whole(t.Median) }),
		numberColumn("80% range", func(t total) string { return whole(t.Low) + " to " + whole(t.High) }),
		numberColumn("sum of chances", func(t total) string { return roughly(t.Expected) }),
		numberColumn("what happened", func(t total) string {
			if t.Outcome == nil {
				return ""
			}
			return phrase.Grouped(*t.Outcome)
		}))
	q.con.say("The network had %s %s.", phrase.Grouped(o.LinksNow), q.during(o.Step))
	q.note(o.Note)
	if q.asksServedModel() && q.network.Standing != nil {
		q.con.say("")
		printVerdict(q.con, q.network.Standing.Verdict)
	}
}
