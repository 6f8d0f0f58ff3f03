package dates

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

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
	when.Corrected = r.options.TimeUnit == "" && slices.Contains([]string{"yyyymm", "yyyyq", "yyyyww"}, name)
	for i, x := range t.numbers {
		when.Micros[i] = unit.convert(x, r.Zone)
		if when.Micros[i] == impossible {
			return Timeline{}, at(i, fault.New(fault.Malformed, "invalid_time", "%.17g is no time in %s; correct it, or check %s", x, unit.name, r.options.Name("time_unit")))
		}
	}
	if unit.date != nil {
		if !slices.ContainsFunc(t.numbers, func(x float64) bool { return x != math.Trunc(x) || x >= 1e8 }) {
			first, _ := unit.date(t.numbers[0])
			when.declared = max(Day, first.resolution)
		}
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
	periods := long && !r.options.Legacy
	switch {
	case periods && vocab.Week.Rank(t.Heading) != vocab.Unnamed && all("yyyyww"):
		return "yyyyww", nil
	case periods && (vocab.Quarter.Rank(t.Heading) != vocab.Unnamed || r.Window.calendar == "quarter") && all("yyyyq"):
		return "yyyyq", nil
	case periods && all("yyyymm"):
		return "yyyymm", nil
	case r.Window.calendar == "week" && all("yyyyww"):
		return "yyyyww", nil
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
	case typical < firstEpoch && strings.EqualFold(t.Heading, "day"):
		return "d", nil
	}
	return "s", nil
}

// unitWords end a heading that names its unit, as time_ms does.
var unitWords = map[string]string{
	"ns": "ns", "nanos": "ns", "nanoseconds": "ns", "us": "us", "micros": "us", "microseconds": "us",
	"ms": "ms", "millis": "ms", "milliseconds": "ms", "minutes": "m", "hours": "h", "days": "d",
}

// settleClocks reads times of day. Where rows in the order of time pass midnight, a new day begins.
func (t *Column) settleClocks() (Timeline, error) {
	const day = 24 * time.Hour
	when := Timeline{Micros: make([]int64, len(t.numbers)), Format: "times of day", unit: timeUnits["s"], Relative: true, ofDay: true}
	if w := t.calendar.Window; w.fixed == 0 && w.days != 1 {
		return Timeline{}, fault.New(fault.Invalid, "invalid_option", "the times are times of day without a date; give a shorter window, as with %s", t.calendar.options.With("window", "1h"))
	}
	var days []int64
	for i, x := range t.numbers {
		when.Micros[i] = when.unit.convert(x, time.UTC)
		switch {
		case i == 0:
			days = append(days, 0)
		case len(days) < i: // the rows are in no order
		case x < t.numbers[i-1]-day.Seconds()/2:
			days = append(days, days[i-1]+1)
		case x >= t.numbers[i-1]:
			days = append(days, days[i-1])
		}
	}
	if len(days) == len(t.numbers) && days[len(days)-1] > 0 {
		when.Format += ", in order over several days"
		for i := range days {
			when.Micros[i] += days[i] * day.Microseconds()
		}
	}
	return when, nil
}
