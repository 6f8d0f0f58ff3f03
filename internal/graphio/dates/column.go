package dates

import (
	"bytes"
	"math"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
)

// Values of Options.DateOrder.
const (
	dayFirst   = "dmy"
	monthFirst = "mdy"
	yearFirst  = "ymd"
)

// impossible stands for a date that does not exist in some order, such as 03/13 with the day first.
const impossible = math.MinInt64

// Column collects a time column. What its values mean is settled at the end,
// since the last row may be the one that tells the unit or the order of day and month.
type Column struct {
	Heading  string // may name the unit of numbers
	calendar *Calendar

	numbers []float64
	dates   []int64 // Unix microseconds, day first where the order is open
	swapped []int64 // the same, month first; nil until the two differ

	// yearFirst spans the dates as they read with the year first, as in 26-03-17, unless one does not.
	yearFirst    struct{ from, to int64 }
	notYearFirst bool

	previous   []byte // the last value, which sorted logs repeat
	example    string // the first value that reads two ways
	exampleAt  int
	firstDate  string
	resolution Resolution // the finest of the dates
	ofDay      bool       // the numbers are times of day, in seconds
	unknown    int        // values that came before the first one with a time
}

// Len returns the number of values, which is 0 until one has had a time.
func (t *Column) Len() int { return len(t.numbers) + len(t.dates) }

// Add takes the next value.
func (t *Column) Add(value []byte) error {
	err := t.add(value)
	for ; t.unknown > 0 && err == nil; t.unknown-- {
		t.Repeat()
	}
	return err
}

// Repeat takes the last value again, or else the next. It also holds the place
// of a value without a time, since that changes nothing in how the column is read.
func (t *Column) Repeat() {
	switch {
	case len(t.numbers) > 0:
		t.numbers = append(t.numbers, t.numbers[len(t.numbers)-1])
	case len(t.dates) == 0:
		t.unknown++
	default:
		t.dates = append(t.dates, t.dates[len(t.dates)-1])
		if t.swapped != nil {
			t.swapped = append(t.swapped, t.swapped[len(t.swapped)-1])
		}
	}
}

func (t *Column) add(value []byte) error {
	if len(t.dates) > 0 && bytes.Equal(value, t.previous) {
		t.Repeat()
		return nil
	}
	if slices.ContainsFunc(value, func(b byte) bool { return b >= 0x80 }) {
		value = norm.NFKC.Bytes([]byte(celltext.Tidy(celltext.AsUTF8(string(value))))) // wide digits, narrow spaces
	}
	if x, ok := celltext.Number(value); ok && len(t.dates) == 0 && !t.ofDay {
		t.numbers = append(t.numbers, x)
		return nil
	}
	if t.ofDay || t.Len() == 0 {
		if x, ok := ParseClock(value); ok {
			t.numbers, t.ofDay = append(t.numbers, x), true
			return nil
		}
	}
	d, ok := Parse(value)
	if !ok || len(t.numbers) > 0 {
		return fault.New(fault.Malformed, "invalid_time", "%.60q is not a time like those before it; write all times as Unix times, or all as dates such as 2026-03-17T09:30:00Z", value)
	}
	t.previous = append(t.previous[:0], value...)
	return t.addDate(d, value)
}

func (t *Column) addDate(d Date, value []byte) error {
	r := t.calendar
	first, second := d.micros(dayFirst, r.Zone), d.micros(monthFirst, r.Zone)
	if r.options.DateOrder != "" {
		first = d.micros(r.options.DateOrder, r.Zone)
		second = first
	} else if d.dotted && first != impossible {
		second = first
	}
	switch {
	case first != impossible || second != impossible:
	case d.zoneName != "":
		return fault.New(fault.Invalid, "invalid_time", "the zone of %.60q is not known, or has several meanings; name its place with %s", value, r.options.Name("time_zone"))
	case d.open:
		return fault.New(fault.Malformed, "invalid_time", "there is no such date as %.60q; correct it, or check %s", value, r.options.Name("date_order"))
	default:
		return fault.New(fault.Malformed, "invalid_time", "there is no such date as %.60q; correct it", value)
	}
	t.tryYearFirst(d)
	if first != second && t.swapped == nil {
		t.swapped = append(make([]int64, 0, len(t.dates)+1), t.dates...)
		t.example, t.exampleAt = string(value), len(t.dates)
	}
	t.dates = append(t.dates, first)
	if t.swapped != nil {
		t.swapped = append(t.swapped, second)
	}
	t.resolution = min(t.resolution, d.resolution)
	if d.HasClock {
		t.resolution = Instant
	}
	if t.firstDate == "" {
		t.firstDate = string(value)
	}
	return nil
}

func (t *Column) tryYearFirst(d Date) {
	if t.notYearFirst {
		return
	}
	micros := d.micros(yearFirst, t.calendar.Zone)
	if len(t.dates) == 0 {
		t.yearFirst.from, t.yearFirst.to = micros, micros
	}
	t.yearFirst.from, t.yearFirst.to = min(t.yearFirst.from, micros), max(t.yearFirst.to, micros)
	t.notYearFirst = !d.open || micros == impossible || t.calendar.options.DateOrder != ""
}
