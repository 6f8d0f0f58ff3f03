package roles

import (
	"slices"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/dates"
	"github.com/linkcast/linkcast/internal/graphio/option"
	"github.com/linkcast/linkcast/internal/graphio/phrase"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// assigner gives the columns of one table their roles.
type assigner struct {
	*table.Table
	Roles
	choices Choices
	options *option.Options
}

// Assign gives a table's columns their roles. It refuses a table that can be read two ways.
func Assign(t *table.Table, choices Choices, o *option.Options) (Roles, error) {
	f := &assigner{Table: t, choices: choices, options: o}
	err := f.assign()
	return f.Roles, err
}

func (f *assigner) assign() (err error) {
	f.Roles = Roles{Source: 0, Target: 1, Time: None, Clock: None, Step: None}
	switch {
	case f.options.Columns != "":
		err = f.chosenRoles()
	case len(f.Sample) == 0:
		return nil
	case f.ASLinks:
		f.Source, f.Target = 1, 2
		f.Note("read as CAIDA AS links: direct (D) and indirect (I) links are both edges")
	case f.Headings != nil:
		err = f.rolesByHeading()
	default:
		err = f.rolesByContent()
	}
	if err == nil && f.options.Window != "" && f.Time == None && len(f.Sample) > 0 {
		return fault.New(fault.Invalid, "no_time_column", "%s needs times, but no time column was found among %s; name it with %s, or leave out %s",
			f.options.Name("window"), f.describeColumns(vocab.Columns(f.ColumnCount())), f.options.With("columns", "source,target,time"), f.options.Name("window"))
	}
	return err
}

// freeColumns returns the columns that have values and no role yet, and pass a test.
func (f *assigner) freeColumns(test func(column int) bool) []int {
	return slices.DeleteFunc(vocab.Columns(len(f.Profiles)), func(column int) bool {
		return f.Profiles[column].Kind == table.Empty || f.Of(column) != Ignored || !test(column)
	})
}

func (f *assigner) describeColumns(columns []int) string {
	labels := make([]string, len(columns))
	for i, column := range columns {
		labels[i] = phrase.Column(column, f.Heading(column))
		if f.Headings == nil && len(f.Sample) > 0 {
			labels[i] = phrase.Column(column, f.Sample[0].Cell(column))
		}
	}
	if len(columns) == 1 {
		return "column " + labels[0]
	}
	return "columns " + phrase.List(labels)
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
	return fault.New(fault.Invalid, "ambiguous_columns", "the time may be in any of %s; choose with %s or %s",
		f.describeColumns(candidates), f.options.With("columns", f.Spell()), f.options.With("columns", other.Spell()))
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
