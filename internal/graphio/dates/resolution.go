package dates

import "time"

// Resolution is the period that a time stands for: 2026-03 stands for a whole month.
type Resolution int

// The resolutions, from the finest.
const (
	Instant Resolution = iota
	Day
	Week
	Month
	Quarter
	Year
)

// String returns the name of the calendar window of that length.
func (r Resolution) String() string {
	return [...]string{"", "day", "week", "month", "quarter", "year"}[r]
}

// bounds returns the start and end of the period that holds a time, all in Unix microseconds.
func (r Resolution) bounds(micros int64, zone *time.Location) (start, end int64) {
	if r == Instant {
		return micros, micros + 1
	}
	w, t := calendarWindows[r.String()], time.UnixMicro(micros).In(zone)
	return w.start(t, 0), w.start(t, 1)
}

// fewestPeriods is how many distinct dates must all open a month before that is more than chance.
const fewestPeriods = 3

// apparent returns the longest period that every one of some dates opens. Monthly figures are often dated the first.
func apparent(micros []int64, declared Resolution, zone *time.Location) Resolution {
	if declared == Instant || declared == Week {
		return declared
	}
	longest, seen := Year, map[int64]bool{}
	for i, t := range micros {
		if i > 0 && t == micros[i-1] || seen[t] {
			continue
		}
		seen[t] = true
		for start, _ := longest.bounds(t, zone); start != t; start, _ = longest.bounds(t, zone) {
			longest--
			if longest <= declared {
				return declared
			}
		}
	}
	if len(seen) < fewestPeriods {
		return declared
	}
	return longest
}
