package roles

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/dates"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// noteNewMonth warns of a column of days that counts up to the end of a month and then starts again.
func (f *assigner) noteNewMonth(column int) {
	var falls []int
	previous := 0.0
	for _, r := range f.Sample {
		day, _ := celltext.Number([]byte(r.Cell(column)))
		if day < previous && (previous < 28 || day > 7) {
			return // the rows are in no order
		} else if day < previous {
			falls = append(falls, r.Line)
		}
		previous = day
	}
	if len(falls) > 0 && f.options.Window != "" {
		f.Note("column %s was read as a count of days, but starts again on line %d, as days of the month do; if so, add the year and the month", f.Label(column), falls[0])
	}
}

// isDatePart reports whether a column holds the year, or a part of a date that goes with one.
func (f *assigner) isDatePart(column int) bool {
	isYear := func(c int) bool { return vocab.Year.Rank(f.Heading(c)) == vocab.Exact && f.Profile(c).Years() }
	if f.options.Legacy || !slices.ContainsFunc(vocab.Columns(len(f.Profiles)), isYear) {
		return false
	}
	return isYear(column) || f.partOf(column) != Ignored
}

// partOf returns the part of a date that a column holds by its heading and its values, or Ignored.
func (f *assigner) partOf(column int) Role {
	for _, part := range []struct {
		role    Role
		words   vocab.Set
		largest float64
		sample  string // a date with %s for the part
	}{{Month, vocab.Month, 12, "2000 %s"}, {Quarter, vocab.Quarter, 4, "2000-%s"}, {Week, vocab.Week, 53, "2000-%s"}, {Day, vocab.Day, 31, ""}, {Clock, vocab.Hour, 24, ""}} {
		if part.words.Rank(f.Heading(column)) != vocab.Exact {
			continue
		}
		named := part.sample != "" && f.Profile(column).Kind == table.Text && f.everyValue(column, func(cell string) bool {
			_, spaced := dates.Parse(fmt.Appendf(nil, part.sample, strings.TrimPrefix(cell, "K")))
			_, joined := dates.Parse([]byte("2000" + cell))
			return spaced || joined
		})
		if p := f.Profile(column); named || p.Whole() && p.Least >= 0 && p.Largest <= part.largest {
			return part.role
		}
	}
	return Ignored
}

// takeDateParts takes a date that is spread over columns, and reports whether there is one.
func (f *assigner) takeDateParts() bool {
	years := slices.DeleteFunc(f.headed(vocab.Year), func(c int) bool { return !f.Profiles[c].Years() })
	if len(years) != 1 {
		return false
	}
	parts := Ends(None, None)
	for _, c := range f.freeColumns(func(c int) bool { return f.partOf(c) != Ignored }) {
		*parts.slots()[f.partOf(c)] = c
	}
	switch {
	case parts.Month != None && parts.Day != None:
		f.Month, f.Day, f.Clock = parts.Month, parts.Day, parts.Clock
		if clocks := f.freeColumns(func(c int) bool {
			return f.Profiles[c].Kind == table.Clock && vocab.Time.Rank(f.Heading(c)) >= vocab.Qualified
		}); len(clocks) == 1 {
			f.Clock = clocks[0]
		}
	case parts.Month != None:
		f.Month = parts.Month
	case parts.Week != None && !f.byYear(): // a year's first week may open in the year before
		f.Week = parts.Week
	case parts.Quarter != None:
		f.Quarter = parts.Quarter
	default:
		return false
	}
	f.Time = years[0]
	return true
}

func (f *assigner) byYear() bool {
	return strings.EqualFold(strings.TrimSpace(f.options.Window), "year")
}

// checkWholeDate refuses to cut windows by a year or a day alone, where the month has a column too but they make no date.
func (f *assigner) checkWholeDate(candidates []int) error {
	months := f.headed(vocab.Month)
	isYear := func(c int) bool { return vocab.Year.Rank(f.Heading(c)) == vocab.Exact }
	isWhole := func(c int) bool {
		return f.Profile(c).TimeLike() || !isYear(c) && vocab.Day.Rank(f.Heading(c)) != vocab.Exact
	}
	if f.options.Window == "" || len(months) == 0 || len(candidates) == 0 || slices.ContainsFunc(candidates, isWhole) || f.byYear() && slices.ContainsFunc(candidates, isYear) {
		return nil
	}
	return fault.New(fault.Invalid, "ambiguous_columns", "the date seems to be spread over %s, but they do not make a whole one; it needs the year in four digits, and the month by number or name",
		f.describeColumns(slices.Sorted(slices.Values(slices.Concat(candidates, months)))))
}

// takeClock finds the time of day where it has a column beside the date's.
func (f *assigner) takeClock() {
	if f.Time == None || f.Profile(f.Time).Kind != table.Date {
		return
	}
	if d, _ := dates.Parse([]byte(f.Sample[0].Cell(f.Time))); d.HasClock {
		return
	}
	clocks := f.freeColumns(func(c int) bool {
		return f.Profiles[c].Kind == table.Clock && (vocab.Time.Rank(f.Heading(c)) >= vocab.Qualified || f.Headings == nil && c == f.Time+1)
	})
	if len(clocks) == 1 {
		f.Clock = clocks[0]
	}
}
