package dialect

import (
	"bytes"
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

var (
	separatorLine    = regexp.MustCompile(`^"?(?i:sep)=([\x09\x20\x21\x23-\x7e])"?[,;\t]*$`)
	matrixMarketLine = regexp.MustCompile(`^%%?MatrixMarket`) // Network Repository writes one %
	konectLine       = regexp.MustCompile(`^%\s*(sym|asym|bip)\s+\w+`)
)

// readOpening takes what a file's first line declares, and returns that line.
func (f *layout) readOpening(sample *Lines) []byte {
	rest := *sample
	line, _ := rest.Next()
	if match := separatorLine.FindSubmatch(line); match != nil {
		*sample = rest
		f.Separator = cmp.Or(f.Separator, string(match[1]))
	}
	if match := konectLine.FindSubmatch(line); match != nil {
		f.KONECT, f.Bipartite = true, f.Bipartite || string(match[1]) == "bip"
		f.Dynamic = bytes.HasSuffix(match[0], []byte("dynamic"))
	}
	return line
}

// commentedHeader returns the last comment above the data that names its columns, as SNAP's files have.
func commentedHeader(sample Lines, separator string, data table.Rows) (header table.Row) {
	for line, ok := sample.Next(); ok && sample.Number < data[0].Line; line, ok = sample.Next() {
		if !sample.isComment(line) {
			continue
		}
		for _, s := range []Splitter{{Separator: separator}, {Separator: ","}, {Separator: Blanks}} {
			if !s.Cut(bytes.TrimLeft(line, "#%/ \t")) || len(s.Fields) != data.UsualWidth() {
				continue
			}
			cells := table.TidyCells(s.Fields)
			unknown := func(cell string) bool { return !vocab.IsKnown(cell) && len(cell) != 1 }
			if !slices.ContainsFunc(cells, unknown) && (vocab.NamesEnds(cells) || vocab.HasPair(cells)) {
				header = table.Row{Line: sample.Number, Cells: cells}
			}
		}
	}
	return header
}

// readZeekFields takes the headings from the line "#fields" of a Zeek log.
func (f *layout) readZeekFields(sample Lines) {
	for line, ok := sample.Next(); ok && sample.isComment(line); line, ok = sample.Next() {
		names, found := bytes.CutPrefix(line, []byte("#fields"))
		s := Splitter{Separator: Blanks}
		if found && s.Cut(names) && len(f.Sample) > 0 && len(s.Fields) == f.Sample.UsualWidth() {
			f.Headings, f.HeaderLine, f.Corrected = table.TidyCells(s.Fields), sample.Number, true
		}
	}
}

// isASLinks knows CAIDA's AS links files by their tags: Time, Monitor, Direct and Indirect link.
func isASLinks(all table.Rows) bool {
	isPreamble := func(r table.Row) bool { return r.Cells[0] == "T" || r.Cells[0] == "M" }
	tagged := func(r table.Row) bool {
		return len(r.Cells) >= 3 && (isPreamble(r) || r.Cells[0] == "D" || r.Cells[0] == "I")
	}
	return len(all) > 1 && all.All(tagged) && isPreamble(all[0]) &&
		slices.ContainsFunc(all, func(r table.Row) bool { return r.Cells[0] == "D" && table.KindOf(r.Cells[1]) == table.Number })
}

// isMatrix reports whether the table has a row and a column for each node.
func (f *layout) isMatrix() bool {
	if f.options.Columns != "" || len(f.Sample) < 3 {
		return false
	}
	if len(f.Headings) > 3 && f.Headings[1] == f.Sample[0].Cell(0) && f.Headings[2] == f.Sample[1].Cell(0) {
		return true
	}
	width := f.Sample.UsualWidth()
	if f.Headings != nil || width < 4 || width != len(f.Sample) && width < table.MaxProfiled {
		return false
	}
	return f.Sample.All(func(r table.Row) bool {
		return len(r.Cells) == width && !slices.ContainsFunc(r.Cells, func(cell string) bool {
			x, err := strconv.ParseFloat(cell, 64)
			return err != nil || x < 0 || x > 1 || math.IsNaN(x)
		})
	})
}

// isAdjacencyList reports whether each row has a node and all its neighbours: after
// a colon, or in rows of many lengths whose third cells are nodes too.
func (f *layout) isAdjacencyList(all table.Rows) bool {
	if f.options.Columns != "" || f.Headings != nil || f.KONECT || f.ASLinks || len(all) < 2 {
		return false
	}
	widths := map[int]bool{}
	for _, r := range f.Sample {
		widths[len(r.Cells)] = true
	}
	return len(widths) > 2 && f.Profile(2).Overlap(f.Profile(1)) >= table.SharedEnds ||
		all.All(func(r table.Row) bool {
			return strings.HasSuffix(r.Cells[0], ":") && strings.Count(r.Cells[0], ":") == 1
		})
}
