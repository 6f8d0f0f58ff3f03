package graphio

import (
	"fmt"
	"strings"

	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/dialect"
	"github.com/linkcast/linkcast/internal/graphio/phrase"
	"github.com/linkcast/linkcast/internal/graphio/roles"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// report adds the file to the reading, with what was dropped from it.
func (f *file) report(t *decode.Text) {
	reading := FileReading{
		Name: f.name, Compression: t.Compression, Encoding: t.Encoding, Separator: dialect.SeparatorName(f.Separator),
		HeaderLine: f.HeaderLine, Rows: f.rows, Columns: []Column{},
	}
	f.flushNotes()
	var dropped []string
	for column := range max(min(f.ColumnCount(), table.MaxProfiled), len(strings.Split(f.Spell(), ","))) {
		role := f.Of(column)
		if f.options.Window == "" && (role == roles.Time || role == roles.Clock || role == roles.Ignored) {
			f.noteFlattened(column)
			role = roles.Ignored
		}
		if role == roles.Ignored && f.Profile(column).Kind != table.Empty {
			dropped = append(dropped, phrase.Column(column, f.Heading(column)))
		}
		reading.Columns = append(reading.Columns, Column{Name: f.Heading(column), Role: role})
	}
	f.log.reading.Files = append(f.log.reading.Files, reading)
	f.log.reading.Rows += f.rows
	f.noteLosses(dropped)
	f.flushNotes()
}

// noteFlattened warns if a column that was not read seems to divide the file into steps.
func (f *file) noteFlattened(column int) {
	p := f.Profile(column)
	if f.Step != roles.None || len(p.Values) < 2 && f.rows <= len(f.Sample) {
		return
	}
	stepped := roles.Roles{Source: f.Source, Target: f.Target, Time: roles.None, Clock: roles.None, Step: column}
	holds, remedy := "steps", "take them as such with "+f.options.With("columns", stepped.Spell())
	switch {
	case column == f.Time && p.TimeLike():
		holds, remedy = "times", "cut it into steps with "+f.options.With("window", "7d")
	case column == f.Time:
		holds, remedy = "times or steps", "cut it with "+f.options.With("window", "7d")+", or "+remedy
	case vocab.Period.Rank(f.Heading(column)) == vocab.Exact:
	case f.Headings != nil || !p.Rising || len(f.Sample) < table.EnoughRows || 4*len(p.Values) > len(f.Sample):
		return
	}
	if f.log.single {
		remedy = "import it as a series to forecast from them"
	}
	f.log.reading.note("column %s seems to hold %s, but the whole file was read as one snapshot; %s", phrase.Column(column, f.Heading(column)), holds, remedy)
}

func (f *file) noteLosses(dropped []string) {
	switch {
	case f.rows == 0:
		f.Note("the file has no edges")
	case len(dropped) > 0:
		f.log.reading.note("direction and weights were dropped: links are undirected and unweighted (ignored: column %s)", phrase.List(dropped))
	case vocab.NamesEnds(f.Headings) || !f.log.single:
		f.log.reading.note("direction was dropped: links are undirected")
	}
	if f.Bipartite {
		f.log.reading.note("the two sides are numbered apart, so sources are named %sID and targets %sID", leftPrefix, rightPrefix)
	} else if userItem := strings.ToLower(f.Heading(f.Source) + f.Heading(f.Target)); strings.Contains(userItem, "user") && strings.Contains(userItem, "item") &&
		f.Profile(f.Source).Overlap(f.Profile(f.Target)) > 0 {
		f.log.reading.note("a user and an item with the same id were taken for one node; to keep them apart, give %s", f.options.With("bipartite", "true"))
	}
}

// flushNotes moves the notes on this file to the reading.
func (f *file) flushNotes() {
	for _, note := range f.Notes {
		if f.log.named {
			note = fmt.Sprintf("%q: %s", f.name, note)
		}
		f.log.reading.note("%s", note)
	}
	f.Notes = nil
}
