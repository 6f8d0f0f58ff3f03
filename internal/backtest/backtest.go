// Package backtest runs the server's own pipeline over a series, and measures
// each forecaster on every eligible pair, one step ahead or further.
package backtest

import (
	"cmp"
	"context"
	"fmt"
	"iter"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graphio"
)

// Series is the steps to run over. *graphio.Series is one.
type Series interface {
	Len() int
	All() iter.Seq[graphio.Step]
}

// Config says what is run and what is scored.
type Config struct {
	// Settings are the network's. Every model that such a network runs is measured.
	Settings forecast.Settings
	// FromStep is the first step whose links are forecast and scored. 0 scores the
	// second half, since models and baseline alike start out knowing nothing.
	FromStep int
	// Horizon is how many steps ahead the forecasts look, with 0 for 1. The first that
	// are scored cover the steps from FromStep on.
	Horizon int
	// At scores the chance of a link at the horizon itself, and not that of one within it.
	At bool
	// K is the k of precision at k, at least 1.
	K int
	// TriangleBytes is the most memory for the state of all pairs; past it they are sampled.
	TriangleBytes int64
	// AllPairs scores the adaptive model on every pair, not on a sample of the never-linked.
	AllPairs bool
	// RankForecasts is about how many forecasts each model may make for the mean
	// reciprocal rank, over all steps; past it, sources are sampled. 0 leaves that measure out.
	RankForecasts int
	// NodesComeAndGo says that the series looks like one for which keep_nodes is right.
	NodesComeAndGo bool
	// Progress, if set, is called after each step.
	Progress func(done, total int)
}

// Run backtests a series. Its errors are *fault.Error, unless ctx ends.
func Run(ctx context.Context, series Series, c Config) (*Result, error) {
	if err := c.complete(series.Len()); err != nil {
		return nil, err
	}
	var writer forecast.Writer
	view, record := forecast.NewView(c.Settings), newRecord(c, series.Len())
	further := lookahead{config: c}
	for step := range series.All() {
		options := forecast.StepOptions{TriangleBytes: c.TriangleBytes}
		var measured *measurement
		if err := c.checkAllPairs(view); err != nil {
			return nil, err
		}
		if c.Horizon == 1 && step.Number >= c.FromStep {
			if c.RankForecasts > 0 {
				record.ranks.AddStep(view, step.Snapshot, c.RankForecasts/(series.Len()-c.FromStep+1))
			}
			options.AllPairs = c.AllPairs
			options.Scored = func(s forecast.Scored) { measured = &measurement{sums: measureAll(s, c.K)} }
		}
		outcome, next, err := writer.Step(ctx, view, step.Snapshot, options)
		if err != nil {
			return nil, fmt.Errorf("step %d: %w", step.Number, err)
		}
		if c.Horizon > 1 {
			measured = further.add(next)
		} else if measured != nil {
			measured.takeFrom(outcome)
		}
		record.add(step, outcome, measured)
		view = next
		if c.Progress != nil {
			c.Progress(step.Number, series.Len())
		}
	}
	return record.finish()
}

func (c *Config) complete(steps int) error {
	c.Horizon = cmp.Or(c.Horizon, 1)
	last := steps - c.Horizon + 1 // the last step from which the whole horizon is seen
	if c.FromStep == 0 {
		c.FromStep = min(max(steps/2+1, 3), last)
	}
	switch {
	case steps < 2:
		return fault.New(fault.Invalid, "too_few_steps", "there is only one step, and so nothing to forecast; give more files, or cut events into steps with --window")
	case c.Horizon < 1 || c.Horizon > forecast.MaxHorizon:
		return fault.New(fault.Invalid, "invalid_horizon", "--horizon is %d; it must be from 1 to %d", c.Horizon, forecast.MaxHorizon)
	case c.Horizon >= steps:
		return fault.New(fault.Invalid, "invalid_horizon", "--horizon is %d, but with %d steps it can be at most %d", c.Horizon, steps, steps-1)
	case c.FromStep < 1 || c.FromStep > steps:
		return fault.New(fault.Invalid, "invalid_step", "--from-step is %d, but the series has the steps 1 to %d", c.FromStep, steps)
	case c.FromStep > last:
		return fault.New(fault.Invalid, "invalid_step", "--from-step is %d, but with --horizon %d it can be at most %d, since the series ends at step %d", c.FromStep, c.Horizon, last, steps)
	case c.K < 1:
		return fault.New(fault.Invalid, "invalid_k", "--top-k is %d; it must be at least 1", c.K)
	}
	c.FromStep = max(c.FromStep, 2) // nothing forecasts the first
	return nil
}

// checkAllPairs refuses to score every pair of a view that has too many.
func (c *Config) checkAllPairs(view *forecast.View) error {
	limit := MaxAllPairsNodes
	if c.Horizon > 1 {
		limit = maxAllPairsNodesAhead
	}
	if !c.AllPairs || view.Step()+1 < c.FromStep || view.Report().Nodes <= limit {
		return nil
	}
	return fault.New(fault.TooLarge, "too_many_pairs", "step %d has %d nodes; all pairs can be scored for at most %d", view.Step(), view.Report().Nodes, limit)
}
