package dates

import (
	"slices"
	"time"
	_ "time/tzdata" // so that time zones work on a machine without a zone database

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/option"
)

// Calendar is the options that bear on time, checked and parsed.
type Calendar struct {
	Window  Window // zero without one
	Zone    *time.Location
	options *option.Options
}

// NewCalendar checks the options that bear on time.
func NewCalendar(o *option.Options) (*Calendar, error) {
	switch {
	case !slices.Contains([]string{"", dayFirst, monthFirst, yearFirst}, o.DateOrder):
		return nil, o.Invalid("date_order", o.DateOrder, "dmy, mdy or ymd")
	case o.TimeUnit != "" && timeUnits[o.TimeUnit].name == "":
		return nil, o.Invalid("time_unit", o.TimeUnit, "s, ms, us, ns, m, h, d, year, excel, yyyymmdd, yyyymm, yyyyq or yyyyww")
	case o.Window == "" && o.Start != "":
		return nil, fault.New(fault.Invalid, "invalid_option", "%s needs %s", o.Name("start"), o.Name("window"))
	case o.Window == "" && o.HoldBack:
		return nil, fault.New(fault.Invalid, "invalid_option", "%s needs %s", o.Name("hold_back"), o.Name("window"))
	}
	window, err := parseWindow(o)
	if err != nil {
		return nil, err
	}
	zone, err := parseZone(o)
	return &Calendar{Window: window, Zone: zone, options: o}, err
}

// NewColumn returns an empty column of times.
func (c *Calendar) NewColumn() *Column { return &Column{calendar: c, resolution: Year} }

func parseZone(o *option.Options) (*time.Location, error) {
	if offset, rest, ok := cutOffset([]byte(o.TimeZone)); ok && len(rest) == 0 {
		return time.FixedZone(o.TimeZone, offset), nil
	}
	zone, err := time.LoadLocation(o.TimeZone)
	if err != nil {
		return nil, o.Invalid("time_zone", o.TimeZone, "a name such as Europe/Berlin or UTC, or an offset such as +05:30")
	}
	return zone, nil
}
