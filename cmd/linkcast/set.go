package main

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"time"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/phrase"
	"github.com/linkcast/linkcast/internal/wire"
)

// pollEvery is how often a command asks how far the server has got.
const pollEvery = 250 * time.Millisecond

type setCommand struct {
	Network string `arg:"" predictor:"network" help:"The network to change."`
	Unpin   bool   `help:"Fit the parameters again, after --omega1, --omega2 and --lambda have pinned them."`
	NoWait  bool   `help:"Return at once, while the server computes the steps again."`

	Settings settingFlags `embed:""`
	Remote   serverFlags  `embed:""`
}

func (setCommand) Help() string {
	return `Settings that are not named stay as they are. The server computes the stored steps again, and serves the old forecasts until it is done.

    linkcast set mail --model adaptive`
}

// Validate is called by kong.
func (c *setCommand) Validate() error {
	switch change := c.Settings.request(); {
	case change == (forecast.SettingsRequest{}) && !c.Unpin:
		return errors.New("name a setting to change, as in --model adaptive")
	case change.Parameters != nil && c.Unpin:
		return errors.New("give --unpin or parameters to pin, not both")
	}
	return nil
}

func (c *setCommand) Run(ctx context.Context, con *console) error {
	if _, err := c.Settings.request().Resolve(); err != nil {
		return err
	}
	return c.Remote.call(con, func(api *client.Client) error { return c.change(ctx, con, api) })
}

func (c *setCommand) change(ctx context.Context, con *console, api *client.Client) error {
	change := wire.SettingsRequest(c.Settings.request())
	change.Unpin = c.Unpin
	network, err := api.PatchNetwork(ctx, c.Network, change)
	if err != nil {
		return err
	}
	wanted := network.Settings
	if network.Relearning != nil {
		wanted = network.Relearning.Settings
		con.say("The server is computing the %s of network %q again, and goes on if this command is stopped.", phrase.Count(network.Step, "step"), c.Network)
		if c.NoWait {
			return nil
		}
	}
	network, err = awaitRelearning(ctx, con, api, network)
	if err != nil {
		return err
	}
	if !reflect.DeepEqual(network.Settings, wanted) {
		return fmt.Errorf("another request has changed the settings of network %q meanwhile", c.Network)
	}
	con.say("Network %q now answers with the model %s, under the settings that were given.", c.Network, network.Settings.Model)
	describeStanding(con.say, network, c.Remote)
	return nil
}

func awaitRelearning(ctx context.Context, con *console, api *client.Client, network client.Network) (client.Network, error) {
	var waiting string
	for r := network.Relearning; r != nil; r = network.Relearning {
		switch {
		case r.Failure != "":
			return network, fmt.Errorf("the change has stopped, and the old forecasts are still served: %s; linkcast retry %s tries again", r.Failure, network.Name)
		case r.Waiting != "" && r.Waiting != waiting:
			con.warn("%s", r.Waiting)
		case r.Waiting == "" && r.StepsLeft > 0:
			con.progress(r.Step, r.Step+r.StepsLeft)
		}
		waiting = r.Waiting
		select {
		case <-ctx.Done():
			return network, ctx.Err()
		case <-time.After(pollEvery):
		}
		var err error
		network, err = api.Network(ctx, network.Name)
		if err != nil {
			return network, err
		}
	}
	con.endProgress()
	return network, nil
}

// describeStanding says so if a network's model has been doing worse than the baseline, unless that is being mended.
func describeStanding(say printer, network client.Network, remote serverFlags) {
	if s := network.Standing; s != nil && s.Losing && network.Relearning == nil {
		advice := s.Advice
		if s.Alternative != "" {
			advice += remote.asFlags()
		}
		say("Take care: %s", advice)
	}
}
