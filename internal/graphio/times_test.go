package graphio

import (
	"slices"
	"strings"
	"testing"
	"time"
)

// events writes a log whose rows link a~b, b~c and so on, at the given times.
func events(heading string, times ...string) string {
	text := "source,target," + heading + "\n"
	for i, at := range times {
		text += string(rune('a'+i)) + "," + string(rune('b'+i)) + "," + at + "\n"
	}
	return text
}

func TestEventsFallInTheirWindows(t *testing.T) {
	t.Parallel()
	const week, apart = "window=7d", "a~b / b~c"
	checkReadings(t, []reading{
		{name: "a window's end belongs to the next", text: events("t", "1700000000", "1700604799", "1700604800"), options: week, want: "a~b b~c / c~d"},
		{name: "milliseconds", text: events("t", "1700000000000", "1700604800000"), options: week, want: apart},
		{name: "microseconds", text: events("t", "1700000000000000", "1700604800000000"), options: week, want: apart},
		{name: "nanoseconds", text: events("t", "1700000000000000000", "1700604800000000000"), options: week, want: apart},
		{name: "thousands", text: events("t", `"1,700,000,000"`, "1\u00a0700\u00a0604\u00a0800"), options: week, want: apart},
		{name: "exponents", text: events("t", "1.7e+09", "1.7006048e+09"), options: week, want: apart},
		{name: "yyyymmdd", text: events("t", "20260131", "20260207"), options: week, want: apart},
		{name: "yyyymmddhhmmss", text: events("t", "20260131090000", "20260207090000"), options: week, want: apart},
		{name: "serial dates", text: events("date", "46000.5", "46007.5"), options: week, want: apart},
		{name: "years", text: events("year", "2019", "2021"), options: "window=year", want: "a~b / / b~c"},
		{name: "days", text: events("day", "1", "8"), options: week, want: apart},
		{name: "a chosen unit", text: events("t", "0", "168"), options: week + " time_unit=h", want: apart},
		{name: "small numbers", text: events("t", "1", "8"), options: week, want: "a~b b~c", note: "--time-unit"},
		{name: "month first", text: events("date", "3/6/2026", "3/13/2026"), options: week, want: apart},
		{name: "a chosen order", text: events("date", "02/03/2026", "09/03/2026"), options: week + " date_order=dmy", want: apart},
		{name: "dots put the day first", text: events("date", "02.03.2026", "09.03.2026"), options: week, want: apart},
		{name: "wide digits", text: events("date", "２０２６-03-02", "3/13/2026 9:00\u202fAM"), options: week, want: apart},
		{name: "a clock column", text: "date,time,from,to\n2026-03-02,09:00,a,b\n2026-03-02,10:00,b,c\n", options: "window=1h", want: apart},
		{name: "a clock after a space", text: "a b 2026-03-02 9:00:00 AM\nb c 2026-03-02 10:00:00 AM\n", options: "window=1h", want: apart},
		{name: "a date and a clock under two headings", text: "date time from to\n2026-03-02 09:00 a b\n2026-03-02 10:00 b c\n", options: "window=1h", want: apart},
		{name: "a date first", text: "2026-03-02 09:00 a b\n2026-03-02 10:00 b c\n", options: "window=1h", want: apart},
		{name: "a date in a column of any name", text: "from,to,x\na,b,2026-03-02\nb,c,2026-03-09\n", options: week, want: apart},
		{name: "clocks going forward", text: events("date", "2026-03-02", "2026-03-09"), options: week + " time_zone=America/New_York", want: apart},
		{name: "a day without midnight", text: events("date", "2018-11-03 23:30", "2018-11-04"), options: "window=day time_zone=America/Sao_Paulo", want: apart},
		{name: "weeks open on Monday", text: events("date", "2026-03-08", "2026-03-09"), options: "window=week", want: apart, note: "partly covered"},
		{name: "months in a zone", text: events("date", "2026-01-31T22:00Z", "2026-01-31T23:30Z"), options: "window=month time_zone=Europe/Berlin", want: apart},
		{name: "a zone that the option explains", text: events("date", "2026-03-02 09:00 IST", "2026-03-02T04:30Z"), options: "window=1h time_zone=Asia/Kolkata", want: apart},
		{name: "cumulative", text: events("t", "0", "20"), options: "window=10s cumulative", want: "a~b / a~b / a~b b~c"},
		{name: "held back", text: events("t", "0", "15"), options: "window=10s hold_back", want: "a~b", note: "held back"},
		{name: "a whole last week", text: events("date", "2026-03-02", "2026-03-15"), options: week + " hold_back", want: apart},
		{name: "a start", text: events("t", "0", "1772409600", "1773014400"), options: week + " start=2026-03-02", want: "b~c / c~d", note: "1 row before"},
		{name: "a real gap", text: events("t", "0", "200"), options: "window=1s keep_gaps", want: "a~b " + strings.Repeat("/ ", 200) + "b~c"},
		{name: "a stray 1970", text: events("t", "1700000000", "0", "1700604800"), options: week, refusal: says("line 3", "1970-01-01", "--start 2023-11-09", "--keep-gaps")},
		{name: "a stray future", text: events("date", "2026-03-02", "2026-03-09", "2062-03-02"), options: week, refusal: says("line 4", "--keep-gaps")},
		{name: "too many windows", text: events("t", "1600000000", "1700000000"), options: "window=1s", refusal: says("100000", "--window")},
		{name: "both orders", text: events("date", "13/03/2026", "03/14/2026"), options: week, refusal: says("line 3", "one way")},
		{name: "against the chosen order", text: events("date", "13/03/2026"), options: week + " date_order=mdy", refusal: says("line 2", "--date-order")},
		{name: "no such day", text: events("date", "2026-02-30"), options: week, refusal: says("line 2", "no such date")},
		{name: "no time", text: events("date", "2026-02-03", ""), options: week, refusal: says("line 3", "no time")},
		{name: "not a time", text: events("t", "5", "NaN"), options: week, refusal: says("line 3", `"NaN"`)},
		{name: "an unknown zone", text: events("date", "2026-03-02 09:00 IST"), options: week, refusal: says("--time-zone")},
		{name: "serial dates or seconds", text: events("t", "46000", "46007"), options: week, refusal: says("--time-unit excel", "--time-unit s")},
		{name: "no calendar", text: events("t", "0", "9000000"), options: "window=month", refusal: says("no calendar")},
		{name: "nothing complete", text: events("t", "0"), options: week + " hold_back", refusal: says("--hold-back")},
		{name: "a window without a unit", text: events("t", "0"), options: "window=7", refusal: says("--window", "7d")},
		{name: "minutes or months", text: events("t", "0"), options: "window=1M", refusal: says("--window", "month")},
	})
}

func TestYearsAndUnitsAreNotGuessedWrong(t *testing.T) {
	t.Parallel()
	checkReadings(t, []reading{
		{name: "year first", text: "a,b,26-03-17\nb,c,26-03-18\n", options: "window=1d", refusal: says("line 1", "--date-order ymd", "--date-order dmy")},
		{name: "year first with dots", text: "a,b,26.03.17\nb,c,26.03.18\n", options: "window=1d", refusal: says("--date-order ymd")},
		{name: "year first as told", text: "a,b,26-03-17\nb,c,26-03-18\n", options: "window=1d date_order=ymd", want: "a~b / b~c"},
		{name: "year last", text: "a,b,17-03-26\nb,c,18-03-26\n", options: "window=1d", want: "a~b / b~c"},
		{name: "milliseconds by heading", text: "from,to,time_ms\na,b,0\nb,c,1500\n", options: "window=1s", want: "a~b / b~c"},
		{name: "hours by heading", text: "from,to,Time (hours)\na,b,0\nb,c,30\n", options: "window=1d", want: "a~b / b~c"},
	})
}

func TestStepsAreLabelledAndTheLastIsFlagged(t *testing.T) {
	t.Parallel()
	for query, want := range map[string][]string{
		"window=7d":                       {"2025-12-30T09:00:00Z", "2026-01-06T09:00:00Z"},
		"window=7d time_zone=+05:30":      {"2025-12-30T09:00:00+05:30", "2026-01-06T09:00:00+05:30"},
		"window=week":                     {"2026-W01", "2026-W02"},
		"window=month":                    {"2025-12", "2026-01"},
		"window=year time_zone=Asia/Baku": {"2025", "2026"},
	} {
		series, err := readText(t, events("date", "2025-12-30 09:00", "2026-01-07 10:00"), query)
		if err != nil {
			t.Fatal(err)
		}
		if got := labels(series); !slices.Equal(got, want) {
			t.Errorf("%s: labels %q, want %q", query, got, want)
		}
		if steps := slices.Collect(series.All()); steps[0].CutShort || !steps[1].CutShort {
			t.Errorf("%s: only the last step should be cut short", query)
		}
	}
}

func TestDatedStepsCarryTheirStartAndEnd(t *testing.T) {
	t.Parallel()
	series, err := readText(t, events("date", "2026-03-25", "2026-04-02"), "window=month time_zone=Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for step := range series.All() {
		got = append(got, step.Start.Format(time.RFC3339), step.End.Format(time.RFC3339))
	}
	want := []string{"2026-03-01T00:00:00+01:00", "2026-04-01T00:00:00+02:00", "2026-04-01T00:00:00+02:00", "2026-05-01T00:00:00+02:00"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	series, err = readText(t, events("t", "0", "15"), "window=10s")
	if err != nil {
		t.Fatal(err)
	}
	if first := slices.Collect(series.All())[0]; !first.Start.IsZero() || !first.End.IsZero() {
		t.Errorf("times without a calendar gave %v to %v", first.Start, first.End)
	}
}
