package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
)

type topCommand struct {
	Network        string           `arg:"" predictor:"network" help:"The network to ask."`
	Kind           *client.Kind     `enum:"new,returning,ending,any" placeholder:"KIND" help:"new: pairs that never linked (default). returning: pairs that linked earlier. ending: links that may end. any: all pairs (default with --min-probability)."`
	Node           string           `placeholder:"ID" help:"Only the pairs of this node."`
	Direction      client.Direction `placeholder:"WAY" predictor:"direction" help:"With --node in a directed network: outgoing or incoming."`
	MinProbability probability      `placeholder:"P" help:"Every pair whose chance is at least this, such as 0.05 or 5%."`

	Horizon  horizonFlag   `embed:""`
	Question questionFlags `embed:""`
	Rows     listFlags     `embed:""`
}

func (topCommand) Help() string {
	return `    linkcast top mail --kind ending
    linkcast top mail --kind any --node ann --horizon 4
    linkcast top mail --min-probability 5% --csv > likely.csv`
}

func (c *topCommand) Run(ctx context.Context, con *console) error {
	return c.Question.ask(ctx, con, c.Network, func(q question) error {
		q.query.Horizon = c.Horizon.Horizon
		rows := c.Rows
		rows.All = rows.All || c.MinProbability > 0 && rows.Limit == nil
		top := client.TopQuery{Node: c.Node, Direction: c.Direction, MinProbability: float64(c.MinProbability)}
		if c.Kind != nil {
			top.Kind = *c.Kind
		}
		r := q.ranking(top, rows)
		if q.CSV {
			return r.printCSV(ctx)
		}
		answer, err := r.fetch(ctx)
		switch {
		case err != nil:
			return err
		case q.JSON:
			return printJSON(con, answer)
		}
		r.print(answer)
		return nil
	})
}

// horizonFlag says how far ahead a question looks. Embed it with `embed:""`.
type horizonFlag struct {
	Horizon int `default:"1" placeholder:"H" help:"Give the chance of a link within H steps (default: ${default})."`
}

// Validate is called by kong.
func (f horizonFlag) Validate() error {
	if f.Horizon < 1 || f.Horizon > forecast.MaxHorizon {
		return fmt.Errorf("--horizon is %d; it must be from 1 to %d", f.Horizon, forecast.MaxHorizon)
	}
	return nil
}

// probability is a flag's value, given as a number or as a percentage.
type probability float64

// UnmarshalText is called by kong.
func (p *probability) UnmarshalText(text []byte) error {
	number, isPercentage := strings.CutSuffix(string(text), "%")
	value, err := strconv.ParseFloat(number, 64)
	if isPercentage {
		value /= 100
	}
	if inRange := value > 0 && value <= 1; err != nil || !inRange {
		return errors.New("give a chance above 0 and up to 1, such as 0.05, or a percentage, such as 5%")
	}
	*p = probability(value)
	return nil
}

// ranking is a question for the likeliest pairs.
type ranking struct {
	question
	top  client.TopQuery
	rows listFlags
}

func (q question) ranking(top client.TopQuery, rows listFlags) ranking {
	top.Model, top.AsOf, top.Horizon = q.query.Model, q.query.AsOf, q.query.Horizon
	return ranking{q, top, rows}
}

func (r ranking) at(p page) client.TopQuery {
	r.top.Limit, r.top.All, r.top.Cursor = p.limit, p.all, p.cursor
	return r.top
}

func (r ranking) fetch(ctx context.Context) (client.Ranking, error) {
	return fetchList(r.rows,
		func(p page) (client.Ranking, error) { return r.api.Top(ctx, r.network.Name, r.at(p)) },
		func(list *client.Ranking) (*[]client.Result, *string) { return &list.Results, list.Next })
}

func (r ranking) printCSV(ctx context.Context) error {
	return printCSVList(r.con, r.rows, func(p page) (client.CSV, error) { return r.api.TopCSV(ctx, r.network.Name, r.at(p)) })
}

var rankingSubjects = map[client.Kind]string{
	client.NewLinks: "The likeliest new links", client.ReturningLinks: "The likeliest returning links",
	client.EndingLinks: "The likeliest links to end", client.AnyLinks: "The likeliest links",
}

func (r ranking) print(answer client.Ranking) {
	subject := rankingSubjects[answer.Kind]
	if r.top.Node != "" {
		subject += map[client.Direction]string{"": " of ", client.Outgoing: " from ", client.Incoming: " to "}[r.top.Direction] + r.top.Node
	}
	if r.top.MinProbability > 0 {
		subject += ", down to " + chance(r.top.MinProbability)
	}
	r.heading(subject, answer.AsOf, answer.Horizon)
	r.printPairs(answer.Results, answer.Step)
	if !answer.Exact {
		r.note("only the most promising pairs were ranked, so a likely one may be missing")
	}
}
