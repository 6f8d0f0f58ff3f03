package dates

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/linkcast/linkcast/internal/graphio/option"
)

// Window is a length of time. Exactly one of its lengths is set.
type Window struct {
	fixed    time.Duration
	days     int    // days of the time zone, so that a change of the clocks moves no event
	months   int    // only for calendar windows
	calendar string // day, week, month, quarter or year, if windows open where those do
}

var (
	calendarWindows = map[string]Window{
		"day": {days: 1, calendar: "day"}, "week": {days: 7, calendar: "week"},
		"month": {months: 1, calendar: "month"}, "quarter": {months: 3, calendar: "quarter"}, "year": {months: 12, calendar: "year"},
	}
	monthsPattern = regexp.MustCompile(`^([1-9]\d{0,2}) ?(mo|months?|q|quarters?|y|years?)$`)
	daysPattern   = regexp.MustCompile(`^(\d{1,5}(?:\.\d+)?) ?(d|days?|w|weeks?)$`)
)

func parseWindow(o *option.Options) (Window, error) {
	text := strings.ToLower(strings.TrimSpace(o.Window))
	if w, ok := calendarWindows[text]; ok || o.Window == "" {
		return w, nil
	}
	if match := monthsPattern.FindStringSubmatch(text); match != nil {
		count, _ := strconv.Atoi(match[1])
		w := calendarWindows[map[byte]string{'m': "month", 'q': "quarter", 'y': "year"}[match[2][0]]]
		w.months *= count
		return w, nil
	}
	if match := daysPattern.FindStringSubmatch(text); match != nil {
		days, _ := strconv.ParseFloat(match[1], 64)
		if match[2][0] == 'w' {
			days *= 7
		}
		if days >= 1 && days == math.Trunc(days) {
			return Window{days: int(days)}, nil
		}
		text = strconv.FormatFloat(24*days, 'f', -1, 64) + "h"
	}
	length, err := time.ParseDuration(text)
	if err != nil || length < time.Millisecond || strings.HasSuffix(o.Window, "M") { // pandas users mean months by 1M
		return Window{}, o.Invalid("window", o.Window, "a length such as 30s, 15m, 1h, 7d or 2w, the calendar's day, week, month, quarter or year, or several of those, as in 6mo or 5y")
	}
	return Window{fixed: length}, nil
}

// bounds returns, in Unix microseconds, the start of every window from the one
// that holds first to the one that holds last, and then the end of that one.
// It fails if there are more than most.
func (w Window) bounds(first time.Time, last int64, most int) (bounds []int64, ok bool) {
	for i := 0; i <= most; i++ {
		bounds = append(bounds, w.start(first, i))
		if i > 0 && bounds[i] > last {
			return bounds, true
		}
	}
	return nil, false
}

// start returns when the window opens that comes i after the one that holds first.
func (w Window) start(first time.Time, i int) int64 {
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
	case "quarter":
		month, day = month-(month-1)%3, 1
	case "year":
		month, day = time.January, 1
	}
	return localTime(year, month+time.Month(i*w.months), day+i*w.days, 0, 0, 0, 0, first.Location()).UnixMicro()
}
