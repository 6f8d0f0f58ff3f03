package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/phrase"
)

// shownDegrees is for how many of the newest steps a node's links are shown.
const shownDegrees = 12

// askNode gives a node's figures, which are for the next step, and its partners at the horizon. Only the partners have a CSV.
func askNode(ctx context.Context, q question, id string, direction client.Direction, rows listFlags) error {
	partners := q.ranking(client.TopQuery{Kind: client.AnyLinks, Node: id, Direction: direction}, rows)
	if q.CSV {
		return partners.printCSV(ctx)
	}
	node, err := q.api.Node(ctx, q.network.Name, id, client.Query{Model: q.query.Model, AsOf: q.query.AsOf})
	if err != nil {
		return err
	}
	ranking, err := partners.fetch(ctx)
	if err != nil {
		return err
	}
	if q.JSON {
		return printJSON(q.con, struct {
			client.NodeForecast
			Partners client.Ranking `json:"partners"`
		}{node, ranking})
	}
	var degrees []string
	for _, each := range node.Degrees[max(len(node.Degrees)-shownDegrees, 0):] {
		degrees = append(degrees, phrase.Grouped(each.Degree))
	}
	q.heading(id, node.AsOf, 1)
	printFacts(q.con,
		fact{"chance of any link", chance(node.ProbabilityActive)},
		fact{"links expected", fmt.Sprintf("%s, of which %s new", roughly(node.ExpectedLinks), roughly(node.ExpectedNewLinks))},
		fact{"links by " + q.unit() + ", newest last", strings.Join(degrees, " ")},
		fact{"what happened", nodeOutcome(node.Node)})
	q.note(node.Note)
	q.con.say("")
	partners.print(ranking)
	if !node.Present {
		q.note("these chances hold only if " + id + " comes back")
	}
	return nil
}

func nodeOutcome(n client.Node) string {
	switch {
	case n.Outcome == nil:
		return ""
	case n.Outcome.Links == 0:
		return "no link"
	case n.Outcome.NewLinks == 0:
		return phrase.Count(n.Outcome.Links, "link")
	}
	return fmt.Sprintf("%s, of which %d new", phrase.Count(n.Outcome.Links, "link"), n.Outcome.NewLinks)
}
