package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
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
	before, err := api.Network(ctx, c.Network)
	if err != nil {
		return err
	}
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
	if changes := changedSettings(before.Settings, network.Settings); len(changes) > 0 {
		con.say("Network %q has changed %s.", c.Network, strings.Join(changes, ", and "))
	} else {
		con.say("Network %q already had these settings.", c.Network)
	}
	describeStanding(con.say, network, c.Remote)
	return nil
}

// changedSettings gives "its model from closed_form to adaptive" for each setting that differs.
func changedSettings(before, after client.Settings) (changes []string) {
	spell := func(settings client.Settings, field reflect.StructField) string {
		text, _ := json.Marshal(reflect.ValueOf(settings).FieldByIndex(field.Index).Interface()) // it came as JSON
		return strings.NewReplacer(`"`, "", "null", "none").Replace(string(text))
	}
	for field := range reflect.TypeFor[client.Settings]().Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if from, to := spell(before, field), spell(after, field); from != to {
			changes = append(changes, fmt.Sprintf("its %s from %s to %s", name, from, to))
		}
	}
	return changes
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
