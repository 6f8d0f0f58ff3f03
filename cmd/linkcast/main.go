// Command linkcast reads networks from files: it sends them to a server, fetches
// them back, embeds them, and measures how well they can be forecast.
package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"github.com/linkcast/linkcast/internal/version"
)

// commands each have a Run method, which may take a context.Context and a *console.
type commands struct {
	Import    importCommand    `cmd:"" help:"Send edge lists, an event log or an export to a server."`
	Backtest  backtestCommand  `cmd:"" help:"Measure how well a series can be forecast, and say which settings to use."`
	Benchmark benchmarkCommand `cmd:"" help:"Rank a log's links under the UTG protocol, to compare with published models."`
	Set       setCommand       `cmd:"" help:"Change the settings of a stored network, such as its model."`
	Retry     retryCommand     `cmd:"" help:"Have the server compute a failed step again."`
	Export    exportCommand    `cmd:"" help:"Write a network to a file that import restores."`
	Embed     embedCommand     `cmd:"" help:"Print hyperbolic coordinates for an edge list."`
	Simulate  simulateCommand  `cmd:"" help:"Draw a changing network from the model."`

	Version kong.VersionFlag `help:"Print the version."`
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
	parser := kong.Must(&commands{},
		kong.Name("linkcast"),
		kong.Description("Forecasts links in networks that change over time."),
		kong.Vars{"version": "linkcast " + version.String(), "server": defaultServer},
		kong.Writers(stdout, stderr),
		kong.Exit(func(int) { answered = true }), // after --help or --version
		kong.WithHyphenPrefixedParameters(true),  // --columns -,source,target
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.Bind(con),
	)
	if len(args) == 0 {
		args = []string{"--help"}
	}
	command, err := parser.Parse(args)
	if answered {
		return 0
	}
	if err != nil {
		con.warn("linkcast: %v; see --help", err)
		return exitUsage
	}
	switch err := command.Run(); {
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
