package graphio

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// window is a length of time. Exactly one of its lengths is set.
type window struct {
	fixed    time.Duration
	days     int    // days of the time zone, so that a change of the clocks moves no event
	months   int    // only for calendar windows
	calendar string // day, week, month or year, if windows open where those do
}

var (
	calendarWindows = map[string]window{
		"day": {days: 1, calendar: "day"}, "week": {days: 7, calendar: "week"},
		"month": {months: 1, calendar: "month"}, "year": {months: 12, calendar: "year"},
	}
	daysPattern = regexp.MustCompile(`^(\d{1,5}(?:\.\d+)?) ?(d|days?|w|weeks?)$`)
)

func (r *rules) parseWindow() error {
	text := strings.ToLower(strings.TrimSpace(r.Window))
	if w, ok := calendarWindows[text]; ok || r.Window == "" {
		r.window = w
		return nil
	}
	if match := daysPattern.FindStringSubmatch(text); match != nil {
		days, _ := strconv.ParseFloat(match[1], 64)
		if match[2][0] == 'w' {
			days *= 7
		}
		if days >= 1 && days == math.Trunc(days) {
			r.window.days = int(days)
			return nil
		}
		text = strconv.FormatFloat(24*days, 'f', -1, 64) + "h"
	}
	length, err := time.ParseDuration(text)
	if err != nil || length < time.Millisecond || strings.HasSuffix(r.Window, "M") { // pandas users mean months by 1M
		return r.invalid("window", r.Window, "a length such as 30s, 15m, 1h, 7d or 2w, or the calendar's day, week, month or year")
	}
	r.window.fixed = length
	return nil
}

// bounds returns, in Unix microseconds, the start of every window from the one
// that holds first to the one that holds last, and then the end of that one.
// It fails past MaxSteps.
func (w window) bounds(first time.Time, last int64) (bounds []int64, ok bool) {
	for i := 0; i <= MaxSteps; i++ {
		if bounds = append(bounds, w.start(first, i)); i > 0 && bounds[i] > last {
			return bounds, true
		}
	}
	return nil, false
}

// start returns when the window opens that comes i after the one that holds first.
func (w window) start(first time.Time, i int) int64 {
	year, month, day := first.Date()
	switch w.calendar {
	case "":
		if w.fixed > 0 || i == 0 {
			return first.UnixMicro() + int64(i)*w.fixed.Microseconds()
		}
		hour, minute, second := first.Clock()
		return localTime(year, month, day+i*w.days, hour, minute, second, first.Nanosecond(), first.Location()).UnixMicro()
	case "week":
		day -= (int(first.Weekday()) + 6) % 7
	case "month":
		day = 1
	case "year":
		month, day = time.January, 1
	}
	return localTime(year, month+time.Month(i*w.months), day+i*w.days, 0, 0, 0, 0, first.Location()).UnixMicro()
}

// localTime is time.Date, except that a time that the clocks skip moves forward, and so stays in its day.
func localTime(year int, month time.Month, day, hour, minute, second, nanos int, zone *time.Location) time.Time {
	t := time.Date(year, month, day, hour, minute, second, nanos, zone)
	if zone == time.UTC {
		return t
	}
	_, offset := t.Zone()
	if behind := time.Date(year, month, day, hour, minute, second, nanos, time.UTC).Sub(t) - time.Duration(offset)*time.Second; behind > 0 {
		return t.Add(behind)
	}
	return t
}

func (w window) label(start int64, when timeline, zone *time.Location) string {
	switch t := time.UnixMicro(start).In(zone); {
	case when.relative:
	case w.calendar == "week":
		year, week := t.ISOWeek()
		return fmt.Sprintf("%d-W%02d", year, week)
	case w.calendar == "month":
		return t.Format("2006-01")
	case w.calendar == "year":
		return t.Format("2006")
	}
	return when.show(start, zone)
}
