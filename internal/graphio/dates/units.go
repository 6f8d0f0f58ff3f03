package dates

import (
	"math"
	"slices"
	"time"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// timeUnit is a meaning that a numeric time may have.
type timeUnit struct {
	name   string
	symbol string
	micros float64                           // for a count since 1970 or since some zero
	date   func(x float64) (d Date, ok bool) // for the others
}

var timeUnits = map[string]timeUnit{
	"ns":       {name: "nanoseconds", symbol: "ns", micros: 1e-3},
	"us":       {name: "microseconds", symbol: "us", micros: 1},
	"ms":       {name: "milliseconds", symbol: "ms", micros: 1e3},
	"s":        {name: "seconds", symbol: "s", micros: 1e6},
	"m":        {name: "minutes", symbol: "m", micros: 60e6},
	"h":        {name: "hours", symbol: "h", micros: 3600e6},
	"d":        {name: "days", symbol: "d", micros: 86400e6},
	"year":     {name: "years", date: yearDate},
	"excel":    {name: "spreadsheet serial dates", date: serialDate},
	"yyyymmdd": {name: "dates written yyyymmdd[hhmm[ss]]", date: compactDate},
}

const (
	// firstEpoch, in 1973, is where counts of seconds start to be taken for Unix times.
	firstEpoch = 1e8
	// plausibleFrom and plausibleTo, in 1980 and 2099, bound the Unix times that tell a column of them from one of ids.
	plausibleFrom, plausibleTo = 3.2e8, 4.1e9
	// lastMicros is the end of the year 9999.
	lastMicros = 253402300800e6
)

func (u timeUnit) convert(x float64, zone *time.Location) int64 {
	if u.date == nil && math.Abs(x*u.micros) < lastMicros {
		return int64(math.Round(x * u.micros))
	}
	if u.date != nil && x >= 0 && x < 1e14 {
		if d, ok := u.date(x); ok {
			return d.micros(yearFirst, zone)
		}
	}
	return impossible
}

func yearDate(x float64) (Date, bool) {
	return Date{parts: [3]int{int(x), 1, 1}}, x == math.Trunc(x) && x >= 1000 && x <= 9999
}

func serialDate(x float64) (Date, bool) {
	const daysTo1970 = 25569
	t := time.Unix(int64(math.Round((min(x, 3e6)-daysTo1970)*86400)), 0).UTC()
	return Date{parts: [3]int{t.Year(), int(t.Month()), t.Day()}, hour: t.Hour(), minute: t.Minute(), second: t.Second()}, t.Year() <= 9999
}

func compactDate(x float64) (Date, bool) {
	n := int(x)
	for n > 0 && n < 1e13 {
		n *= 100
	}
	d := Date{parts: [3]int{n / 1e10, n / 1e8 % 100, n / 1e6 % 100}, hour: n / 1e4 % 100, minute: n / 100 % 100, second: n % 100}
	return d, x == math.Trunc(x) && x >= 1e7 && d.parts[0] >= 1900 && d.parts[0] <= 2100 && d.hour < 24 && d.minute < 60 && d.second < 60
}

// IsEpoch reports whether x is a Unix time from 1980 to 2100 in seconds or a
// thousandth, millionth or billionth of one, or a date written yyyymmdd.
func IsEpoch(x float64) bool {
	for scale := 1.0; scale <= 1e9; scale *= 1000 {
		if x >= plausibleFrom*scale && x <= plausibleTo*scale {
			return true
		}
	}
	return timeUnits["yyyymmdd"].convert(x, time.UTC) != impossible
}

func (t *Column) settleNumbers(at func(row int, err error) error) (Timeline, error) {
	r, name := t.calendar, t.calendar.options.TimeUnit
	if name == "" {
		var err error
		name, err = t.inferUnit()
		if err != nil {
			return Timeline{}, at(0, err)
		}
	}
	unit := timeUnits[name]
	when := Timeline{Micros: make([]int64, len(t.numbers)), Format: unit.name, unit: unit}
	for i, x := range t.numbers {
		when.Micros[i] = unit.convert(x, r.Zone)
		if when.Micros[i] == impossible {
			return Timeline{}, at(i, fault.New(fault.Malformed, "invalid_time", "%.17g is no time in %s; correct it, or check %s", x, unit.name, r.options.Name("time_unit")))
		}
	}
	if unit.date != nil {
		when.wholeDays = !slices.ContainsFunc(t.numbers, func(x float64) bool { return x != math.Trunc(x) || x >= 1e8 })
		return when, nil
	}
	// Judged by the first time, so that labels stay as they are while a log grows.
	when.Relative = math.Abs(float64(slices.Min(when.Micros))) < firstEpoch*1e6 && t.typical()*unit.micros < plausibleFrom*1e6
	if !when.Relative {
		when.Format = "Unix " + unit.name
		return when, nil
	}
	when.Format += " from an unknown zero"
	if r.Window.months > 0 || r.Window.calendar == "week" {
		return Timeline{}, fault.New(fault.Invalid, "invalid_option", "the times are %s, so they have no calendar; give a length, as with %s", when.Format, r.options.With("window", "7d"))
	}
	return when, nil
}

// typical returns the median size of some of the numbers, which a stray value does not move.
func (t *Column) typical() float64 {
	var some []float64
	for i := 0; i < len(t.numbers); i += 1 + len(t.numbers)/1000 {
		some = append(some, math.Abs(t.numbers[i]))
	}
	slices.Sort(some)
	return some[len(some)/2]
}

func (t *Column) inferUnit() (string, error) {
	if words := vocab.Words(t.Heading); len(words) > 1 && unitWords[words[len(words)-1]] != "" {
		return unitWords[words[len(words)-1]], nil
	}
	r := t.calendar
	all := func(unit string) bool {
		return !slices.ContainsFunc(t.numbers, func(x float64) bool { return timeUnits[unit].convert(x, time.UTC) == impossible })
	}
	least, most, typical := slices.Min(t.numbers), slices.Max(t.numbers), t.typical()
	// Read as seconds, years and serial dates would all fall in one long window.
	long := r.Window.fixed == 0 || most-least < r.Window.fixed.Seconds()
	switch {
	case all("yyyymmdd") && (typical < 1e8 || typical > 1e11): // ten digits are Unix seconds
		return "yyyymmdd", nil
	case typical >= 1e17:
		return "ns", nil
	case typical >= 1e14:
		return "us", nil
	case typical >= 1e11:
		return "ms", nil
	case least >= 1500 && most <= 2200 && all("year") && long:
		if r.Window.calendar == "year" || vocab.Year.Rank(t.Heading) != vocab.Unnamed {
			return "year", nil
		}
		return "", fault.New(fault.Invalid, "ambiguous_times", "%v may be a year or a count of seconds; give %s or %s", t.numbers[0], r.options.With("time_unit", "year"), r.options.With("time_unit", "s"))
	case least >= 20000 && most <= 70000 && vocab.Date.Rank(t.Heading) != vocab.Unnamed:
		return "excel", nil
	case least >= 20000 && most <= 70000 && long:
		return "", fault.New(fault.Invalid, "ambiguous_times", "%v may be a spreadsheet's serial date or a count of seconds; give %s or %s", t.numbers[0], r.options.With("time_unit", "excel"), r.options.With("time_unit", "s"))
	case typical < firstEpoch && vocab.Day.Rank(t.Heading) == vocab.Exact:
		return "d", nil
	}
	return "s", nil
}

// unitWords end a heading that names its unit, as time_ms does.
var unitWords = map[string]string{
	"ns": "ns", "nanos": "ns", "nanoseconds": "ns", "us": "us", "micros": "us", "microseconds": "us",
	"ms": "ms", "millis": "ms", "milliseconds": "ms", "minutes": "m", "hours": "h", "days": "d",
}
