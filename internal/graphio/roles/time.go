package roles

import (
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/dates"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

func (f *assigner) timeByHeading() error {
	candidates, rank := vocab.Time.Best(f.Headings, f.freeColumns(func(c int) bool { return f.Profiles[c].Kind != table.Clock }))
	timeLike := f.freeColumns(func(c int) bool { // large amounts look like Unix times
		return f.Profiles[c].TimeLike() && (f.options.Legacy || !f.Profiles[c].Epoch || !f.isAmount(c) || vocab.NamesTime(f.Heading(c)))
	})
	if both := slices.DeleteFunc(slices.Clone(candidates), func(c int) bool { return !slices.Contains(timeLike, c) }); len(both) > 0 {
		candidates = both
	} else if dated := f.freeColumns(func(c int) bool { return f.Profiles[c].Kind == table.Date }); len(dated) > 0 {
		candidates = dated
	} else if rank < vocab.Qualified && len(timeLike) > 0 {
		candidates = timeLike
	} else if !f.options.Legacy {
		if f.takeDateParts() {
			return nil
		}
		candidates = f.betterTimes(candidates)
	}
	if err := f.checkWholeDate(candidates); err != nil {
		return err
	}
	err := f.takeTime(candidates)
	f.takeClock()
	return err
}

// betterTimes returns the candidates for the time where no column plainly holds times, given those that the headings name.
func (f *assigner) betterTimes(named []int) []int {
	if sets := f.freeColumns(f.holdsTimeSets); len(sets) > 0 {
		return sets[:1]
	}
	if valued := slices.DeleteFunc(slices.Clone(named), func(c int) bool { return !f.Profile(c).Valued }); len(valued) > 0 {
		named = valued // not the day of the week
	}
	isDayOfMonth := func(c int) bool { return vocab.Day.Rank(f.Heading(c)) == vocab.Exact && f.Profile(c).Largest <= 31 }
	if len(named) == 1 && isDayOfMonth(named[0]) {
		beside := f.freeColumns(func(c int) bool {
			p := f.Profiles[c]
			return c != named[0] && vocab.Time.Rank(f.Heading(c)) != vocab.Unnamed && f.holdsAmounts(c) && (p.Rising || p.Largest > secondsInDay || p.Kind == table.Text)
		})
		if len(beside) > 0 {
			return beside
		}
		f.noteNewMonth(named[0])
	}
	if len(named) > 0 {
		return named
	}
	periods := f.freeColumns(func(c int) bool {
		return vocab.Period.Rank(f.Heading(c)) != vocab.Unnamed && f.Profiles[c].Whole() && f.Profiles[c].Least >= firstPeriodNumber
	})
	if len(periods) > 0 {
		return periods
	}
	return f.freeColumns(func(c int) bool {
		return f.Profiles[c].Kind == table.Clock && vocab.Other.Rank(f.Heading(c)) == vocab.Unnamed
	})
}

const (
	secondsInDay = 24 * 60 * 60
	// firstPeriodNumber parts years and numbers such as 202603 from those that count weeks or waves.
	firstPeriodNumber = 1500
)

// holdsTimeSets reports whether a column has Gephi's sets of times, such as <[2019, 2021]>.
func (f *assigner) holdsTimeSets(column int) bool {
	heading := strings.ToLower(f.Heading(column))
	return f.Profile(column).Kind == table.Text && (strings.Contains(heading, "time") || strings.Contains(heading, "interval") || vocab.Time.Rank(heading) != vocab.Unnamed) &&
		f.everyValue(column, func(cell string) bool { return dates.IsSet([]byte(cell)) })
}

// takeTime gives the time role to the only candidate. Without a window, times are not read, so any will do.
func (f *assigner) takeTime(candidates []int) error {
	if len(candidates) == 0 {
		return nil
	}
	f.Time = candidates[0]
	if len(candidates) == 1 || f.options.Window == "" {
		return nil
	}
	other := f.Roles
	other.Time = candidates[1]
	remedy := f.hint(f.Roles) + " or " + f.hint(other)
	if f.Profile(f.Time).TimeLike() && f.shareOrdered(f.Time, other.Time) == 1 {
		lasting := f.Roles
		lasting.End = other.Time
		remedy += ", or give " + f.hint(lasting) + " if a link lasts from the one to the other"
	}
	return fault.New(fault.Invalid, "ambiguous_columns", "the time may be in any of %s; choose with %s", f.describeColumns(candidates), remedy)
}

func (f *assigner) noTimeColumn() error {
	remedy := "leave out " + f.options.Name("window")
	if years := f.freeColumns(func(c int) bool { return f.Profiles[c].TimeLike() || f.Profiles[c].Years() }); len(years) > 0 {
		f.Time = years[0]
		remedy = "name it, as with " + f.hint(f.Roles) + ", or " + remedy
	}
	return fault.New(fault.Invalid, "no_time_column", "%s needs times, but no time column was found among %s; %s",
		f.options.Name("window"), f.describeColumns(vocab.Columns(f.ColumnCount())), remedy)
}
