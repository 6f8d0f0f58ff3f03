package graphio

import (
	"fmt"
	"slices"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/dates"
	"github.com/linkcast/linkcast/internal/phrase"
)

func (l *log) cutByWindow() ([]stepRows, error) {
	o := l.options
	l.reading.StepsFrom, l.reading.Window, l.reading.TimeZone = FromWindows, o.Window, l.calendar.Zone.String()
	if l.times.Len() == 0 {
		return nil, noTimes()
	}
	when, err := l.times.Settle(l.at)
	if err != nil {
		return nil, err
	}
	l.reading.TimeFormat, l.reading.Corrected = when.Format, l.reading.Corrected || when.Corrected
	if err := l.closeIntervals(when.Micros, when.LastMicro); err != nil {
		return nil, err
	}
	first, last := l.span(when.Micros)
	earliest := slices.Index(when.Micros, first)
	if o.Start != "" {
		first, err = when.Start()
		if err != nil {
			return nil, err
		}
		if first > last {
			return nil, fault.New(fault.Invalid, "no_edges", "%s is after the last event, at %s", o.Name("start"), when.Show(last))
		}
	}
	bounds, ok := when.Bounds(first, last, MaxSteps)
	if !ok {
		return nil, l.at(earliest, tooManySteps(fmt.Sprintf("the times run from %s here to %s; give a longer window%s, or a later %s, or check %s",
			when.Show(first), when.Show(last), l.asWithWindow(when), o.Name("start"), o.Name("time_unit"))))
	}
	steps := make([]stepRows, len(bounds)-1)
	for i := range steps {
		steps[i] = stepRows{label: when.Label(bounds[i]), start: when.Time(bounds[i]), end: when.Time(bounds[i+1])}
	}
	if err := l.distribute(steps, l.windowsOf(when.Micros, bounds, first), when.Micros); err != nil {
		return nil, err
	}
	if bounds[0] < first && first-bounds[0] >= (bounds[1]-bounds[0])/7 {
		l.reading.note("the first window, %s, is only partly covered: the log starts at %s", steps[0].label, when.Show(first))
	}
	if len(steps) > 1 && !l.lasts() && when.PeriodEnd(first) >= bounds[2] {
		l.reading.note("each time stands for a whole %s, so shorter windows are mostly empty; give a longer one%s", when.Resolution, l.asWithWindow(when))
	}
	if len(steps) == 1 && when.Relative && o.TimeUnit == "" {
		if l.times.Heading == "" && o.Columns == "" {
			return nil, fault.New(fault.Invalid, "no_time_column", "no time column was found: read as seconds, the only numbers all fall in one window; if they are times, give their %s", o.Name("time_unit"))
		}
		l.reading.note("read as seconds, all times fall in one window; if they are in another unit, give %s", o.Name("time_unit"))
	}
	if when.Covers(last, bounds) || l.mark(slices.Index(when.Micros, last)) == untilBefore && last+1 == bounds[len(bounds)-1] {
		return steps, nil
	}
	return l.markLast(steps, "the log ends at "+when.Show(last)+" and the window at "+when.Show(bounds[len(bounds)-1]))
}

// asWithWindow spells a window that suits the times, as the end of a sentence. It is empty if that is the window in use.
func (l *log) asWithWindow(when dates.Timeline) string {
	window := when.SuitableWindow(len(when.Micros))
	if window == "" || window == l.options.Window {
		return ""
	}
	return ", as with " + l.options.With("window", window)
}

// windowsOf returns the window of each time, or -1 for one before first.
func (l *log) windowsOf(micros, bounds []int64, first int64) []int64 {
	windows, early, at := make([]int64, len(micros)), 0, 0
	for i, t := range micros {
		if t < first {
			windows[i] = -1
			early++
			continue
		}
		if t < bounds[at] || t >= bounds[at+1] {
			after, _ := slices.BinarySearch(bounds, t+1)
			at = after - 1
		}
		windows[i] = int64(at)
	}
	if early > 0 && !l.lasts() {
		l.reading.note("%s before %s left out", phrase.Count(early, "row"), l.options.Name("start"))
	}
	return windows
}

// markLast flags or holds back a last window that the log does not reach the end of.
func (l *log) markLast(steps []stepRows, span string) ([]stepRows, error) {
	o := l.options
	switch {
	case !o.HoldBack && len(steps) == 1:
		steps[0].cutShort = true
		l.reading.note("the last window is cut short, so it may have too few links: %s", span)
		return steps, nil
	case !o.HoldBack:
		steps[len(steps)-1].cutShort = true
		l.reading.note("the last window is cut short, so it may have too few links: %s; %s leaves it out", span, o.With("hold_back", "true"))
		return steps, nil
	case len(steps) == 1:
		return nil, fault.New(fault.Invalid, "no_edges", "no window is complete yet: %s; leave out %s, or give a shorter %s", span, o.Name("hold_back"), o.Name("window"))
	}
	l.reading.note("the last window is cut short and was held back: %s", span)
	return steps[:len(steps)-1], nil
}
