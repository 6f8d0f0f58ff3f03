package graphio

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

// Values of Options.DateOrder.
const (
	dayFirst   = "dmy"
	monthFirst = "mdy"
	yearFirst  = "ymd"
)

// impossible stands for a date that does not exist in some order, such as 03/13 with the day first.
const impossible = math.MinInt64

// times collects a time column. What its values mean is settled at the end,
// since the last row may be the one that tells the unit or the order of day and month.
type times struct {
	rules   *rules
	heading string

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

func (t *times) add(value []byte) error {
	if len(t.dates) > 0 && bytes.Equal(value, t.previous) {
		if t.dates = append(t.dates, t.dates[len(t.dates)-1]); t.swapped != nil {
			t.swapped = append(t.swapped, t.swapped[len(t.swapped)-1])
		}
		return nil
	}
	if slices.ContainsFunc(value, func(b byte) bool { return b >= 0x80 }) {
		value = norm.NFKC.Bytes([]byte(tidy(asUTF8(string(value))))) // wide digits, narrow spaces
	}
	if x, ok := parseNumber(value); ok && len(t.dates) == 0 {
		t.numbers = append(t.numbers, x)
		return nil
	}
	d, ok := parseDate(value)
	if !ok || len(t.numbers) > 0 {
		return malformed("invalid_time", "%.60q is not a time like those before it; write all times as Unix times, or all as dates such as 2026-03-17T09:30:00Z", value)
	}
	t.previous = append(t.previous[:0], value...)
	return t.addDate(d, value)
}

func (t *times) addDate(d date, value []byte) error {
	r := t.rules
	first, second := d.micros(dayFirst, r.zone), d.micros(monthFirst, r.zone)
	if r.DateOrder != "" {
		first = d.micros(r.DateOrder, r.zone)
		second = first
	} else if d.dotted && first != impossible {
		second = first
	}
	switch {
	case first != impossible || second != impossible:
	case d.zoneName != "":
		return unclear("invalid_time", "the zone of %.60q is not known, or has several meanings; give the %s that uses it", value, r.name("time_zone"))
	case d.open:
		return malformed("invalid_time", "there is no such date as %.60q; correct it, or check %s", value, r.name("date_order"))
	default:
		return malformed("invalid_time", "there is no such date as %.60q; correct it", value)
	}
	t.tryYearFirst(d)
	if first != second && t.swapped == nil {
		t.swapped = append(make([]int64, 0, len(t.dates)+1), t.dates...)
		t.example, t.exampleAt = string(value), len(t.dates)
	}
	if t.dates = append(t.dates, first); t.swapped != nil {
		t.swapped = append(t.swapped, second)
	}
	if t.clocks = t.clocks || d.hasClock; t.firstDate == "" {
		t.firstDate = string(value)
	}
	return nil
}

func (t *times) tryYearFirst(d date) {
	if t.notYearFirst {
		return
	}
	micros := d.micros(yearFirst, t.rules.zone)
	if len(t.dates) == 0 {
		t.yearFirst.from, t.yearFirst.to = micros, micros
	}
	t.yearFirst.from, t.yearFirst.to = min(t.yearFirst.from, micros), max(t.yearFirst.to, micros)
	t.notYearFirst = !d.open || micros == impossible || t.rules.DateOrder != ""
}

// checkYearLast refuses dates that lie closer together with the year first than in the order taken.
// Nearly any date with a year of two digits exists both ways, but days taken for years spread over decades.
func (t *times) checkYearLast(taken []int64, order string) error {
	if t.notYearFirst || t.yearFirst.to-t.yearFirst.from >= slices.Max(taken)-slices.Min(taken) {
		return nil
	}
	return unclear("ambiguous_dates", "%q may have its year first or last; give %s or %s",
		t.firstDate, t.rules.with("date_order", yearFirst), t.rules.with("date_order", order))
}

// timeline is a time column, settled.
type timeline struct {
	micros    []int64 // since 1970, or since an unknown zero if relative
	format    string
	unit      timeUnit // of numbers
	relative  bool
	wholeDays bool // the values are dates with no time of day
}

func (w timeline) show(micros int64, zone *time.Location) string {
	if w.relative {
		return strconv.FormatFloat(float64(micros)/w.unit.micros, 'f', -1, 64) + w.unit.symbol
	}
	t := time.UnixMicro(micros).In(zone)
	if hour, minute, second := t.Clock(); hour+minute+second+t.Nanosecond() == 0 {
		return t.Format(time.DateOnly)
	}
	return t.Format(time.RFC3339Nano)
}

// settle decides what the values mean. at puts a row's place in front of an error.
func (t *times) settle(at func(row int, err error) error) (timeline, error) {
	if len(t.numbers) > 0 {
		return t.settleNumbers(at)
	}
	r, order := t.rules, dayFirst
	when := timeline{micros: t.dates, format: "dates such as " + strconv.Quote(t.firstDate), wholeDays: !t.clocks}
	notDayFirst, notMonthFirst := slices.Index(t.dates, impossible), slices.Index(t.swapped, impossible)
	switch {
	case t.swapped == nil && r.DateOrder != "":
		when.format += ", in the order " + r.DateOrder
	case t.swapped == nil:
	case notDayFirst >= 0 && notMonthFirst >= 0:
		return timeline{}, at(max(notDayFirst, notMonthFirst), unclear("invalid_time", "some dates have the day first and others the month; write them all one way"))
	case notMonthFirst >= 0:
		when.format += ", day first"
	case notDayFirst >= 0:
		when.micros, when.format, order = t.swapped, when.format+", month first", monthFirst
	default:
		const words = "2 January 2006"
		return timeline{}, at(t.exampleAt, unclear("ambiguous_dates", "%q may be %s (day first) or %s (month first), and no other date settles it; give %s or %s", t.example,
			time.UnixMicro(t.dates[t.exampleAt]).In(r.zone).Format(words), time.UnixMicro(t.swapped[t.exampleAt]).In(r.zone).Format(words),
			r.with("date_order", dayFirst), r.with("date_order", monthFirst)))
	}
	if err := t.checkYearLast(when.micros, order); err != nil {
		return timeline{}, at(0, err)
	}
	return when, nil
}

// parseStart reads Options.Start: a date, or a number in the unit of the log's.
func (t *times) parseStart(when timeline) (int64, error) {
	r, micros := t.rules, int64(impossible)
	if x, ok := parseNumber([]byte(strings.TrimSuffix(r.Start, when.unit.symbol))); ok && when.unit.name != "" {
		micros = when.unit.convert(x, r.zone)
	} else if d, ok := parseDate([]byte(r.Start)); ok && !d.open {
		micros = d.micros(yearFirst, r.zone)
	} else if year, err := time.ParseInLocation("2006", r.Start, r.zone); err == nil {
		micros = year.UnixMicro()
	}
	if micros == impossible {
		return 0, r.invalid("start", r.Start, "a time such as 2026-03-02 or 2026-03-02T09:30:00Z, or a number like those of the time column")
	}
	return micros, nil
}
