package main

import (
	"context"
	"fmt"

	"github.com/linkcast/linkcast/client"
)

type retryCommand struct {
	Network string `arg:"" predictor:"network" help:"The network whose step, or change of settings, has failed."`

	Remote serverFlags `embed:""`
}

func (c *retryCommand) Run(ctx context.Context, con *console) error {
	return c.Remote.call(con, func(api *client.Client) error { return c.retry(ctx, con, api) })
}

func (c *retryCommand) retry(ctx context.Context, con *console, api *client.Client) error {
	network, err := api.Retry(ctx, c.Network)
	if err == nil {
		network, err = awaitRelearning(ctx, con, api, network)
	}
	var newest client.Report
	if err == nil && network.LastStep > 0 {
		newest, err = api.Await(ctx, c.Network, network.LastStep)
	}
	if err != nil {
		return err
	}
	if newest.Status == client.Failed {
		return fmt.Errorf("step %d has failed again: %s; linkcast undo %s %[1]d takes it back, with all after it", newest.Step, newest.Failure, c.Network)
	}
	con.say("Network %q is at step %d, and nothing has failed.", c.Network, newest.Step)
	return nil
}
