// Command server forecasts the links of networks that change over time, and serves the forecasts over HTTP.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/alecthomas/kong"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/version"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "linkcast-server:", err)
		os.Exit(1)
	}
}

func run() error {
	emptyVariables := dropEmptyVariables()
	config, err := server.Parse(os.Args[1:],
		kong.Name("linkcast-server"),
		kong.Description("Forecasts the links of networks that change over time, and serves the forecasts over HTTP."),
		kong.DefaultEnvars("LINKCAST"),
		kong.Vars{"version": "linkcast-server " + version.String()})
	if err != nil {
		return err
	}
	log, err := newLog(config)
	if err != nil {
		return err
	}
	warnOfEmptySettings(log, config, emptyVariables)
	tuneCollector(config.HeapLimit())

	ctx, restoreSignals := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer restoreSignals()
	running, err := server.Start(ctx, config, log)
	if err != nil {
		return err
	}
	defer running.Stop()
	if config.Demo {
		fmt.Printf("\nThe demo is ready. Open %s in a browser, or ask for a forecast:\n\n    %s\n\n", running.URL, running.DemoCommand(ctx))
	}
	select {
	case err := <-running.Failed():
		return err
	case <-ctx.Done():
		restoreSignals() // a second signal ends the process at once
		log.Info("shutting down")
		return nil
	}
}

func newLog(config server.Config) (*zap.Logger, error) {
	level, err := zapcore.ParseLevel(config.LogLevel)
	if err != nil {
		return nil, err
	}
	format := zap.NewProductionEncoderConfig()
	format.EncodeTime = zapcore.ISO8601TimeEncoder
	encoder := zapcore.NewJSONEncoder(format)
	if config.LogFormat == "text" {
		encoder = zapcore.NewConsoleEncoder(format)
	}
	return zap.New(zapcore.NewCore(encoder, zapcore.Lock(os.Stderr), level)), nil
}

// tuneCollector keeps the heap within a limit and close to what is live.
// Nearly all of it is arrays without pointers, so collecting often costs little.
// GOMEMLIMIT and GOGC take precedence.
func tuneCollector(limit int64) {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(limit)
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(50)
	}
}
