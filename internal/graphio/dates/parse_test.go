package dates

import (
	"bytes"
	"flag"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line may choose another
	m.Run()
}

func TestDatesAreReadInTheirUsualSpellings(t *testing.T) {
	t.Parallel()
	for want, spellings := range map[string][]string{
		"2026-03-17T00:00:00Z": {
			"2026-03-17", "2026/3/17", "2026.03.17", "17.03.2026", "17/03/26", "17-3-2026", "17 Mar 2026", "17-MAR-26", "March 17, 2026", "Tuesday, 17th March 2026",
			"17. März 2026", "17 de marzo de 2026", "2026年3月17日", "2026년 3월 17일", "2026-W12-2", "2026-03-16T24:00", "17/03/2026 12:00 AM",
		},
		"2026-03-17T14:30:00Z": {
			"2026-03-17T14:30:00Z", "2026-03-17t14:30:00z", "2026-03-17 14:30", "20260317T143000Z", "2026-03-17T20:00:00+05:30", "2026-03-17 09:30:00-0500", "2026-03-17 15:30:00+01",
			"2026-03-17 14:30:00 UTC", "2026-03-17 14:30:00 +0000 UTC", "17/03/2026 2:30 PM", "17/03/2026 2:30:00 p.m.", "17.03.2026, 14.30", "Tue, 17 Mar 2026 07:30:00 -0700 (PDT)",
			"Tue Mar 17 14:30:00 2026", "Tue Mar 17 14:30:00 +0000 2026", "Tue Mar 17 10:30:00 EDT 2026", "[17/Mar/2026:14:30:00 +0000]", "2026-03-17T15:30+01:00[Europe/Paris]",
			"Tue Mar 17 2026 15:30:00 GMT+0100 (Central European Time)", "March 17, 2026 at 2:30 PM",
		},
		"2026-03-17T14:30:00.25Z": {"2026-03-17T14:30:00.250Z", "2026-03-17 14:30:00,25", "2026-03-17T14:30:00.2500000000001"},
		"2026-03-01T00:00:00Z":    {"2026-03", "March 2026"},
	} {
		for _, text := range spellings {
			d, ok := Parse([]byte(text))
			if got := time.UnixMicro(d.micros(dayFirst, time.UTC)).UTC().Format(time.RFC3339Nano); !ok || got != want {
				t.Errorf("%q: got %s (%v), want %s", text, got, ok, want)
			}
		}
	}
	for _, text := range []string{"10.0.0.1", "192.168.1.20", "1.2.10", "555-123-4567", "12:30:45", "April Jones", "May 12", "2026-03-17T25:00", "2026-03-17 x", "1 234 567", "10 20 30"} {
		if _, ok := Parse([]byte(text)); ok {
			t.Errorf("%q passes for a date", text)
		}
	}
}

func TestAnyInstantSurvivesBeingWritten(t *testing.T) {
	t.Parallel()
	layouts := []string{time.RFC3339Nano, time.RFC1123Z, time.RubyDate, "2006-01-02 15:04:05 -07:00", "02/01/2006 3:04:05 PM -0700", "20060102T150405Z0700"}
	rapid.Check(t, func(t *rapid.T) {
		zone := time.FixedZone("", 900*rapid.IntRange(-48, 56).Draw(t, "quarter hours"))
		instant := time.Unix(rapid.Int64Range(-2e9, 4e9).Draw(t, "seconds"), 0).In(zone)
		text := instant.Format(rapid.SampledFrom(layouts).Draw(t, "layout"))
		if d, ok := Parse([]byte(text)); !ok || d.micros(dayFirst, time.UTC) != instant.UnixMicro() {
			t.Fatalf("%q read as %+v", text, d)
		}
	})
}

// FuzzParseDate holds the parser to the standard library wherever that reads the text.
func FuzzParseDate(f *testing.F) {
	for _, text := range []string{"2026-03-17T14:30:00.25+05:30", "Tue, 17 Mar 2026 07:30:00 -0700 (PDT)", "17/03/26 2:30 p.m.", "2026-W12"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		d, ok := Parse([]byte(text))
		if want, err := time.Parse(time.RFC3339, text); ok && err == nil && d.micros(dayFirst, time.UTC) != want.UnixMicro() {
			t.Errorf("%q read as %+v", text, d)
		}
	})
}

func FuzzParseSet(f *testing.F) {
	for _, text := range []string{"<[2019.0, 2021.0]>", "<[1, 2); (3, Infinity]>", "<empty>", "<[>"} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, cell []byte) {
		groups, _ := ParseSet(cell)
		for _, g := range groups {
			for _, value := range g.Times {
				if len(value) == 0 || !bytes.Contains(cell, value) {
					t.Errorf("%q gave %q, which it does not hold", cell, value)
				}
				IsOpenEnd(cell, value)
				ParseClock(value)
			}
		}
	})
}
