package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/phrase"
)

// consentFlag guards what cannot be brought back. Embed it with `embed:""`.
type consentFlag struct {
	Yes bool `short:"y" help:"Do not ask first. Without a terminal, this is required."`
}

// confirm has the user type a word before something is done, such as `delete network "mail"`.
func (f consentFlag) confirm(con *console, action, word string) error {
	if f.Yes {
		return nil
	}
	if con.keyboard == nil {
		return fmt.Errorf("this would %s for good; add --yes if that is meant", action)
	}
	con.warn("This will %s for good.", action)
	fmt.Fprintf(con.err, "Type %s to go on: ", printable(word))
	typed, _ := bufio.NewReader(con.keyboard).ReadString('\n') // what was typed before a failure still counts
	if strings.TrimSpace(typed) != word {
		return errors.New("nothing was removed")
	}
	return nil
}

type undoCommand struct {
	Network string `arg:"" predictor:"network" help:"The network to change."`
	Step    *int   `arg:"" optional:"" help:"Take back this step and all after it (default: the newest)."`

	Consent consentFlag `embed:""`
	Remote  serverFlags `embed:""`
}

func (undoCommand) Help() string {
	return `The forecasts are then again what they were before that step. A script should name the step, so that running it twice cannot take back two.

    linkcast undo mail
    linkcast undo mail 27 --yes`
}

func (c *undoCommand) Run(ctx context.Context, con *console) error {
	return c.Remote.call(con, func(api *client.Client) error {
		network, err := api.Network(ctx, c.Network)
		if err != nil {
			return err
		}
		if network.LastStep == 0 {
			return fmt.Errorf("network %q has no step to take back", c.Network)
		}
		step := network.LastStep
		if c.Step != nil {
			step = *c.Step
		}
		if step < 1 || step > network.LastStep {
			return fmt.Errorf("network %q has no step %d; its newest is %d", c.Network, step, network.LastStep)
		}
		first, err := api.Report(ctx, c.Network, step)
		if err != nil {
			return err
		}
		steps, takeBack := stepName(first), api.TakeBack // which refuses if another step has come meanwhile
		if step < network.LastStep {
			steps, takeBack = steps+" and the "+phrase.Count(network.LastStep-step, "step")+" after it", api.TakeBackFrom
		}
		if err := c.Consent.confirm(con, fmt.Sprintf("remove %s from network %q", steps, c.Network), "yes"); err != nil {
			return err
		}
		if err := takeBack(ctx, c.Network, step); err != nil {
			return err
		}
		con.say("Took back %s. Network %q now has %s.", steps, c.Network, phrase.Count(step-1, "step"))
		return nil
	})
}

type deleteCommand struct {
	Network  string `arg:"" predictor:"network" help:"The network to delete."`
	IfExists bool   `help:"Succeed if there is no such network."`

	Consent consentFlag `embed:""`
	Remote  serverFlags `embed:""`
}

func (deleteCommand) Help() string {
	return `To keep a copy, run linkcast export first.

    linkcast delete mail
    linkcast delete mail --yes --if-exists`
}

func (c *deleteCommand) Run(ctx context.Context, con *console) error {
	return c.Remote.call(con, func(api *client.Client) error {
		err := c.delete(ctx, con, api)
		if c.IfExists && client.IsNotFound(err) {
			con.say("There is no network %q.", c.Network)
			return nil
		}
		return err
	})
}

func (c *deleteCommand) delete(ctx context.Context, con *console, api *client.Client) error {
	network, err := api.Network(ctx, c.Network)
	if err != nil {
		return err
	}
	what := fmt.Sprintf("network %q with its %s", c.Network, phrase.Count(network.LastStep, "step"))
	if err := c.Consent.confirm(con, "delete "+what, c.Network); err != nil {
		return err
	}
	if err := api.DeleteNetwork(ctx, c.Network); err != nil {
		return err
	}
	con.say("Deleted %s.", what)
	return nil
}
