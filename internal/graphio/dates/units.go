package dates

import (
	"math"
	"time"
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
	"yyyymm":   {name: "months written yyyymm", date: numberedMonth},
	"yyyyq":    {name: "quarters written yyyyq", date: numberedQuarter},
	"yyyyww":   {name: "weeks written yyyyww", date: numberedWeek},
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
	return Date{parts: [3]int{int(x), 1, 1}, resolution: Year}, x == math.Trunc(x) && x >= 1000 && x <= 9999
}

// IsYear reports whether a number may be a year.
func IsYear(x float64) bool { return x >= 1500 && x <= 2200 && x == math.Trunc(x) }

// cutYear divides a number such as 202603 into its year and the part that the last digits give.
func cutYear(x float64, scale, parts int) (year, part int, ok bool) {
	year, part = int(x)/scale, int(x)%scale
	return year, part, x == math.Trunc(x) && year >= 1800 && year <= 2100 && part >= 1 && part <= parts
}

func numberedMonth(x float64) (Date, bool) {
	year, month, ok := cutYear(x, 100, 12)
	return Date{parts: [3]int{year, month, 1}, resolution: Month}, ok
}

func numberedQuarter(x float64) (Date, bool) {
	year, quarter, ok := cutYear(x, 10, 4)
	return Date{parts: [3]int{year, 3*quarter - 2, 1}, resolution: Quarter}, ok
}

func numberedWeek(x float64) (Date, bool) {
	year, week, ok := cutYear(x, 100, 53)
	return Date{parts: isoWeek(year, week, 1), resolution: Week}, ok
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
