package dialect

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
	"github.com/linkcast/linkcast/internal/phrase"
)

// layout works out the shape of one file's table.
type layout struct {
	*Parser
	*table.Table
	firstLine  int               // of the data
	header     []string          // the header's cells as they stand, to know it if it comes again
	counts     *counts           // nil unless the file declares its size
	attributes *attributeColumns // nil unless NetworkX wrote them
}

// infer looks at the top of a file, and leaves it unread.
func (f *layout) infer(in *Lines) error {
	sample := in.lookAhead(table.SampleRows, table.SampleBytes)
	if err := in.Err(); err != nil {
		return err
	}
	opening := f.readOpening(&sample)
	f.firstLine = sample.Number + 1
	all := f.splitRows(sample)
	if !f.options.Legacy {
		f.readCommentedCounts(sample)
	}
	switch {
	case f.attributes != nil:
		f.Headings, f.Sample = slices.Concat([]string{"source", "target"}, f.attributes.keys), all
	case matrixMarketLine.Match(opening) && len(all) > 0:
		f.firstLine, f.Sample = all[0].Line+1, all[1:] // the first row is the matrix's size
		f.Bipartite = f.Bipartite || all[0].Cell(0) != all[0].Cell(1)
		if entries, err := strconv.Atoi(all[0].Cell(2)); err == nil && !f.options.Legacy {
			f.counts = &counts{line: all[0].Line, rows: entries, source: "the size", strict: true}
		}
	case isASLinks(all):
		f.ASLinks, f.Sample = true, all
	case f.options.Legacy:
		f.placeTable(all, sample)
	default:
		f.placeTable(f.takeCountLine(all, in.exhausted), sample)
		f.readZeekFields(sample)
	}
	f.QuotedText = f.options.SkipIncomplete && f.header != nil && opensWithQuote(sample, f.HeaderLine)
	f.Profiles = f.Sample.Profiles()
	f.limitWidth()
	return f.refuseOtherShapes(all)
}

// splitRows settles the separator, and cuts the sample by it.
func (f *layout) splitRows(sample Lines) (all table.Rows) {
	if f.Separator != "" {
		return splitSample(sample, f.Separator)
	}
	if !f.options.Legacy && f.options.Header != "yes" {
		f.attributes, all = findAttributes(sample)
	}
	if f.attributes != nil {
		f.Separator = f.attributes.ends.Separator
		f.Corrected = slices.ContainsFunc(f.attributes.keys, func(key string) bool { return vocab.Step.Rank(key) == vocab.Exact })
		return all
	}
	best := inferSeparator(sample)
	if !f.options.Legacy {
		checked := checkSeparator(sample, best, f.KONECT)
		f.Corrected, best = checked.separator != best.separator, checked
	}
	f.Separator = best.separator
	return best.rows
}

func opensWithQuote(sample Lines, number int) bool {
	for line, ok := sample.Next(); ok; line, ok = sample.Next() {
		if sample.Number == number {
			return bytes.HasPrefix(line, []byte(`"`))
		}
	}
	return false
}

func (f *layout) refuseOtherShapes(all table.Rows) error {
	if f.isMatrix() {
		return decode.Unsupported("an adjacency matrix")
	}
	if f.isAdjacencyList(all) {
		return fault.New(fault.Malformed, "unsupported_format", "this seems to be an adjacency list; put one edge on each line, or give %s to ignore all but two columns",
			f.options.With("columns", "source,target"))
	}
	return nil
}

func (f *layout) placeTable(all table.Rows, sample Lines) {
	title, header, data := f.findTable(all)
	if len(title) > 0 {
		f.firstLine = title[len(title)-1].Line + 1
		f.Note("%s above the table, from line %d (%.60q), taken for a title and skipped",
			phrase.Count(len(title), "line"), title[0].Line, strings.Join(title[0].Cells, f.Separator))
	}
	if header.Line > 0 {
		f.firstLine, f.header = header.Line+1, header.Cells
		data = slices.DeleteFunc(slices.Clone(data), func(r table.Row) bool { return slices.Equal(r.Cells, header.Cells) })
		if !vocab.NamesEnds(header.Cells) && !slices.ContainsFunc(header.Cells, vocab.IsKnown) && f.options.Header == "" && f.options.Columns == "" && mayBeEdge(header, data) {
			f.Note("line %d was taken for a header; if it is an edge, give %s", header.Line, f.options.With("header", "no"))
		}
	} else if len(data) > 0 && f.options.Header != "no" {
		header = commentedHeader(sample, f.Separator, data)
	}
	f.Sample, f.HeaderLine, f.Headings = data, header.Line, header.Cells
	if header.Line == 0 && f.options.Header == "" && standsApart(data) {
		f.Note("line %d (%.60q) was taken for an edge, though its ids do not come again; if it is a header, give %s",
			data[0].Line, strings.Join(data[0].Cells, f.Separator), f.options.With("header", "yes"))
	}
	if header.Line > 0 && len(data) > 0 {
		f.alignHeadings()
	}
}

// mayBeEdge reports whether a row of words could be an edge among the rows below it, which it cannot above times or fractions.
func mayBeEdge(header table.Row, below table.Rows) bool {
	return header.Cell(0) != "" && !slices.ContainsFunc(below.Profiles(), func(p table.Profile) bool { return p.TimeLike() || p.Years() || p.Fractions })
}

// alignHeadings mends a header that has one cell more or less than the rows.
func (f *layout) alignHeadings() {
	switch f.Sample.UsualWidth() - len(f.Headings) {
	case 1:
		if f.Sample[0].Cell(0) != "0" && hasRowNames(f.Sample) {
			f.Headings = slices.Insert(slices.Clone(f.Headings), 0, "")
		}
	case -1: // between blanks, "date time" heads one field
		at := slices.IndexFunc(f.Sample[0].Cells, func(cell string) bool { return strings.Contains(cell, " ") && table.KindOf(cell) == table.Date })
		if f.Separator == Blanks && at >= 0 && vocab.Time.Rank(f.Heading(at+1)) == vocab.Exact {
			f.Headings = slices.Delete(slices.Clone(f.Headings), at+1, at+2)
		}
	}
}

// standsApart reports whether the first row is words that never come again, where most ids do.
func standsApart(data table.Rows) bool {
	if len(data) < 3 || table.KindOf(data[0].Cell(0)) != table.Text || data[1:].Mentions(data[0]) {
		return false
	}
	return data[1:].Profile(0).Overlap(data[1:].Profile(1)) > 0 && !strings.ContainsAny(data[0].Cell(0), "0123456789@")
}

// hasRowNames reports whether the first column numbers the rows, which R writes without a heading.
func hasRowNames(data table.Rows) bool {
	first := data.Profile(0)
	return first.Kind == table.Number && len(first.Values) == len(data) && (len(data) == 1 || first.Counter || first.Rising && first.Overlap(data.Profile(1)) < 0.5)
}

// limitWidth decides how many cells a row may have. A row with more has a
// separator inside a value, and its cells are no longer in their columns.
func (f *layout) limitWidth() {
	if f.options.Columns != "" || f.KONECT || f.ASLinks || len(f.Sample) == 0 {
		return
	}
	narrowest := len(slices.MinFunc(f.Sample, func(a, b table.Row) int { return len(a.Cells) - len(b.Cells) }).Cells)
	switch {
	case f.Headings != nil && narrowest > len(f.Headings) && f.Profiles[min(narrowest, table.MaxProfiled)-1].Kind == table.Number:
		// one heading stands for a list of features
	case f.Headings != nil:
		f.Width = len(f.Headings)
	case f.Separator == "\t" || f.Separator == "|":
		// these do not stand inside values, so extra cells are optional columns
	case narrowest >= 2 && len(f.Profiles) == narrowest+1 && f.Profiles[narrowest].Kind == table.Number:
		f.Width = narrowest + 1 // an optional weight
	default:
		f.Width = max(2, narrowest)
	}
}
