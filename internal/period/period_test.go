package period

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/fault"
)

// series returns the periods between some times, in a zone.
func series(t *testing.T, zone, bounds string) []Period {
	t.Helper()
	var periods []Period
	var start time.Time
	for i, text := range strings.Fields(bounds) {
		if len(text) == len(time.DateOnly) {
			text += "T00:00:00Z"
		}
		end, err := time.Parse(time.RFC3339, text)
		if err != nil {
			t.Fatal(err)
		}
		if i > 0 {
			p, err := New(start, end, zone)
			if err != nil {
				t.Fatal(err)
			}
			periods = append(periods, p)
		}
		start = end
	}
	return periods
}

func show(p Period) string {
	if p.IsZero() {
		return "-"
	}
	return strings.ReplaceAll(Format(p.Start)+"/"+Format(p.End), "T00:00:00Z", "")
}

func TestRegularWindowsAreForetold(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ name, zone, bounds, second string }{
		{"one week", "", "2026-03-02 2026-03-09", "2026-03-16/2026-03-23"},
		{"months", "", "2026-01-01 2026-02-01 2026-03-01", "2026-04-01/2026-05-01"},
		{"28 days that end on a first", "", "2026-01-04 2026-02-01 2026-03-01", "2026-03-29/2026-04-26"},
		{"months from the 15th", "", "2026-01-15 2026-02-15 2026-03-15", "2026-04-15/2026-05-15"},
		{"30 days", "", "2026-04-15 2026-05-15", "2026-06-14/2026-07-14"},
		{"quarters", "", "2025-10-01 2026-01-01", "2026-04-01/2026-07-01"},
		{"years", "", "2022-01-01 2023-01-01", "2024-01-01/2025-01-01"},
		{"hours", "", "2026-03-02T20:00:00Z 2026-03-02T22:00:00Z", "2026-03-03/2026-03-03T02:00:00Z"},
		{"25 hours", "Europe/London", "2026-01-01 2026-01-02T01:00:00Z", "2026-01-03T02:00:00Z/2026-01-04T03:00:00Z"},
		{"clocks that will change", "Europe/Berlin", "2026-03-09T00:00:00+01:00 2026-03-16T00:00:00+01:00", "2026-03-23T00:00:00+01:00/2026-03-30T00:00:00+02:00"},
		{"clocks that changed", "", "2026-10-01T00:00:00+02:00 2026-11-01T00:00:00+01:00", "2026-12-01T00:00:00+01:00/2027-01-01T00:00:00+01:00"},
		{"unequal", "", "2026-03-02 2026-03-09 2026-03-12", "-"},
		{"past the year 9999", "", "9998-01-01 9999-01-01", "-"},
	} {
		if got := show(NewSchedule(series(t, c.zone, c.bounds)).Ahead(2)); got != c.second {
			t.Errorf("%s: the second step ahead is %s, want %s", c.name, got, c.second)
		}
	}
	days := series(t, "", "2026-03-02 2026-03-03 2026-03-04 2026-03-05")
	for name, recent := range map[string][]Period{"no steps": nil, "a gap": {days[0], days[2]}, "an undated newest step": {days[0], {}}} {
		if p := NewSchedule(recent).Ahead(1); !p.IsZero() {
			t.Errorf("%s: foretold %s", name, show(p))
		}
	}
}

func TestAStepMustFollowTheOneBefore(t *testing.T) {
	t.Parallel()
	weeks := series(t, "", "2026-03-02 2026-03-09 2026-03-16 2026-03-23")
	berlin := series(t, "Europe/Berlin", "2026-03-09T00:00:00+01:00 2026-03-16T00:00:00+01:00")[0]
	labelled := FromLabels([]string{"2026-W10"})[0]
	for _, c := range []struct {
		before, next Period
		code         string
		nearly       bool
	}{
		{weeks[0], weeks[1], "", true},
		{Period{}, weeks[1], "", true},
		{weeks[0], Period{}, "", true},
		{labelled, berlin, "", true},
		{weeks[0], berlin, "time_overlap", true},
		{weeks[0], weeks[2], "time_gap", false},
		{labelled, weeks[2], "time_gap", false},
		{weeks[1], weeks[1], "time_overlap", false},
	} {
		var code string
		if refusal, ok := errors.AsType[*fault.Error](c.next.CheckFollows(c.before, 2)); ok {
			code = refusal.Code
		}
		if nearly := c.next.NearlyFollows(c.before); code != c.code || nearly != c.nearly {
			t.Errorf("%s after %s: got %q and nearly %v", show(c.next), show(c.before), code, nearly)
		}
	}
}

func TestBadPeriodsAreRefused(t *testing.T) {
	t.Parallel()
	now := time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC)
	for _, p := range []Period{
		{Start: now}, {End: now}, {Zone: "UTC"}, {now, now, ""}, {now, now.Add(time.Nanosecond), ""}, {now, now.AddDate(9000, 0, 0), ""},
		{now, now.Add(time.Hour), "Mars/Olympus"}, {now, now.Add(time.Hour), "Local"}, {now, now.Add(time.Hour), "./UTC"}, {now, now.Add(time.Hour), "+24:00"},
	} {
		if _, err := New(p.Start, p.End, p.Zone); err == nil {
			t.Errorf("%v was accepted", p)
		}
	}
}

func TestLabelsTellPeriods(t *testing.T) {
	t.Parallel()
	for labels, want := range map[string]string{
		"2026-W01 2026-W53 2025-W53":                             "2025-12-29/2026-01-05 2026-12-28/2027-01-04 -",
		"2026-01 2026-W10 1999":                                  "2026-01-01/2026-02-01 2026-03-02/2026-03-09 1999-01-01/2000-01-01",
		"1 1000 week3 10s":                                       "- - - -",
		"2026-03-02":                                             "-",
		"2026-03-02 2026-03-09":                                  "2026-03-02/2026-03-09 2026-03-09/2026-03-16",
		"2026-03-02 2026-03-09 2026-03-11 2026-03-20":            "- - - -",
		"2026-03-01 2026-03-02 2026-03-03 2026-03-07 2026-03-08": "2026-03-01/2026-03-02 2026-03-02/2026-03-03 2026-03-03/2026-03-04 - -",
		"2026-03-02T12:00:00+01:00 2026-03-03":                   "2026-03-02T12:00:00+01:00/2026-03-03T00:00:00+01:00 2026-03-03T00:00:00+01:00/2026-03-03T12:00:00+01:00",
	} {
		var got []string
		for _, p := range FromLabels(strings.Fields(labels)) {
			got = append(got, show(p))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %s, want %s", labels, got, want)
		}
	}
}
