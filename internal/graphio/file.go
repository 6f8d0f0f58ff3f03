package graphio

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/dialect"
	"github.com/linkcast/linkcast/internal/graphio/phrase"
	"github.com/linkcast/linkcast/internal/graphio/roles"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// file reads one table into a log.
type file struct {
	*table.Table
	roles.Roles
	options *Options
	log     *log
	name    string // empty where there is only one file and it has no name
	ids     idTable
	rows    int
	stamp   []byte // a date joined with its time of day
}

// read adds the file's links to the log.
func (f *file) read(r io.Reader) error {
	text, t, err := f.log.open(r)
	if err != nil {
		return err
	}
	f.Table = t
	f.Bipartite = f.Bipartite || f.options.Bipartite
	f.Roles, err = roles.Assign(t, f.log.choices, f.options)
	if err != nil {
		return err
	}
	first := len(f.log.links)
	if err := f.readRows(); err != nil {
		return err
	}
	text.Encoding, err = f.settleIDs(text.Encoding, f.log.links[first:])
	if err != nil {
		return err
	}
	f.report(text)
	return nil
}

func (f *file) readRows() error {
	units := f.unitsLine()
	for {
		fields, number, err := f.Next()
		switch {
		case err == io.EOF: //nolint:errorlint // a wrapped EOF is a source that was cut short
			return nil
		case err != nil:
			return err
		case number == units || f.isTotals(fields, number):
			continue
		}
		if err := f.readRow(fields, number); err != nil {
			return fault.At(err, "line %d", number)
		}
	}
}

// unitsLine returns the line of a row of units below the header, in which the ends have none, or else 0.
func (f *file) unitsLine() int {
	isUnits := func(r table.Row) bool { return table.IsUnit(r.Cell(f.Source)) && table.IsUnit(r.Cell(f.Target)) }
	if f.HeaderLine == 0 || len(f.Sample) < 2 || !isUnits(f.Sample[0]) || slices.ContainsFunc(f.Sample[1:], isUnits) || f.Sample[1:].Mentions(f.Sample[0]) {
		return 0
	}
	f.Note("line %d was taken for a row of units and skipped", f.Sample[0].Line)
	return f.Sample[0].Line
}

// isTotals reports whether a row only sums up the others.
func (f *file) isTotals(fields [][]byte, number int) bool {
	if len(fields[0]) > 0 && celltext.IsDigit(fields[0][0]) || f.ASLinks {
		return false
	}
	hasEnds := len(fields) > max(f.Source, f.Target) && len(fields[f.Source]) > 0 && len(fields[f.Target]) > 0
	if hasEnds && len(f.Profiles) > 0 && f.Profiles[0].Kind == table.Text || vocab.Total.Rank(string(fields[0])) != vocab.Exact {
		return false
	}
	f.Note("line %d was taken for a row of totals and skipped", number)
	return true
}

func (f *file) readRow(fields [][]byte, number int) error {
	if f.Width > 0 && len(fields) > f.Width {
		return fault.New(fault.Malformed, "malformed_row", "%.80q has %d fields where the table has %d; quote values that hold a %s, or give %s to ignore the rest",
			f.shown(fields), len(fields), f.Width, dialect.SeparatorName(f.Separator), f.options.With("columns", f.Spell()))
	}
	var ends [2]int32
	for side, column := range [2]int{f.Source, f.Target} {
		id, err := f.field(fields, column)
		if err != nil {
			return err
		}
		ends[side], err = f.ids.intern(id, f.Bipartite && side == 1, number)
		if err != nil {
			return err
		}
	}
	if err := f.readWhen(fields, number); err != nil {
		return err
	}
	f.rows++
	return f.log.add(link{ends[0], ends[1]})
}

// readWhen records the row's time or step, where steps come from one.
func (f *file) readWhen(fields [][]byte, number int) error {
	column := f.Step
	if f.options.Window != "" {
		column = f.Time
	}
	if column == roles.None {
		return nil
	}
	value, err := f.field(fields, column)
	if err != nil {
		return err
	}
	f.log.lines = append(f.log.lines, int32(min(number, math.MaxInt32)))
	if column == f.Step {
		step, ok := celltext.Number(value)
		if !ok || step != math.Trunc(step) || math.Abs(step) >= 1<<53 {
			return fault.New(fault.Malformed, "invalid_step", "the step %.40q is not a whole number; if the column holds times, give %s and call it time in %s",
				value, f.options.Name("window"), f.options.Name("columns"))
		}
		f.log.steps = append(f.log.steps, int64(step))
		return nil
	}
	if f.Clock != roles.None && f.Clock < len(fields) {
		f.stamp = append(append(append(f.stamp[:0], value...), ' '), fields[f.Clock]...)
		value = f.stamp
	}
	return f.log.times.Add(value)
}

// field returns a cell that a row must have.
func (f *file) field(fields [][]byte, column int) ([]byte, error) {
	if column < len(fields) && !celltext.IsEmpty(fields[column]) {
		return fields[column], nil
	}
	remedy := "complete the row or remove it"
	if f.rows == 0 {
		remedy += fmt.Sprintf(", or see %s and %s", f.options.Name("separator"), f.options.Name("skip_lines"))
	}
	return nil, fault.New(fault.Malformed, "malformed_row", "%.80q has no %s (column %s, separated by %s); %s",
		f.shown(fields), f.Of(column), phrase.Column(column, f.Heading(column)), dialect.SeparatorName(f.Separator), remedy)
}

func (f *file) shown(fields [][]byte) string {
	return celltext.AsUTF8(string(bytes.Join(fields, []byte(cmp.Or(f.Separator, ",")))))
}
