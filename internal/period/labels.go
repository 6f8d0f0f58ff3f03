package period

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"time"
)

var weekLabel = regexp.MustCompile(`^(\d{4})-W(\d\d)$`)

// A label of four digits is taken for a year only in this range, since it may also be a step's number.
const firstYear, lastYear = 1500, 2200

// FromLabels returns what the labels of all of a network's steps tell of their periods.
// A week (2026-W12), a month (2026-03) and a year tell theirs. A date or a time tells
// only a start, so it needs evenly spaced neighbours. Any other label gives the zero Period.
func FromLabels(labels []string) []Period {
	periods, starts := make([]Period, len(labels)), make([]Period, len(labels))
	for i, label := range labels {
		if label != strconv.Itoa(i+1) {
			periods[i], starts[i] = cmp.Or(FromLabel(label), yearOf(label)), startOf(label)
		}
	}
	resolveZones(starts)
	for i := 0; i < len(starts); {
		run := evenRun(starts[i:])
		if len(run) == 2 && len(labels) > 2 { // two starts alone may span a missed step
			run = nil
		}
		i += max(copy(periods[i:], run), 1)
	}
	return periods
}

// FromLabel returns the period of a label that is a week or a month, and so can be nothing else. Any other gives the zero Period.
func FromLabel(label string) Period {
	if match := weekLabel.FindStringSubmatch(label); match != nil {
		year, _ := strconv.Atoi(match[1])
		week, _ := strconv.Atoi(match[2])
		inWeek := time.Date(year, time.January, 4+7*(week-1), 0, 0, 0, 0, time.UTC) // 4 January is always in week 1
		if _, found := inWeek.ISOWeek(); found == week {
			return wallClock(inWeek.AddDate(0, 0, -(int(inWeek.Weekday())+6)%7), length{days: 7})
		}
	}
	if start, err := time.Parse("2006-01", label); err == nil {
		return wallClock(start, length{months: 1})
	}
	return Period{}
}

func wallClock(start time.Time, l length) Period {
	p, _ := New(start, l.add(start, 1), UnknownZone)
	return p
}

func yearOf(label string) Period {
	if start, err := time.Parse("2006", label); err == nil && start.Year() >= firstYear && start.Year() <= lastYear {
		return wallClock(start, length{months: 12})
	}
	return Period{}
}

// startOf returns a period without its end.
func startOf(label string) Period {
	if start, err := time.Parse(time.DateOnly, label); err == nil {
		return Period{Start: start, Zone: UnknownZone}
	}
	if start, err := time.Parse(time.RFC3339Nano, label); err == nil {
		return Period{Start: start, Zone: offsetName(start)}
	}
	return Period{}
}

// evenRun returns the periods of the first steps, as far as their starts are evenly spaced.
func evenRun(starts []Period) []Period {
	var (
		run  []Period
		even length
	)
	for i := 1; i < len(starts) && !starts[i].IsZero(); i++ {
		p, err := New(starts[i-1].Start, starts[i].Start, starts[i].Zone)
		if err != nil {
			break
		}
		l, regular := lengthOf(append(slices.Clone(run[max(len(run)-RegularOver, 0):]), p))
		if !regular {
			break
		}
		run, even = append(run, p), l
	}
	if len(run) == 0 {
		return nil
	}
	newest := run[len(run)-1]
	last, _ := New(newest.End, even.add(newest.End, 1), newest.Zone)
	return append(run, last)
}

// resolveZones gives a bare date the offset of the nearest time, if there is one:
// windows of some hours are labelled by a date at midnight, and by a time otherwise.
func resolveZones(starts []Period) {
	hasTime := func(p Period) bool { return !p.IsZero() && p.Zone != UnknownZone }
	nearest := slices.IndexFunc(starts, hasTime)
	for i, p := range starts {
		if hasTime(p) {
			nearest = i
		} else if !p.IsZero() && nearest >= 0 {
			year, month, day := p.Start.Date()
			starts[i] = Period{Start: time.Date(year, month, day, 0, 0, 0, 0, starts[nearest].Start.Location()), Zone: starts[nearest].Zone}
		}
	}
}
