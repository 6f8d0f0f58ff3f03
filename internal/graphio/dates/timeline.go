package dates

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
)

// Timeline is a time column, settled.
type Timeline struct {
	Micros     []int64    // since 1970, or since an unknown zero if Relative
	Format     string     // in words
	Relative   bool       // the times have no calendar
	Corrected  bool       // the numbers are read otherwise than under Options.Legacy
	Resolution Resolution // as written, or longer if every date opens such a period

	calendar *Calendar
	unit     timeUnit   // of numbers
	declared Resolution // as written
	ofDay    bool       // the zero is a midnight
}

// Time returns a time in the calendar's zone. It is zero if the timeline is relative.
func (w Timeline) Time(micros int64) time.Time {
	if w.Relative {
		return time.Time{}
	}
	return time.UnixMicro(micros).In(w.calendar.Zone)
}

// Show writes a time as labels and messages have it.
func (w Timeline) Show(micros int64) string {
	if w.ofDay {
		t := time.UnixMicro(micros).UTC()
		if t.YearDay() > 1 {
			return fmt.Sprintf("%s+%dd", t.Format("15:04:05.999999"), t.YearDay()-1)
		}
		return t.Format("15:04:05.999999")
	}
	if w.Relative {
		return strconv.FormatFloat(float64(micros)/w.unit.micros, 'f', -1, 64) + w.unit.symbol
	}
	t := w.Time(micros)
	if hour, minute, second := t.Clock(); hour+minute+second+t.Nanosecond() == 0 {
		return t.Format(time.DateOnly)
	}
	return t.Format(time.RFC3339Nano)
}

// Label names the window that opens at start.
func (w Timeline) Label(start int64) string {
	switch t, calendar := w.Time(start), w.calendar.Window.calendar; {
	case w.Relative:
	case calendar == "week":
		year, week := t.ISOWeek()
		return fmt.Sprintf("%d-W%02d", year, week)
	case calendar == "month":
		return t.Format("2006-01")
	case calendar == "quarter":
		return fmt.Sprintf("%d-Q%d", t.Year(), (t.Month()+2)/3)
	case calendar == "year":
		return t.Format("2006")
	}
	return w.Show(start)
}

// Bounds returns the start of every window from the one that holds first to the one that
// holds last, and then the end of that one. It fails if there are more than most windows.
// Windows over times of day count from midnight, unless the options give a start.
func (w Timeline) Bounds(first, last int64, most int) (bounds []int64, ok bool) {
	window := w.calendar.Window
	if w.ofDay && w.calendar.options.Start == "" {
		window = Window{fixed: cmp.Or(window.fixed, 24*time.Hour)}
		first -= first % window.fixed.Microseconds()
	}
	return window.bounds(time.UnixMicro(first).In(w.calendar.Zone), last, most)
}

// LastMicro returns the last microsecond of the day, month or year that a time stands for as written.
func (w Timeline) LastMicro(micros int64) int64 {
	_, end := w.declared.bounds(micros, w.calendar.Zone)
	return end - 1
}

// PeriodEnd returns the end of the period that a time stands for.
func (w Timeline) PeriodEnd(micros int64) int64 {
	_, end := w.Resolution.bounds(micros, w.calendar.Zone)
	return end
}

// Covers reports whether a log whose last time is last covers all of the last of the windows.
// It does if the period that last stands for reaches the window's end, or if the log
// dates whole windows by their first day, as a census of every fifth year does.
func (w Timeline) Covers(last int64, bounds []int64) bool {
	if w.Resolution == Instant {
		return false
	}
	if w.PeriodEnd(last) >= bounds[len(bounds)-1] {
		return true
	}
	windows := len(bounds) - 1
	if w.calendar.options.Legacy || windows < fewestPeriods && (windows < 2 || w.calendar.Window.months == 0) {
		return false
	}
	return !slices.ContainsFunc(w.Micros, func(t int64) bool {
		_, opens := slices.BinarySearch(bounds, t)
		return !opens && t > bounds[0]
	})
}

// Start reads Options.Start: a date, or a value like those of the log.
func (w Timeline) Start() (int64, error) {
	o, zone, micros := w.calendar.options, w.calendar.Zone, int64(impossible)
	if x, ok := ParseClock([]byte(o.Start)); ok && w.ofDay {
		micros = w.unit.convert(x, zone)
	} else if x, ok := celltext.Number([]byte(strings.TrimSuffix(o.Start, w.unit.symbol))); ok && w.unit.name != "" {
		micros = w.unit.convert(x, zone)
	} else if d, ok := Parse([]byte(o.Start)); ok && !d.open {
		micros = d.micros(yearFirst, zone)
	} else if year, err := time.ParseInLocation("2006", o.Start, zone); err == nil {
		micros = year.UnixMicro()
	}
	if micros == impossible {
		return 0, o.Invalid("start", o.Start, "a time such as 2026-03-02 or 2026-03-02T09:30:00Z, or a number like those of the time column")
	}
	return micros, nil
}
