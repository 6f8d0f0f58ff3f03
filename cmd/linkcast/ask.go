package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/graphio"
)

// maxBatch is the most pairs that the API takes in one request.
const maxBatch = 100_000

type askCommand struct {
	Network   string           `arg:"" predictor:"network" help:"The network to ask."`
	Source    string           `arg:"" optional:"" help:"A node."`
	Target    string           `arg:"" optional:"" help:"A second node. In a directed network, the link leads to this one."`
	Pairs     string           `placeholder:"FILE" help:"Ask about each pair in a file, which is read as an edge list; - is standard input."`
	Direction client.Direction `placeholder:"WAY" predictor:"direction" help:"For one node of a directed network, list only its outgoing or its incoming links."`

	Horizon  horizonFlag   `embed:""`
	Question questionFlags `embed:""`
	Partners listFlags     `embed:""`
	Reading  tableFlags    `embed:""`
}

func (askCommand) Help() string {
	return `With two nodes, it gives their chance of a link, and why. With one, it gives that node's outlook and its likeliest partners. Put -- before an id that starts with a hyphen.

    linkcast ask mail ann bo
    linkcast ask mail ann --horizon 4
    linkcast ask mail --pairs pairs.csv --csv`
}

// Validate is called by kong.
func (c *askCommand) Validate() error {
	switch {
	case c.Network == "":
		return nil // kong says what is missing
	case (c.Source == "") == (c.Pairs == ""):
		return errors.New("name one node or two after the network, or else a file with --pairs")
	case (c.Partners != (listFlags{}) || c.Direction != "") && (c.Target != "" || c.Pairs != ""):
		return errors.New("--limit, --all and --direction are for the partners of one node")
	case c.Reading != (tableFlags{}) && c.Pairs == "":
		return errors.New("the flags for reading files go with --pairs")
	}
	return nil
}

func (c *askCommand) Run(ctx context.Context, con *console) error {
	return c.Question.ask(ctx, con, c.Network, func(q question) error {
		q.query.Horizon = c.Horizon.Horizon
		switch {
		case c.Pairs != "":
			return c.askFile(ctx, q)
		case c.Target != "":
			return askPair(ctx, q, c.Source, c.Target)
		}
		return askNode(ctx, q, c.Source, c.Direction, c.Partners)
	})
}

func (c *askCommand) readPairs() ([]client.Pair, error) {
	sources, _, err := graphio.Sources([]string{c.Pairs})
	if err != nil {
		return nil, fmt.Errorf("--pairs: %w", err)
	}
	if len(sources) != 1 {
		return nil, fmt.Errorf("--pairs names the folder %s; name one file", c.Pairs)
	}
	pairs, err := graphio.ReadPairs(sources[0], c.Reading.options())
	if err == nil && len(pairs) == 0 {
		err = fmt.Errorf("%s has no pairs; write two ids on each line", sources[0].Name)
	}
	return pairs, err
}

// askFile keeps the file's order. A pair that cannot be answered says why in its own row.
func (c *askCommand) askFile(ctx context.Context, q question) error {
	pairs, err := c.readPairs()
	if err != nil {
		return err
	}
	var (
		all   client.Batch
		pages []client.CSV
	)
	for part := range slices.Chunk(pairs, maxBatch) {
		if q.CSV {
			page, err := q.api.ForecastAllCSV(ctx, c.Network, part, q.query)
			if err != nil {
				return err
			}
			pages = append(pages, page)
			continue
		}
		batch, err := q.api.ForecastAll(ctx, c.Network, part, q.query)
		if err != nil {
			return err
		}
		if all.Step != 0 && all.Step != batch.Step {
			return fmt.Errorf("network %q moved to step %d while it answered; ask again, or hold it with --as-of %d", c.Network, batch.Step, all.Step)
		}
		all = client.Batch{AsOf: batch.AsOf, Horizon: batch.Horizon, Results: append(all.Results, batch.Results...)}
	}
	switch {
	case q.CSV:
		printCSV(q.con, pages...)
	case q.JSON:
		return printJSON(q.con, all)
	default:
		q.heading("The pairs of "+c.Pairs, all.AsOf, all.Horizon)
		q.printPairs(all.Results, all.Step)
	}
	return nil
}
