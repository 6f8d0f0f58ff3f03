package main

import (
	"context"
	"fmt"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/phrase"
)

type stepsCommand struct {
	Network string `arg:"" predictor:"network" help:"The network to describe."`

	Format formatFlags `embed:""`
	Remote serverFlags `embed:""`
}

func (stepsCommand) Help() string {
	return "Skill is the share of the baseline's error that the forecasts of that step avoided. Above 0 they were better than the baseline."
}

func (c *stepsCommand) Run(ctx context.Context, con *console) error {
	return c.Remote.call(con, func(api *client.Client) error {
		if c.Format.CSV {
			return printCSVList(con, listFlags{All: true}, func(p page) (client.CSV, error) { return api.ReportsCSV(ctx, c.Network, p.cursor) })
		}
		reports, err := api.Reports(ctx, c.Network)
		switch {
		case err != nil:
			return err
		case c.Format.JSON:
			return printJSON(con, client.ReportPage{Snapshots: append([]client.Report{}, reports...)})
		}
		network, err := api.Network(ctx, c.Network)
		if err != nil {
			return err
		}
		con.say("The steps of %s", c.Network)
		printSteps(con, reports)
		if network.Standing != nil {
			con.say("")
			printVerdict(con, network.Standing.Verdict)
		}
		return nil
	})
}

func printSteps(con *console, reports []client.Report) {
	change := func(heading string, count func(*client.Changes) int) column[client.Report] {
		return numberColumn(heading, func(r client.Report) string {
			if r.Changes == nil {
				return ""
			}
			return phrase.Grouped(count(r.Changes))
		})
	}
	printTable(con, reports,
		numberColumn("step", func(r client.Report) string { return fmt.Sprint(r.Step) }),
		textColumn("time", stepTime),
		numberColumn("nodes", func(r client.Report) string { return phrase.Grouped(r.Nodes) }),
		numberColumn("links", func(r client.Report) string { return phrase.Grouped(r.Edges) }),
		change("new", func(c *client.Changes) int { return c.LinksNew }),
		change("returned", func(c *client.Changes) int { return c.LinksReturning }),
		change("ended", func(c *client.Changes) int { return c.LinksEnded }),
		numberColumn("skill", func(r client.Report) string {
			if r.Score == nil {
				return ""
			}
			return fmt.Sprintf("%.3f", r.Score.Skill)
		}),
		textColumn("note", func(r client.Report) string {
			switch {
			case r.Status == client.Failed:
				return "failed: " + r.Failure
			case r.Status == client.Pending:
				return "not computed yet"
			case r.Surprise != nil && r.Surprise.Surprising:
				return "unlike the steps before it"
			}
			return ""
		}))
}
