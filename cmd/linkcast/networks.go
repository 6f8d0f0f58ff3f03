package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/phrase"
)

type networksCommand struct {
	Format formatFlags `embed:""`
	Remote serverFlags `embed:""`
}

func (c *networksCommand) Run(ctx context.Context, con *console) error {
	return c.Remote.call(con, func(api *client.Client) error {
		if c.Format.CSV {
			list, err := api.NetworksCSV(ctx)
			printCSV(con, list)
			return err
		}
		networks, err := api.Networks(ctx)
		switch {
		case err != nil:
			return err
		case c.Format.JSON:
			return printJSON(con, client.NetworkList{Networks: networks})
		case len(networks) == 0:
			con.say("There are no networks yet; linkcast import makes one from a file.")
			return nil
		}
		printTable(con, networks,
			textColumn("network", func(n client.Network) string { return n.Name }),
			textColumn("model", func(n client.Network) string { return modelNames[n.Settings.Model] }),
			textColumn("settings", traits),
			numberColumn("steps", func(n client.Network) string { return phrase.Grouped(n.Step) }),
			numberColumn("nodes", func(n client.Network) string { return phrase.Grouped(n.Nodes) }),
			numberColumn("links", func(n client.Network) string { return phrase.Grouped(n.Edges) }),
			textColumn("forecasts are for", func(n client.Network) string {
				if n.Period == nil {
					return ""
				}
				return period.Between(n.Period.Start, n.Period.End).Words()
			}),
			textColumn("state", state))
		return nil
	})
}

// traits names the settings that change what a network's answers mean.
func traits(n client.Network) string {
	var words []string
	add := func(holds bool, word string) {
		if holds {
			words = append(words, word)
		}
	}
	add(n.Settings.Directed, "directed")
	add(n.Settings.Weighted, "weighted")
	add(n.Settings.Bipartite, "two-sided")
	add(n.Settings.KeepNodes, "keeps nodes")
	return strings.Join(words, ", ")
}

// state is what most needs saying of a network, if anything does.
func state(n client.Network) string {
	switch {
	case n.Error != "":
		return n.Error
	case n.Failed != nil:
		return fmt.Sprintf("step %d has failed", n.Failed.Step)
	case n.Relearning != nil && n.Relearning.Failure != "":
		return "a change of settings has failed"
	case n.Relearning != nil:
		return "changing its settings, with " + phrase.Count(n.Relearning.StepsLeft, "step") + " to go"
	case n.PendingSteps > 0:
		return "computing " + phrase.Count(n.PendingSteps, "step")
	case n.Standing != nil && n.Standing.Losing:
		return "doing worse than the baseline"
	}
	return ""
}
