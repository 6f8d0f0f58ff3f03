// Package period holds the time that a step covers: whether one step follows
// another, which time the coming steps will cover, and what labels tell of it.
package period

import (
	"cmp"
	"time"
	_ "time/tzdata" // so that time zones work on a machine without a zone database

	"github.com/linkcast/linkcast/internal/fault"
)

// UnknownZone marks times that were read off a wall clock and are written as UTC.
const UnknownZone = "unknown"

// maxOffset is the furthest that any zone's clocks are from UTC.
const maxOffset = 14 * time.Hour

// Period is the time from Start up to End, which is not included. The zero value is that of an undated step.
type Period struct {
	Start, End time.Time // in Zone, to the microsecond, as Postgres keeps them
	Zone       string    // a name such as Europe/Berlin, an offset such as +01:00, or UnknownZone
}

// New checks a period. Without a zone, it takes the offset of end. With no value at all, it returns the zero Period.
func New(start, end time.Time, zone string) (Period, error) {
	if start.IsZero() && end.IsZero() && zone == "" {
		return Period{}, nil
	}
	if start.IsZero() || end.IsZero() {
		return Period{}, invalid("a step's time needs both start and end; give the two, or neither and no time_zone")
	}
	zone = cmp.Or(zone, offsetName(end))
	location, err := load(zone)
	if err != nil {
		return Period{}, invalid("time_zone is %.60q; use a name such as Europe/Berlin or UTC, or an offset such as +05:30", zone)
	}
	p := Period{Start: in(start, location), End: in(end, location), Zone: zone}
	if !p.End.After(p.Start) {
		return Period{}, invalid("end is %s, which is not after start, %s", Format(p.End), Format(p.Start))
	}
	if !p.writable() {
		return Period{}, invalid("start and end must lie in the years 1 to 9999")
	}
	return p, nil
}

// Of returns the period of a window, in the zone of its end. It is zero for one that New would refuse.
func Of(start, end time.Time) Period {
	p, err := New(start, end, end.Location().String())
	if err != nil {
		p, _ = New(start, end, "")
	}
	return p
}

// IsZero reports whether the step is undated.
func (p Period) IsZero() bool { return p.Zone == "" }

// writable reports whether RFC 3339 can spell the period.
func (p Period) writable() bool { return p.Start.Year() >= 1 && p.End.Year() <= 9999 }

// Gap returns the time from the end of the step before to p's start, which is
// negative if they overlap. It is 0 where nothing can be told: if either is
// undated, or an unknown zone could account for the difference.
func (p Period) Gap(before Period) time.Duration {
	gap := p.Start.Sub(before.End)
	if p.IsZero() || before.IsZero() || (p.Zone == UnknownZone) != (before.Zone == UnknownZone) && gap.Abs() <= maxOffset {
		return 0
	}
	return gap
}

// NearlyFollows reports whether p starts within a seventh of a step, such as a day of a week,
// of where the step before ended. Windows that open at their log's first event can do no better.
func (p Period) NearlyFollows(before Period) bool {
	gap := p.Gap(before).Abs()
	return gap == 0 || gap < min(p.End.Sub(p.Start), before.End.Sub(before.Start))/7
}

// CheckFollows refuses a step that does not start where the step before ended.
func (p Period) CheckFollows(before Period, step int) error {
	switch gap := p.Gap(before); {
	case gap > 0:
		return fault.New(fault.Conflict, "time_gap", "step %d starts at %s, but step %d ended at %s; send the time between them first",
			step, Format(p.Start), step-1, Format(before.End))
	case gap < 0:
		return fault.New(fault.Conflict, "time_overlap", "step %d starts at %s, but step %d runs until %s; send the steps in the order of time, taking back any that came too early",
			step, Format(p.Start), step-1, Format(before.End))
	}
	return nil
}

// Format spells a time as the API does.
func Format(t time.Time) string { return t.Format(time.RFC3339Nano) }

func invalid(format string, args ...any) error {
	return fault.New(fault.Invalid, "invalid_period", format, args...)
}
