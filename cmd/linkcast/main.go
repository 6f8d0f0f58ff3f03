// Command linkcast sends networks to a server, asks it for forecasts and manages what
// it stores. Without a server, it measures how well a network can be forecast.
package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/alecthomas/kong"
)

// commands each have a Run method, which may take a context.Context and a *console.
type commands struct {
	Ask        askCommand        `cmd:"" group:"Asking" help:"Forecast a pair, a node or a file of pairs, and say why."`
	Top        topCommand        `cmd:"" group:"Asking" help:"List the likeliest links to come or to end."`
	Nodes      nodesCommand      `cmd:"" group:"Asking" help:"Find nodes, or list those that will go quiet or grow."`
	Outlook    outlookCommand    `cmd:"" group:"Asking" help:"Say how many links to expect at the next step."`
	Unexpected unexpectedCommand `cmd:"" group:"Asking" help:"List the least expected links that appeared or ended."`

	Import   importCommand   `cmd:"" group:"Managing networks" help:"Send edge lists, an event log or an export to a server."`
	Networks networksCommand `cmd:"" group:"Managing networks" help:"List the server's networks."`
	Steps    stepsCommand    `cmd:"" group:"Managing networks" help:"List a network's steps, and how well each was forecast."`
	Set      setCommand      `cmd:"" group:"Managing networks" help:"Change the settings of a network, such as its model."`
	Retry    retryCommand    `cmd:"" group:"Managing networks" help:"Have the server compute a failed step again."`
	Undo     undoCommand     `cmd:"" group:"Managing networks" help:"Take back a network's newest step."`
	Export   exportCommand   `cmd:"" group:"Managing networks" help:"Write a network to a file that import restores."`
	Delete   deleteCommand   `cmd:"" group:"Managing networks" help:"Delete a network with all its steps."`

	Backtest  backtestCommand  `cmd:"" group:"Without a server" help:"Measure how well a series can be forecast, and say which settings to use."`
	Benchmark benchmarkCommand `cmd:"" group:"Without a server" help:"Rank a log's links under the UTG protocol, to compare with published models."`
	Embed     embedCommand     `cmd:"" group:"Without a server" help:"Print hyperbolic coordinates for an edge list."`
	Simulate  simulateCommand  `cmd:"" group:"Without a server" help:"Draw a changing network from the model."`

	Help       helpCommand       `cmd:"" group:"About this program" help:"Explain a command."`
	Version    versionCommand    `cmd:"" group:"About this program" help:"Print the version."`
	Completion completionCommand `cmd:"" group:"About this program" help:"Print a script with which your shell completes these commands."`

	VersionFlag kong.VersionFlag `name:"version" help:"Print the version."`
}

// Exit statuses.
const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		stop()
		time.Sleep(time.Second) // enough to clean up; reading a file or a pipe does not watch ctx
		os.Exit(exitInterrupted)
	})
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (status int) {
	con, answered := &console{out: stdout, err: stderr}, false
	if isTerminal(os.Stdin) && isTerminal(stderr) {
		con.keyboard = os.Stdin
	}
	parser := kong.Must(&commands{},
		kong.Name("linkcast"),
		kong.Description("Forecasts links in networks that change over time."),
		kong.Vars{"version": versionLine(), "server": defaultServer},
		kong.Writers(stdout, stderr),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Exit(func(int) { answered = true }), // after --help, --version or completion
		kong.WithHyphenPrefixedParameters(true),  // --columns -,source,target
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.Bind(con),
	)
	completeLine(ctx, parser)
	if answered {
		return 0
	}
	if len(args) == 0 {
		args = []string{"--help"}
	}
	command, err := parser.Parse(args)
	if answered {
		return 0
	}
	if err == nil {
		err = checkNetworkArgument(command)
	}
	if err != nil {
		con.warn("linkcast: %s; see --help", explainUsage(err, args))
		return exitUsage
	}
	err = command.Run()
	switch err := cmp.Or(err, con.failure); {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		con.warn("linkcast: interrupted")
		return exitInterrupted
	default:
		con.warn("linkcast: %v", err)
		return exitFailure
	}
}

// checkNetworkArgument refuses an empty name, as an unset shell variable gives, which would lead to another route.
func checkNetworkArgument(command *kong.Context) error {
	for _, part := range command.Path {
		if argument := part.Positional; argument != nil && argument.Name == "network" && argument.Target.IsZero() {
			return errors.New("the network's name is empty")
		}
	}
	return nil
}
