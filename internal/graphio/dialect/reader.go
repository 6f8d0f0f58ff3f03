package dialect

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/option"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/phrase"
)

// textReader yields the rows of a text whose layout is known.
type textReader struct {
	*layout
	in       *Lines
	splitter Splitter
	rowLike  table.Tally // comments that would pass as rows
	comments int         // of any sort
	rows     int
	spanning table.Tally // records of several lines
	batching
}

func (r *textReader) newSplitter() Splitter {
	return Splitter{Separator: r.Separator, noComments: r.in.noComments, bareIsEmpty: r.QuotedText}
}

// Next implements table.Reader.
func (r *textReader) Next() ([][]byte, int, error) {
	for line, ok := r.in.Next(); ok; line, ok = r.in.Next() {
		number := r.in.Number
		if r.in.isComment(line) {
			r.comments++
			if number >= r.firstLine && number > r.HeaderLine && r.passesAsRow(line) {
				r.rowLike.Add(number)
			}
			continue
		}
		if number < r.firstLine || isRule(line) {
			continue
		}
		if r.attributes != nil {
			if cells, ok := r.attributes.split(line); ok {
				r.rows++
				return cells, number, r.in.brokenOff()
			}
		}
		fields, err := r.splitter.split(line, r.in)
		if err != nil {
			return nil, 0, cmp.Or(r.in.Err(), err)
		}
		if r.in.Number > number {
			r.spanning.Add(number)
		}
		if len(fields) > 0 && !r.isPreamble(fields) {
			r.rows++
			return r.padded(&r.splitter), number, r.in.brokenOff()
		}
	}
	return nil, 0, cmp.Or(r.in.Err(), r.finish())
}

// padded returns the fields that were last cut, with the empty ones at their end that have a heading.
// A cell that is written empty is not one that is left out.
func (r *textReader) padded(s *Splitter) [][]byte {
	for len(s.Fields) < min(s.written, len(r.Headings)) {
		s.Fields = append(s.Fields, nil)
	}
	return s.Fields
}

// passesAsRow reports whether a comment may be a row whose first id opens with # or %.
func (r *textReader) passesAsRow(line []byte) bool {
	s := &r.splitter
	line = TrimBlanks(line)
	if len(r.Sample) == 0 && r.header == nil { // nothing has shown the separator
		return len(line) > 1 && !isBlank(line[1]) && line[1] != line[0] && len(bytes.FieldsFunc(line, isSeparator)) >= 2 && bytes.Count(line, line[:1]) > 1
	}
	return len(line) > 1 && !isBlank(line[1]) && line[1] != line[0] && s.Cut(line) &&
		len(s.Fields) >= 2 && (len(r.Sample) == 0 || len(s.Fields) == len(r.Sample[0].Cells))
}

func isSeparator(r rune) bool { return strings.ContainsRune(" \t,;|", r) }

// isPreamble reports whether a row is the header again, as where files were joined, or a line about CAIDA's monitors.
func (r *textReader) isPreamble(fields [][]byte) bool {
	if r.ASLinks {
		return string(fields[0]) == "T" || string(fields[0]) == "M"
	}
	if len(fields) != len(r.header) || len(fields[0]) > 0 && celltext.IsDigit(fields[0][0]) {
		return false
	}
	return strings.EqualFold(string(fields[0]), r.header[0]) && slices.Equal(table.TidyCells(fields), r.header)
}

// finish notes what was passed over, and returns io.EOF.
func (r *textReader) finish() error {
	remedy := "quote an id that opens with # or %"
	if r.comments == r.rowLike.Count {
		remedy += ", or give " + r.options.With("comments", option.None)
	}
	if r.rows == 0 && r.rowLike.Count > 0 && r.comments == r.rowLike.Count && !r.options.Legacy {
		return fault.New(fault.Invalid, "no_edges", "every row, from line %d, was taken for a comment; %s", r.rowLike.First, remedy)
	}
	if r.rowLike.Count > 0 {
		r.Note("%s that may be rows, from line %d, skipped as comments; %s", phrase.Count(r.rowLike.Count, "line"), r.rowLike.First, remedy)
	}
	if r.spanning.Count > 0 {
		r.Note("quoted text runs over several lines in %s, from line %d", phrase.Count(r.spanning.Count, "row"), r.spanning.First)
	}
	return io.EOF
}
