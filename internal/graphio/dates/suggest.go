package dates

import (
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/option"
)

// A suggested window is the longest that makes enoughSteps steps, which is about what the
// models need to learn from. A short log gets fewer: one for every rowsPerStep rows, and two at least.
const (
	enoughSteps = 20
	rowsPerStep = 20
)

// Suggest returns the options, spelled for the user, that cut a log of so many rows into a
// useful series, given some of its times. They have been tried on those. It returns "" if
// the values are no times, or all the same.
func Suggest(o option.Options, heading string, values [][]byte, rows int) (window, options string) {
	// What numbers mean depends on the window, so one of each sort is tried.
	for _, probe := range []string{"year", "7d", "1h"} {
		o.Window = probe
		when, _, ok := settleSomehow(o, heading, values)
		if !ok {
			continue
		}
		o.Window = when.SuitableWindow(rows)
		if o.Window == "" {
			return "", ""
		}
		_, added, ok := settleSomehow(o, heading, values)
		if ok {
			return o.Window, o.With("window", o.Window) + added
		}
	}
	return "", ""
}

// settleSomehow settles values as they are, or else with the one option under which they lie closest together.
func settleSomehow(o option.Options, heading string, values [][]byte) (best Timeline, added string, ok bool) {
	best, err := settle(o, heading, values)
	refusal, _ := errors.AsType[*fault.Error](err)
	if refusal == nil || refusal.Code != "ambiguous_dates" && refusal.Code != "ambiguous_times" {
		return best, "", err == nil
	}
	name, choices := "date_order", []string{dayFirst, monthFirst, yearFirst}
	if refusal.Code == "ambiguous_times" {
		name, choices = "time_unit", []string{"excel"}
		if x, _ := celltext.Number(values[0]); IsYear(x) {
			choices = []string{"year"}
		}
	}
	for _, choice := range choices {
		_ = o.Set(name, choice)
		if when, err := settle(o, heading, values); err == nil && (!ok || when.span() < best.span()) {
			best, ok = when, true
			added = o.And(name, choice)
		}
	}
	return best, added, ok
}

func settle(o option.Options, heading string, values [][]byte) (Timeline, error) {
	calendar, err := NewCalendar(&o)
	if err != nil {
		return Timeline{}, err
	}
	column := calendar.NewColumn()
	column.Heading = heading
	for _, value := range values {
		if err := column.Add(value); err != nil {
			return Timeline{}, err
		}
	}
	return column.Settle(func(_ int, err error) error { return err })
}

func (w Timeline) span() int64 { return slices.Max(w.Micros) - slices.Min(w.Micros) }

// SuitableWindow returns the value of Options.Window that suits a log of so many rows, or "" if all its times are one.
func (w Timeline) SuitableWindow(rows int) string {
	times := slices.Compact(slices.Sorted(slices.Values(w.Micros)))
	if len(times) < 2 {
		return ""
	}
	if w.Resolution > Day {
		return w.periodWindow(times)
	}
	candidates := []string{"year", "quarter", "month", "week", "day", "6h", "1h", "10m", "1m", "10s", "1s", "10ms"}
	switch {
	case w.ofDay:
		candidates = candidates[6:]
	case w.Relative:
		candidates = slices.Concat([]string{"365d", "28d", "7d", "1d"}, candidates[5:])
	case w.Resolution == Day:
		candidates = candidates[:5]
	}
	stray := len(times) / 100 // a few values far out do not decide
	first, last := times[stray], times[len(times)-1-stray]
	wanted := min(max(2, rows/rowsPerStep), enoughSteps, len(times))
	for _, name := range candidates {
		window, _ := parseWindow(&option.Options{Window: name})
		if _, fewer := window.bounds(time.UnixMicro(first).In(w.calendar.Zone), last, wanted-1); !fewer && last-first >= window.roughly() {
			return name
		}
	}
	return candidates[len(candidates)-1]
}

// periodWindow returns the period itself, or for years the number of them that lies between any two.
func (w Timeline) periodWindow(times []int64) string {
	stride := 0
	for _, t := range times[1:] {
		for gap := w.Time(t).Year() - w.Time(times[0]).Year(); gap > 0; {
			stride, gap = gap, stride%gap
		}
	}
	if w.Resolution == Year && stride > 1 && len(times) >= fewestPeriods {
		return strconv.Itoa(stride) + "y"
	}
	return w.Resolution.String()
}

// roughly returns about the least length of a window, in microseconds.
func (w Window) roughly() int64 {
	return (w.fixed + time.Duration(w.days+28*w.months)*24*time.Hour).Microseconds()
}
