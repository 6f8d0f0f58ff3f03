package dates

import (
	"strconv"
	"time"
)

// Timeline is a time column, settled.
type Timeline struct {
	Micros    []int64  // since 1970, or since an unknown zero if Relative
	Format    string   // in words
	unit      timeUnit // of numbers
	Relative  bool
	wholeDays bool // the values are dates with no time of day
}

// Show writes a time as labels and messages have it.
func (w Timeline) Show(micros int64, zone *time.Location) string {
	if w.Relative {
		return strconv.FormatFloat(float64(micros)/w.unit.micros, 'f', -1, 64) + w.unit.symbol
	}
	t := time.UnixMicro(micros).In(zone)
	if hour, minute, second := t.Clock(); hour+minute+second+t.Nanosecond() == 0 {
		return t.Format(time.DateOnly)
	}
	return t.Format(time.RFC3339Nano)
}

// Reaches reports whether a log whose last time is last covers all the time up to end.
func (w Timeline) Reaches(last, end int64, zone *time.Location) bool {
	return w.wholeDays && time.UnixMicro(last).In(zone).AddDate(0, 0, 1).UnixMicro() >= end
}
