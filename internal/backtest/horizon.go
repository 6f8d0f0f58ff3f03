package backtest

import (
	"slices"

	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/forecast/baseline"
)

// lookahead measures forecasts at a horizon above 1. It keeps each view until its outcome is known.
type lookahead struct {
	config  Config
	origins []origin        // oldest first
	known   engine.Baseline // of the outcomes at the horizon so far
}

// origin is a step from which forecasts were made.
type origin struct {
	view  *forecast.View
	rates baseline.Rates // the baseline's forecasts
}

func (c Config) target() cohort.Target {
	if c.At {
		return cohort.At
	}
	return cohort.Within
}

// add takes the view after each step in turn. It measures the forecasts whose horizon that
// step is, and returns nil if there are none or they are not to be scored.
func (l *lookahead) add(view *forecast.View) (m *measurement) {
	if len(l.origins) == l.config.Horizon {
		from := l.origins[0]
		l.origins = slices.Delete(l.origins, 0, 1)
		var size cohort.Size
		scored := from.view.Step()+1 >= l.config.FromStep
		switch {
		case scored && l.config.AllPairs:
			size = cohort.Everything
		case scored:
			size = cohortSize
		}
		hindsight := from.view.Hindsight(view, l.config.target(), size)
		l.known = l.known.After(hindsight.Counts)
		if scored {
			m = l.measure(hindsight, from.rates)
		}
	}
	l.origins = append(l.origins, origin{view, baseline.RatesAt(l.config.Horizon, l.config.target(), l.known, view.Baseline())})
	return m
}

func (l *lookahead) measure(h forecast.Hindsight, rates baseline.Rates) *measurement {
	m := &measurement{
		sums:        map[Forecaster]*sums{Baseline: measure(slices.Collect(rates.Predictions(h.Counts).All), h.Counts, l.config.K)},
		calibration: forecast.Calibration{Reliability: h.Reliability},
	}
	for name, predictions := range h.Predictions {
		s := measure(slices.Collect(predictions.All), h.Counts, l.config.K)
		s.lossVariance = predictions.LossError * predictions.LossError
		m.sums[Forecaster(name)] = s
	}
	return m
}
