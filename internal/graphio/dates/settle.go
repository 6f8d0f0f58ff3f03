package dates

import (
	"slices"
	"strconv"
	"time"

	"github.com/linkcast/linkcast/internal/fault"
)

// Settle decides what the values mean. at puts a row's place in front of an error.
func (t *Column) Settle(at func(row int, err error) error) (when Timeline, err error) {
	switch {
	case t.ofDay:
		when, err = t.settleClocks()
	case len(t.numbers) > 0:
		when, err = t.settleNumbers(at)
	default:
		when, err = t.settleDates(at)
	}
	when.calendar = t.calendar
	if t.calendar.options.Legacy {
		when.declared = min(when.declared, Day)
		when.Resolution = when.declared
	} else {
		when.Resolution = apparent(when.Micros, when.declared, t.calendar.Zone)
	}
	return when, err
}

func (t *Column) settleDates(at func(row int, err error) error) (Timeline, error) {
	r, order := t.calendar, dayFirst
	when := Timeline{Micros: t.dates, Format: "dates such as " + strconv.Quote(t.firstDate), declared: t.resolution}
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

// checkYearLast refuses dates that lie closer together with the year first than in the order taken.
// Nearly any date with a year of two digits exists both ways, but days taken for years spread over decades.
func (t *Column) checkYearLast(taken []int64, order string) error {
	if t.notYearFirst || t.yearFirst.to-t.yearFirst.from >= slices.Max(taken)-slices.Min(taken) {
		return nil
	}
	o := t.calendar.options
	yearLast := o.With("date_order", order)
	if o.Window != "" && t.calendar.Window.months == 0 { // the dates then lie years apart
		yearLast += o.And("keep_gaps", "true")
	}
	return fault.New(fault.Invalid, "ambiguous_dates", "%q may have its year first or last; give %s or %s", t.firstDate, o.With("date_order", yearFirst), yearLast)
}
