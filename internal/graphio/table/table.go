// Package table is the seam between a file's format and its meaning. Every format
// comes down to a Table: rows of text cells, in columns that may have names.
package table

import (
	"fmt"

	"github.com/linkcast/linkcast/internal/graphio/vocab"
	"github.com/linkcast/linkcast/internal/phrase"
)

// How much of a table's top is looked at, and what counts as evidence there. These were
// set by trial on the public networks and on the files of the tests.
const (
	SampleRows  = 2000
	SampleBytes = 1 << 20
	MaxProfiled = vocab.MaxHeadings // columns

	// SharedEnds is the overlap from which two columns look like the ends of edges.
	SharedEnds = 0.2
	// EnoughRows is how many rows it takes before a column's order is more than chance.
	EnoughRows = 20
)

// Reader yields the rows of a table.
type Reader interface {
	// Next returns a row's cells as text, which are valid until the next call, and its
	// line or number in the file, from 1. An empty cell is a missing value, and a row may end early. After the last row
	// it returns io.EOF.
	Next() (cells [][]byte, line int, err error)
}

// Table is a source of rows, with what is known of its columns before they are read.
type Table struct {
	Reader              // all rows below the header, those of the sample too
	Headings  []string  // nil without a header
	Sample    Rows      // the first rows
	Profiles  []Profile // of the sample's columns
	Corrected bool      // it is read otherwise than under Options.Legacy
	Notes     []string  // on what was assumed; the reader may add more as it goes

	Format     string // such as parquet; empty for delimited text
	Separator  string // empty unless it is delimited text
	HeaderLine int    // 0 without a header
	Width      int    // rows may not be wider, unless 0

	// What the file declares about itself:
	Bipartite  bool // sources and targets are numbered apart
	KONECT     bool // the columns are source, target, weight and time
	Dynamic    bool // in a KONECT file, a weight of -1 removes a link
	QuotedText bool // text is in quotes, as R writes it, so the reader has emptied a bare NA
	ASLinks    bool // CAIDA's AS links: a tag, and then the ends
}

// New makes a table of rows that have no title or header among them. It reads the sample ahead.
func New(format string, headings []string, r Reader) (*Table, error) {
	ahead, err := ReadAhead(r)
	if err != nil {
		return nil, err
	}
	sample := ahead.Sample()
	return &Table{Reader: ahead, Format: format, Headings: headings, Sample: sample, Profiles: sample.Profiles()}, nil
}

// Note adds a note for the user.
func (t *Table) Note(format string, args ...any) {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
}

// Correct adds a note on a reading that differs from the first release's.
func (t *Table) Correct(format string, args ...any) {
	t.Corrected = true
	t.Note(format, args...)
}

// ColumnCount returns the number of columns that the header or the sample shows.
func (t *Table) ColumnCount() int { return max(len(t.Headings), len(t.Profiles)) }

// Heading returns a column's heading, or "".
func (t *Table) Heading(column int) string { return Row{Cells: t.Headings}.Cell(column) }

// Label names a column in a message.
func (t *Table) Label(column int) string { return phrase.Column(column, t.Heading(column)) }

// Profile describes a column. That of one which the sample lacks is zero.
func (t *Table) Profile(column int) Profile {
	if column < len(t.Profiles) {
		return t.Profiles[column]
	}
	return Profile{}
}
