package period

import (
	"testing"
	"time"
)

func TestAPeriodIsNamedInWords(t *testing.T) {
	for _, c := range [][4]string{
		{"2026-07-06T00:00:00Z", "2026-07-13T00:00:00Z", "week", "the week of 6 July 2026"},
		{"2026-03-23T00:00:00+01:00", "2026-03-30T00:00:00+02:00", "week", "the week of 23 March 2026"},
		{"2026-07-06T00:00:00-05:00", "2026-07-07T00:00:00-05:00", "day", "6 July 2026"},
		{"2026-02-01T00:00:00Z", "2026-03-01T00:00:00Z", "month", "February 2026"},
		{"2026-04-01T00:00:00Z", "2026-07-01T00:00:00Z", "quarter", "1 April 2026 to 30 June 2026"},
		{"1999-01-01T00:00:00Z", "2000-01-01T00:00:00Z", "year", "1999"},
		{"2026-07-06T00:00:00Z", "2026-07-20T00:00:00Z", "step", "6 July 2026 to 19 July 2026"},
		{"2026-07-06T09:00:00Z", "2026-07-06T10:00:00Z", "hour", "6 July 2026 09:00 to 6 July 2026 10:00"},
		{"2026-07-06T09:00:00Z", "2026-07-06T09:00:20Z", "step", "6 July 2026 09:00:00 to 6 July 2026 09:00:20"},
	} {
		start, _ := time.Parse(time.RFC3339, c[0])
		end, _ := time.Parse(time.RFC3339, c[1])
		if p := Between(start, end); p.Unit() != c[2] || p.Words() != c[3] {
			t.Errorf("%s to %s is the %s %q, want the %s %q", c[0], c[1], p.Unit(), p.Words(), c[2], c[3])
		}
	}
	if p := Between(time.Time{}, time.Time{}); p.Unit() != "step" || p.Words() != "" {
		t.Errorf("an undated step is the %s %q", p.Unit(), p.Words())
	}
}
