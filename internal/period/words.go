package period

import (
	"fmt"
	"time"
)

// Between returns the period of two times as the API spells them, each on its own clock, so
// that a week in which the clocks changed still starts on its own date. It is for naming only.
func Between(start, end time.Time) Period {
	if start.IsZero() || !end.After(start) {
		return Period{}
	}
	return Period{Start: start, End: end, Zone: offsetName(end)}
}

// Unit returns what one such period is called: hour, day, week, month, quarter or year, and otherwise step.
func (p Period) Unit() string {
	if p.IsZero() {
		return "step"
	}
	switch l, _ := lengthOf([]Period{p}); {
	case l.fixed.Hours() == 1:
		return "hour"
	case l.days == 1 || l.fixed.Hours() == 24:
		return "day"
	case l.days == 7 || l.fixed.Hours() == 7*24:
		return "week"
	case l.months == 1:
		return "month"
	case l.months == 3:
		return "quarter"
	case l.months == 12:
		return "year"
	}
	return "step"
}

// Words names a period within a sentence, as in "the week of 6 July 2026". It is empty for an undated step.
func (p Period) Words() string {
	const date, dateAndTime = "2 January 2006", "2 January 2006 15:04"
	hour, minute, second := p.Start.Clock()
	fromMidnight, unit := hour+minute+second == 0, p.Unit()
	switch {
	case p.IsZero():
		return ""
	case unit == "week":
		return "the week of " + p.Start.Format(date)
	case unit == "day" && fromMidnight:
		return p.Start.Format(date)
	case unit == "month" && p.Start.Day() == 1:
		return p.Start.Format("January 2006")
	case unit == "year" && p.Start.YearDay() == 1:
		return p.Start.Format("2006")
	}
	if l, _ := lengthOf([]Period{p}); fromMidnight && l.fixed == 0 {
		return fmt.Sprintf("%s to %s", p.Start.Format(date), p.End.AddDate(0, 0, -1).Format(date))
	}
	layout := dateAndTime
	if second != 0 || p.End.Second() != 0 {
		layout += ":05"
	}
	return fmt.Sprintf("%s to %s", p.Start.Format(layout), p.End.Format(layout))
}
