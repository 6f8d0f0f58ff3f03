package main

import (
	"iter"

	"github.com/linkcast/linkcast/internal/backtest"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graphio"
)

// settings puts the flags over those of an export. Both models are measured, whichever the export has.
func (c *backtestCommand) settings(in *inputs) (forecast.Settings, error) {
	request := c.Settings.forNewNetwork(c.Reading)
	if request.Model == nil {
		request.Model = new(forecast.Adaptive)
	}
	if in.export == nil {
		return request.Resolve()
	}
	request, err := in.export.SettingsWith(request)
	if err != nil {
		return forecast.Settings{}, err
	}
	return request.Resolve()
}

// series returns the steps to run, and whether most of their nodes come and go.
func (c *backtestCommand) series(con *console, in *inputs, settings forecast.Settings) (_ backtest.Series, nodesComeAndGo bool, err error) {
	var series backtest.Series = exportedSeries{in}
	if in.export != nil {
		in.describeExport(con.warn)
	} else {
		var summary graphio.Summary
		series, summary, err = in.readSeries(con.warn, settings.Kind())
		nodesComeAndGo = summary.NodesComeAndGo
	}
	if err != nil || c.FixedNodes == 0 {
		return series, nodesComeAndGo, err
	}
	series, err = backtest.WithFixedNodes(series, c.FixedNodes)
	return series, false, err
}

// exportedSeries reads an export as a series. The export has been checked, so
// only its temporary copy can fail; the steps then end early, and the inputs keep the error.
type exportedSeries struct{ in *inputs }

func (e exportedSeries) Len() int { return e.in.export.Steps }

func (e exportedSeries) All() iter.Seq[graphio.Step] {
	return func(yield func(graphio.Step) bool) {
		for step, err := range e.in.export.All() {
			if err != nil {
				e.in.failure = err
			}
			if err != nil || !yield(step) {
				return
			}
		}
	}
}
