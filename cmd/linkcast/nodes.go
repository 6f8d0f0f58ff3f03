package main

import (
	"context"
	"fmt"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/phrase"
)

type nodesCommand struct {
	Network string           `arg:"" predictor:"network" help:"The network to ask."`
	Text    string           `arg:"" optional:"" help:"Only the nodes whose ids hold this text."`
	Sort    client.NodeOrder `placeholder:"ORDER" predictor:"order" help:"quieting: the active nodes that are likeliest to have no link next. growing: those expected to gain the most links."`

	Question questionFlags `embed:""`
	Rows     listFlags     `embed:""`
}

func (nodesCommand) Help() string {
	return `    linkcast nodes mail --sort quieting
    linkcast nodes mail sales`
}

var nodeListSubjects = map[client.NodeOrder]string{
	"": "Nodes", client.Quieting: "The nodes likeliest to go quiet", client.Growing: "The nodes expected to grow most",
}

func (c *nodesCommand) Run(ctx context.Context, con *console) error {
	return c.Question.ask(ctx, con, c.Network, func(q question) error {
		at := func(p page) client.NodeQuery {
			return client.NodeQuery{Text: c.Text, Sort: c.Sort, Model: q.query.Model, AsOf: q.query.AsOf, Limit: p.limit, All: p.all, Cursor: p.cursor}
		}
		if q.CSV {
			return printCSVList(con, c.Rows, func(p page) (client.CSV, error) { return q.api.NodesCSV(ctx, c.Network, at(p)) })
		}
		list, err := fetchList(c.Rows,
			func(p page) (client.NodeList, error) { return q.api.Nodes(ctx, c.Network, at(p)) },
			func(list *client.NodeList) (*[]client.Node, *string) { return &list.Nodes, list.Next })
		switch {
		case err != nil:
			return err
		case q.JSON:
			return printJSON(con, list)
		}
		subject := nodeListSubjects[c.Sort]
		if c.Text != "" {
			subject += fmt.Sprintf(" whose ids contain %q", c.Text)
		}
		q.heading(subject, list.AsOf, 1)
		printNodes(con, list.Nodes)
		if order := client.NodeOrder(c.Text); len(list.Nodes) == 0 && (order == client.Quieting || order == client.Growing) {
			q.note("to rank the nodes instead, give --sort " + c.Text)
		}
		if list.Next != nil && c.Sort == "" {
			q.note("there are more, which --all prints")
		}
		q.note(list.Note)
		return nil
	})
}

func printNodes(con *console, nodes []client.Node) {
	printTable(con, nodes,
		textColumn("node", func(n client.Node) string { return n.ID }),
		numberColumn("links before", func(n client.Node) string {
			if !n.Present {
				return "absent"
			}
			return phrase.Grouped(n.Degree)
		}),
		numberColumn("links expected", func(n client.Node) string { return roughly(n.ExpectedLinks) }),
		numberColumn("of them new", func(n client.Node) string { return roughly(n.ExpectedNewLinks) }),
		numberColumn("chance of any link", func(n client.Node) string { return chance(n.ProbabilityActive) }),
		textColumn("what happened", nodeOutcome))
}
