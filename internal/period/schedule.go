package period

import (
	"math"
	"slices"
	"time"
)

// RegularOver is how many of the newest steps must be alike for the next to be
// foretold. It spans a week of daily steps, so that missing weekends show.
const RegularOver = 8

// length is that of a window, by the calendar or by the clock. One field is set.
type length struct {
	months, days int
	fixed        time.Duration
}

// add moves a time by n windows.
func (l length) add(t time.Time, n int) time.Time {
	if l.fixed == 0 {
		return t.AddDate(0, n*l.months, n*l.days)
	}
	return time.UnixMicro(t.UnixMicro() + int64(n)*l.fixed.Microseconds()).In(t.Location())
}

// fits reports whether a period has this length. A zone that is only an
// offset does not know when the clocks change, so an hour is then let pass.
func (l length) fits(p Period) bool {
	miss := l.add(p.End, -1).Sub(p.Start).Abs()
	return miss == 0 || miss <= time.Hour && l.fixed == 0 && (p.Zone[0] == '+' || p.Zone[0] == '-' || p.Zone == "UTC")
}

// lengthOf returns the length that all of some periods have, preferring the calendar's.
func lengthOf(periods []Period) (length, bool) {
	const day, daysInMonth = 24 * time.Hour, 365.25 / 12
	last := periods[len(periods)-1]
	elapsed := last.End.Sub(last.Start)
	days := int(elapsed.Round(day) / day)
	months := length{months: int(math.Round(float64(days) / daysInMonth))}
	candidates := []length{{days: days}, {fixed: elapsed}}
	switch {
	case last.End.Day() == 1:
		candidates = slices.Insert(candidates, 0, months)
	case last.End.Day() <= 28: // a day that every month has, but 30 or 365 days are likelier if they fit too
		candidates = append(candidates, months)
	}
	for _, l := range candidates {
		if l != (length{}) && !slices.ContainsFunc(periods, func(p Period) bool { return !l.fits(p) }) {
			return l, true
		}
	}
	return length{}, false
}

// Schedule foretells the periods of the coming steps. The zero value foretells none.
type Schedule struct {
	newest Period
	length length
}

// NewSchedule takes the periods of a network's newest steps, oldest first, and passes over
// undated ones at the start. They are regular if they are equally long and follow one another.
func NewSchedule(recent []Period) Schedule {
	recent = recent[max(len(recent)-RegularOver, 0):]
	for i, p := range slices.Backward(recent) {
		if p.IsZero() {
			recent = recent[i+1:]
			break
		}
	}
	for i := 1; i < len(recent); i++ {
		if recent[i].Gap(recent[i-1]) != 0 {
			return Schedule{}
		}
	}
	if len(recent) == 0 {
		return Schedule{}
	}
	l, regular := lengthOf(recent)
	if !regular {
		return Schedule{}
	}
	return Schedule{newest: recent[len(recent)-1], length: l}
}

// Ahead returns the period of the step that comes so many after the newest.
func (s Schedule) Ahead(horizon int) Period {
	if s.newest.IsZero() {
		return Period{}
	}
	p := Period{Start: s.length.add(s.newest.End, horizon-1), End: s.length.add(s.newest.End, horizon), Zone: s.newest.Zone}
	if !p.writable() {
		return Period{}
	}
	return p
}
