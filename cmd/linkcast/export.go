package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/transfer"
)

type exportCommand struct {
	File    string `arg:"" optional:"" help:"Where to write it, with gzip if the name ends in .gz (default: standard output)."`
	Network string `required:"" placeholder:"NAME" predictor:"network" help:"The network to export."`
	Output  string `short:"o" placeholder:"FILE" help:"The same as <file>."`

	Remote serverFlags `embed:""`
}

func (c *exportCommand) Run(ctx context.Context, con *console) error {
	if c.File != "" && c.Output != "" {
		return errors.New("name the file once, with --output or without")
	}
	return c.Remote.call(con, func(api *client.Client) error { return c.export(ctx, con, api) })
}

func (c *exportCommand) export(ctx context.Context, con *console, api *client.Client) error {
	job := transfer.Export{Client: api, Network: c.Network, Progress: con.progress}
	var (
		result transfer.Exported
		err    error
	)
	if path := cmp.Or(c.File, c.Output, "-"); path == "-" {
		result, err = job.To(ctx, con.out)
	} else {
		result, err = job.ToFile(ctx, path)
	}
	if err != nil {
		return err
	}
	if result.Unfinished > 0 {
		con.warn("the steps from %d on are pending or have failed, so they are exported as they were sent", result.Steps-result.Unfinished+1)
	}
	con.warn("Exported network %q up to step %d.", c.Network, result.Steps)
	return nil
}
