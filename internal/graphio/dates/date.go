// Package dates reads dates and numeric times, settles what a column of them means, and lays out windows of time.
package dates

import (
	"strings"
	"time"
)

// Date is a date as written, before the order of its parts is known.
type Date struct {
	parts                       [3]int // year, month and day, unless open
	open                        bool   // parts stand as written, as in 02/03/2026
	dotted                      bool   // as in 02.03.2026, which nobody writes month first
	hour, minute, second, nanos int
	HasClock, hasOffset         bool
	resolution                  Resolution // unless it has a clock
	offset                      int        // seconds east of UTC
	zoneName                    string     // an abbreviation that only the time zone can explain
}

// micros returns the date in Unix microseconds, or impossible.
func (d Date) micros(order string, zone *time.Location) int64 {
	year, month, day := d.parts[0], d.parts[1], d.parts[2]
	if d.open && order == dayFirst {
		day, year = year, day
	} else if d.open && order == monthFirst {
		month, day, year = year, month, day
	}
	if d.open {
		year = fullYear(year)
	}
	if month < 1 || month > 12 || day < 1 || day > 31 || day > 28 && time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Day() != day {
		return impossible
	}
	if d.hasOffset {
		return time.Date(year, time.Month(month), day, d.hour, d.minute, d.second-d.offset, d.nanos, time.UTC).UnixMicro()
	}
	t := localTime(year, time.Month(month), day, d.hour, d.minute, d.second, d.nanos, zone)
	if d.zoneName != "" {
		if name, _ := t.Zone(); !strings.EqualFold(name, d.zoneName) {
			return impossible
		}
	}
	return t.UnixMicro()
}

// fullYear reads two digits as POSIX does.
func fullYear(year int) int {
	switch {
	case year < 69:
		return year + 2000
	case year < 100:
		return year + 1900
	}
	return year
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
