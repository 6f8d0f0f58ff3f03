package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/linkcast/linkcast/internal/backtest"
)

type backtestCommand struct {
	Files        []string `arg:"" name:"file" help:"Edge lists, event logs, folders of them, or one export; - is standard input."`
	FromStep     int      `placeholder:"S" help:"The first step to score (default: the second half of the series)."`
	Horizon      int      `default:"1" placeholder:"H" help:"Score the chance of a link within H steps (default: ${default})."`
	At           bool     `help:"With --horizon, score the chance of a link exactly H steps ahead instead."`
	JSON         bool     `name:"json" help:"Print JSON instead of tables."`
	HTML         string   `name:"html" placeholder:"FILE" help:"Also write a report with plots."`
	TopK         int      `default:"100" placeholder:"K" help:"The k of precision at k (default: ${default})."`
	AllPairs     bool     `help:"Score the adaptive model on every pair, not on a weighted sample of the never-linked. Slow."`
	MRRForecasts uint32   `name:"mrr-forecasts" default:"500000" placeholder:"N" help:"Forecasts that each model may make for the mean reciprocal rank; past it sources are sampled, and 0 leaves it out (default: ${default})."`
	PairMemory   uint32   `name:"pair-memory-mib" default:"2048" placeholder:"N" help:"Memory for the state of all pairs; past it they are sampled, as on a server (default: ${default})."`
	FixedNodes   int      `placeholder:"N" help:"Have N nodes present at every step, as published benchmarks do: all in the files, and others that never link."`

	Reading  fileFlags    `embed:""`
	Settings settingFlags `embed:""`
}

func (backtestCommand) Help() string {
	return `Forecasts each step from those before it, with the server's own engine, and needs no server. Both models are measured, unless --model is closed_form.

    linkcast backtest mail.csv --window 7d --keep-nodes --html report.html
    linkcast backtest mail.csv --window 7d --keep-nodes --horizon 4`
}

func (c *backtestCommand) Run(ctx context.Context, con *console) error {
	if c.Horizon == 0 {
		return errors.New("--horizon is 0; the next step is 1")
	}
	if err := checkReportPath(c.HTML, c.Files); err != nil {
		return err
	}
	in, err := openInputs(c.Files, c.Reading)
	if err != nil {
		return err
	}
	defer in.close()
	settings, err := c.settings(in)
	if err != nil {
		return err
	}
	series, nodesComeAndGo, err := c.series(con, in, settings)
	if err != nil {
		return err
	}
	result, err := backtest.Run(ctx, series, backtest.Config{
		Settings: settings, FromStep: c.FromStep, Horizon: c.Horizon, At: c.At, K: c.TopK, TriangleBytes: int64(c.PairMemory) << 20,
		RankForecasts: int(c.MRRForecasts), AllPairs: c.AllPairs, NodesComeAndGo: nodesComeAndGo, Progress: con.progress,
	})
	if err := cmp.Or(in.failure, err); err != nil {
		return err
	}
	return errors.Join(c.writeReport(con, result), c.print(con, result))
}

// checkReportPath refuses, before the long part, a report that could not be written or would replace an input.
func checkReportPath(path string, inputs []string) error {
	if path == "" {
		return nil
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return fmt.Errorf("--html: %w", err)
	}
	if report, err := os.Stat(path); err == nil {
		for _, name := range inputs {
			if input, err := os.Stat(name); err == nil && os.SameFile(input, report) {
				return fmt.Errorf("--html names %s, which is an input; name a file for the report, such as report.html", path)
			}
		}
	}
	return nil
}

func (c *backtestCommand) writeReport(con *console, result *backtest.Result) error {
	if c.HTML == "" {
		return nil
	}
	var page bytes.Buffer
	if err := result.WriteHTML(&page, span(filepath.Base(c.Files[0]), filepath.Base(c.Files[len(c.Files)-1]))); err != nil {
		return err
	}
	if err := os.WriteFile(c.HTML, page.Bytes(), 0o666); err != nil {
		return fmt.Errorf("--html: %w", err)
	}
	con.warn("Wrote %s", c.HTML)
	return nil
}

func (c *backtestCommand) print(con *console, result *backtest.Result) error {
	if c.JSON {
		return printJSON(con, result)
	}
	for _, line := range result.Lines() {
		con.say("%s", line)
	}
	return nil
}
