package dates

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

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

	previous  []byte // the last value, which sorted logs repeat
	example   string // the first value that reads two ways
	exampleAt int
	firstDate string
	clocks    bool
}

// Add takes the next value.
func (t *Column) Add(value []byte) error {
	if len(t.dates) > 0 && bytes.Equal(value, t.previous) {
		t.dates = append(t.dates, t.dates[len(t.dates)-1])
		if t.swapped != nil {
			t.swapped = append(t.swapped, t.swapped[len(t.swapped)-1])
		}
		return nil
	}
	if slices.ContainsFunc(value, func(b byte) bool { return b >= 0x80 }) {
		value = norm.NFKC.Bytes([]byte(celltext.Tidy(celltext.AsUTF8(string(value))))) // wide digits, narrow spaces
	}
	if x, ok := celltext.Number(value); ok && len(t.dates) == 0 {
		t.numbers = append(t.numbers, x)
		return nil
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
		return fault.New(fault.Invalid, "invalid_time", "the zone of %.60q is not known, or has several meanings; give the %s that uses it", value, r.options.Name("time_zone"))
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
	t.clocks = t.clocks || d.HasClock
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

// checkYearLast refuses dates that lie closer together with the year first than in the order taken.
// Nearly any date with a year of two digits exists both ways, but days taken for years spread over decades.
func (t *Column) checkYearLast(taken []int64, order string) error {
	if t.notYearFirst || t.yearFirst.to-t.yearFirst.from >= slices.Max(taken)-slices.Min(taken) {
		return nil
	}
	return fault.New(fault.Invalid, "ambiguous_dates", "%q may have its year first or last; give %s or %s",
		t.firstDate, t.calendar.options.With("date_order", yearFirst), t.calendar.options.With("date_order", order))
}

// Settle decides what the values mean. at puts a row's place in front of an error.
func (t *Column) Settle(at func(row int, err error) error) (Timeline, error) {
	if len(t.numbers) > 0 {
		return t.settleNumbers(at)
	}
	r, order := t.calendar, dayFirst
	when := Timeline{Micros: t.dates, Format: "dates such as " + strconv.Quote(t.firstDate), wholeDays: !t.clocks}
	notDayFirst, notMonthFirst := slices.Index(t.dates, impossible), slices.Index(t.swapped, impossible)
	switch {
	case t.swapped == nil && r.options.DateOrder != "":
		when.Format += ", in the order " + r.options.DateOrder
	case t.swapped == nil:
	case notDayFirst >= 0 && notMonthFirst >= 0:
		return Timeline{}, at(max(notDayFirst, notMonthFirst), fault.New(fault.Invalid, "invalid_time", "some dates have the day first and others the month; write them all one way"))
	case notMonthFirst >= 0:
		when.Format += ", day first"
	case notDayFirst >= 0:
		when.Micros, when.Format, order = t.swapped, when.Format+", month first", monthFirst
	default:
		const words = "2 January 2006"
		return Timeline{}, at(t.exampleAt, fault.New(fault.Invalid, "ambiguous_dates", "%q may be %s (day first) or %s (month first), and no other date settles it; give %s or %s", t.example,
			time.UnixMicro(t.dates[t.exampleAt]).In(r.Zone).Format(words), time.UnixMicro(t.swapped[t.exampleAt]).In(r.Zone).Format(words),
			r.options.With("date_order", dayFirst), r.options.With("date_order", monthFirst)))
	}
	if err := t.checkYearLast(when.Micros, order); err != nil {
		return Timeline{}, at(0, err)
	}
	return when, nil
}

// ParseStart reads Options.Start: a date, or a number in the unit of the log's.
func (t *Column) ParseStart(when Timeline) (int64, error) {
	r, micros := t.calendar, int64(impossible)
	if x, ok := celltext.Number([]byte(strings.TrimSuffix(r.options.Start, when.unit.symbol))); ok && when.unit.name != "" {
		micros = when.unit.convert(x, r.Zone)
	} else if d, ok := Parse([]byte(r.options.Start)); ok && !d.open {
		micros = d.micros(yearFirst, r.Zone)
	} else if year, err := time.ParseInLocation("2006", r.options.Start, r.Zone); err == nil {
		micros = year.UnixMicro()
	}
	if micros == impossible {
		return 0, r.options.Invalid("start", r.options.Start, "a time such as 2026-03-02 or 2026-03-02T09:30:00Z, or a number like those of the time column")
	}
	return micros, nil
}
