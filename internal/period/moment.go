package period

import (
	"errors"
	"strconv"
	"time"
)

// Moment is a point in a network's past, as a step or as a date. The zero value is the present.
type Moment struct {
	Step int    // counted back from the newest if it is negative
	Date string // as time.DateOnly; the day begins at midnight on the network's own clock
}

// MomentForms says how a Moment may be written.
const MomentForms = "a step such as 12, a number of steps back such as -1, or a date such as 2026-03-16"

// UnmarshalText reads one of the MomentForms.
func (m *Moment) UnmarshalText(text []byte) error {
	if _, err := time.Parse(time.DateOnly, string(text)); err == nil {
		*m = Moment{Date: string(text)}
		return nil
	}
	step, err := strconv.ParseInt(string(text), 10, 32)
	if err != nil || step == 0 {
		return errors.New("give " + MomentForms)
	}
	*m = Moment{Step: int(step)}
	return nil
}

// String is the reverse of UnmarshalText. It is empty for the present.
func (m Moment) String() string {
	if m.Step == 0 {
		return m.Date
	}
	return strconv.Itoa(m.Step)
}

// OverBy reports whether a dated period had ended when a day began.
func (p Period) OverBy(date string) bool {
	return !p.IsZero() && p.End.Format(time.DateTime) <= date+" 00:00:00"
}

// Touches reports whether a dated period holds some of a day.
func (p Period) Touches(date string) bool {
	return !p.IsZero() && !p.OverBy(date) && p.Start.Format(time.DateOnly) <= date
}
