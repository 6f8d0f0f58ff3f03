package main

import (
	"github.com/alecthomas/kong"

	"github.com/linkcast/linkcast/internal/version"
)

type helpCommand struct {
	Command []string `arg:"" optional:"" predictor:"command" help:"The command to explain."`
}

// Validate is called by kong.
func (c *helpCommand) Validate(parsed *kong.Context) error {
	_, err := c.subject(parsed)
	return err
}

func (c *helpCommand) subject(parsed *kong.Context) (*kong.Context, error) {
	subject, err := kong.Trace(parsed.Kong, c.Command)
	if err != nil {
		return nil, err
	}
	return subject, subject.Error
}

func (c *helpCommand) Run(parsed *kong.Context) error {
	subject, err := c.subject(parsed)
	if err != nil {
		return err
	}
	return subject.PrintUsage(false)
}

type versionCommand struct{}

func (versionCommand) Run(con *console) error {
	con.say("%s", versionLine())
	return con.failure
}

func versionLine() string { return "linkcast " + version.String() }
