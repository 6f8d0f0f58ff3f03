package celltext

import "time"

// AppendWallTime appends a time that has no zone, as a typed format holds it. Midnight is written
// as a date alone, because pandas and Excel keep dates as times.
func AppendWallTime(cell []byte, t time.Time) []byte {
	if hour, minute, second := t.Clock(); hour+minute+second+t.Nanosecond() == 0 {
		return t.AppendFormat(cell, time.DateOnly)
	}
	return t.AppendFormat(cell, "2006-01-02T15:04:05.999999999")
}
