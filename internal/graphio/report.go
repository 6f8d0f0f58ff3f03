package graphio

import (
	"fmt"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/dialect"
	"github.com/linkcast/linkcast/internal/graphio/roles"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
	"github.com/linkcast/linkcast/internal/phrase"
)

// report adds the file to the reading, with what was dropped from it.
func (f *file) report(t *decode.Text) {
	f.noteEnds()
	f.noteWeights()
	f.noteTimes()
	f.noteActions()
	f.flushNotes()
	reading := FileReading{
		Name: f.name, FormatName: f.Format, Compression: t.Compression, Encoding: t.Encoding, Separator: dialect.SeparatorName(f.Separator),
		HeaderLine: f.HeaderLine, Rows: f.rows, Columns: []Column{},
	}
	used := &f.Roles
	if f.whenColumn == roles.None || f.whenColumn == f.Step {
		used = f.WithStep(f.Step)
	}
	if f.whenColumn == roles.None {
		used = used.Without(roles.End)
	}
	var dropped []string
	for column := range max(min(f.ColumnCount(), table.MaxProfiled), f.Last()+1) {
		role := used.Of(column)
		if f.options.Window == "" && f.Step == roles.None && (role == roles.Ignored || role == roles.Time) {
			f.noteFlattened(column)
		}
		if role == roles.Ignored && f.Profile(column).Kind != table.Empty {
			dropped = append(dropped, f.Label(column))
		}
		reading.Columns = append(reading.Columns, Column{Name: f.Heading(column), Role: role})
	}
	whole := &f.log.reading
	whole.Files, whole.Rows, whole.Corrected = append(whole.Files, reading), whole.Rows+f.rows, whole.Corrected || f.Corrected
	f.noteLosses(dropped)
	f.flushNotes()
	f.log.signs.observe(f)
}

func (f *file) noteLosses(dropped []string) {
	kind, reading := f.options.Kind, &f.log.reading
	undirected := !kind.Directed && !kind.Bipartite
	switch {
	case f.rows == 0:
		f.Note("the file has no edges")
	case len(dropped) > 0 && undirected && !kind.Weighted:
		reading.note("any direction and weights were dropped: links are undirected and unweighted (ignored: column %s)", phrase.List(dropped))
	case len(dropped) > 0:
		reading.note("ignored: column %s", phrase.List(dropped))
	case undirected && (vocab.NamesEnds(f.Headings) || !f.log.single):
		reading.note("direction was dropped: links are undirected")
	}
	if f.Bipartite {
		reading.note("the network has two sides, so sources are named %sID and targets %sID", graph.LeftPrefix, graph.RightPrefix)
	} else if f.hasTwoKinds() && !kind.Directed && f.Profile(f.Source).Overlap(f.Profile(f.Target)) > 0 {
		reading.note("columns %s and %s seem to hold two kinds of thing, but an id that both have was taken for one node; to keep them apart, give %s",
			f.Label(f.Source), f.Label(f.Target), f.options.With("bipartite", "true"))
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

// hasTwoKinds reports whether the ends seem to be two kinds of thing. Either their headings say so, as user_id and movie_id
// do, or the headings are unrelated, both columns are numbered from 0 or 1, and some row has the same number twice.
func (f *file) hasTwoKinds() bool {
	source, target := f.Heading(f.Source), f.Heading(f.Target)
	numbered := func(p table.Profile) bool { return p.Whole() && p.Least >= 0 && p.Least <= 1 }
	isLoop := func(r table.Row) bool { return r.Cell(f.Source) == r.Cell(f.Target) }
	return vocab.TwoKinds(source, target) ||
		vocab.Unrelated(source, target) && numbered(f.Profile(f.Source)) && numbered(f.Profile(f.Target)) && slices.ContainsFunc(f.Sample, isLoop)
}
