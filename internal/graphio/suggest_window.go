package graphio

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/linkcast/linkcast/internal/graphio/dates"
	"github.com/linkcast/linkcast/internal/graphio/roles"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// unreadTimes is an even sample of the times of a log that is read without a window. Parsing all would cost as much as the rest of the reading.
type unreadTimes struct {
	values [][]byte
	rows   int
	skip   int   // rows that are passed over after each one taken
	file   *file // the first whose time column seems to divide it
}

// sampledTimes is the size at which the sample is thinned by half.
const sampledTimes = 4096

// wants counts a row, and reports whether its times belong to the sample.
func (u *unreadTimes) wants() bool {
	u.rows++
	return (u.rows-1)&u.skip == 0
}

func (u *unreadTimes) add(value []byte) {
	if dates.IsOpen(value) {
		return
	}
	u.values = append(u.values, bytes.Clone(value))
	if len(u.values) == sampledTimes {
		for i := range sampledTimes / 2 {
			u.values[i] = u.values[2*i]
		}
		u.values, u.skip = u.values[:sampledTimes/2], 2*u.skip+1
	}
}

func (u *unreadTimes) profile() table.Profile {
	rows := make(table.Rows, len(u.values))
	for i, value := range u.values {
		rows[i].Cells = []string{string(value)}
	}
	return rows.Profile(0)
}

func (f *file) sampleTimes(fields [][]byte) {
	u, value := &f.log.unread, f.timeOf(fields, f.Time)
	if groups, ok := dates.ParseSet(value); ok {
		for _, g := range groups {
			for _, t := range g.Times {
				u.add(t)
			}
		}
		return
	}
	u.add(value)
	if f.End != roles.None && !dates.IsOpenEnd(value, cellAt(fields, f.End)) {
		u.add(cellAt(fields, f.End))
	}
}

// suggestWindow says that a log with times was not cut by them, and how to cut it. If it makes one step, that is the first note.
func (l *log) suggestWindow(steps int) {
	f := l.unread.file
	if f == nil || len(l.unread.values) == 0 {
		return
	}
	window, options := dates.Suggest(*l.options, f.Heading(f.Time), l.unread.values, l.unread.rows)
	holds, remedy := "times", "cut it into steps with "+options+f.columnsForWindow(window)
	switch stepped := f.options.With("columns", f.WithStep(f.Time).Spell()); {
	case !f.HasTimeParts() && countsSteps(l.unread.profile()):
		window, holds, remedy = "", "steps", "take them as such with "+stepped
	case window == "":
		return
	}
	if steps > 1 {
		l.reading.note("column %s seems to hold %s, but each file was read as one snapshot; %s", f.Label(f.Time), holds, remedy)
		return
	}
	l.reading.SuggestedWindow = window
	l.reading.Notes = slices.Insert(l.reading.Notes, 0, fmt.Sprintf("this makes only 1 step: column %s seems to hold %s, but the whole file was read as one snapshot; %s", f.Label(f.Time), holds, remedy))
}

// columnsForWindow spells the columns, if a window alone would leave them in doubt.
func (f *file) columnsForWindow(window string) string {
	o, trial := *f.options, *f.Table
	o.Window, trial.Notes = window, nil
	if assigned, err := roles.Assign(&trial, f.log.choices, &o); err == nil && assigned.Time == f.Time {
		return ""
	}
	return o.And("columns", f.Spell())
}

// countsSteps reports whether a column has small whole numbers, with few gaps between them.
func countsSteps(p table.Profile) bool {
	return p.Whole() && len(p.Values) > 1 && p.Largest < maxCountedStep && p.Largest-p.Least < 2*float64(len(p.Values))
}

// maxCountedStep parts numbers that count steps from years.
const maxCountedStep = 1500

// noteFlattened warns if a column that was not read as times seems to divide the file into steps.
func (f *file) noteFlattened(column int) {
	p := f.Profile(column)
	if len(p.Values) < 2 && f.rows <= len(f.Sample) && (column != f.Time || !f.HasTimeParts() && !f.sets && f.End == roles.None) {
		return
	}
	holds := "steps"
	switch {
	case column == f.Time && !f.log.single:
		f.log.unread.file = cmp.Or(f.log.unread.file, f)
		return
	case column == f.Time:
		holds = "times"
	case f.Of(column) != roles.Ignored || !countsSteps(p) || f.Time != roles.None && f.Profile(f.Time).TimeLike():
		return
	case vocab.Period.Rank(f.Heading(column)) == vocab.Exact:
	case f.Headings != nil || !p.Rising || f.Action == roles.None && (len(f.Sample) < table.EnoughRows || 4*len(p.Values) > len(f.Sample)):
		return
	}
	remedy := "take them as such with " + f.options.With("columns", f.WithStep(column).Spell())
	if f.log.single {
		remedy = "import it as a series to forecast from them"
	}
	f.log.reading.note("column %s seems to hold %s, but the whole file was read as one snapshot; %s", f.Label(column), holds, remedy)
}

// stepsAsTimes spells how to read the step column as times, as the end of a sentence. It is empty if its values are no times.
func (f *file) stepsAsTimes() string {
	var values [][]byte
	for _, r := range f.Sample {
		values = append(values, []byte(r.Cell(f.Step)))
	}
	if len(values) == 0 || f.log.single {
		return ""
	}
	window, options := dates.Suggest(*f.options, "", values, len(values))
	if window == "" || f.Profile(f.Step).Numeric && f.Profile(f.Step).Largest < maxCountedStep {
		return ""
	}
	timed := f.WithStep(roles.None)
	timed.Time = f.Step
	return "; if the column holds times, give " + options + f.options.And("columns", timed.Spell())
}
