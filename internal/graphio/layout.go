package graphio

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// layout is the shape of a file's table.
type layout struct {
	separator  byte
	firstLine  int // of the data
	headerLine int
	headings   []string // nil without a header
	header     []string // the header's cells as they stand, to know it if it comes again
	data       rows     // of the sample
	profiles   []profile
	width      int  // rows may not be wider, unless 0
	konect     bool // columns are source, target, weight, time
	asLinks    bool // CAIDA's AS links: only rows tagged D or I are edges
	bipartite  bool
	roles
}

var (
	separatorLine    = regexp.MustCompile(`^"?(?i:sep)=([\x09\x20\x21\x23-\x7e])"?[,;\t]*$`)
	matrixMarketLine = regexp.MustCompile(`^%%?MatrixMarket`) // Network Repository writes one %
	konectLine       = regexp.MustCompile(`^%\s*(sym|asym|bip)\s+\w+`)
)

// inferLayout looks at the top of a file, and leaves it unread.
func (f *file) inferLayout(in *lines) error {
	sample := in.lookAhead(sampleRows, sampleBytes)
	if err := in.err(); err != nil {
		return err
	}
	opening := f.readOpening(&sample)
	var all rows
	if f.separator == 0 {
		best := inferSeparator(sample)
		f.separator, all = best.separator, best.rows
	} else {
		all = splitSample(sample, f.separator)
	}
	f.firstLine = sample.number + 1
	switch {
	case matrixMarketLine.Match(opening) && len(all) > 0:
		f.firstLine, f.data = all[0].line+1, all[1:] // the first row is the matrix's size
		f.bipartite = f.bipartite || all[0].cell(0) != all[0].cell(1)
	case isASLinks(all):
		f.asLinks, f.data = true, all
	default:
		f.placeTable(all, sample)
	}
	f.profiles = f.data.profiles()
	if f.isMatrix() {
		return unsupported("an adjacency matrix")
	}
	if f.isAdjacencyList(all) {
		return malformed("unsupported_format", "this seems to be an adjacency list; put one edge on each line, or give %s to ignore all but two columns",
			f.rules.with("columns", "source,target"))
	}
	f.limitWidth()
	if err := f.assignRoles(); err != nil {
		return err
	}
	f.skipUnits()
	return nil
}

var unitCell = regexp.MustCompile(`^(-*|\(.*\)|\[.*\])$`)

// skipUnits passes over a row of units below the header, in which the ends have none.
func (f *file) skipUnits() {
	isUnits := func(r row) bool {
		return unitCell.MatchString(r.cell(f.source)) && unitCell.MatchString(r.cell(f.target))
	}
	if f.header != nil && len(f.data) > 1 && isUnits(f.data[0]) && !slices.ContainsFunc(f.data[1:], isUnits) && !f.data[1:].mentions(f.data[0]) {
		f.note("line %d was taken for a row of units and skipped", f.data[0].line)
		f.firstLine = f.data[0].line + 1
	}
}

// readOpening takes what a file's first line declares, and returns that line.
func (f *file) readOpening(sample *lines) []byte {
	f.separator, f.bipartite = f.rules.separator, f.rules.Bipartite
	rest := *sample
	line, _ := rest.next()
	if match := separatorLine.FindSubmatch(line); match != nil {
		if *sample = rest; f.separator == 0 {
			f.separator = match[1][0]
		}
	}
	if match := konectLine.FindSubmatch(line); match != nil {
		f.konect, f.bipartite = true, f.bipartite || string(match[1]) == "bip"
		if bytes.HasSuffix(match[0], []byte("dynamic")) {
			f.note("this KONECT file marks removals with -1, but every row was taken for a link")
		}
	}
	return line
}

func (f *file) placeTable(all rows, sample lines) {
	title, header, data := f.rules.findTable(all)
	if len(title) > 0 {
		f.firstLine = title[len(title)-1].line + 1
		f.note("%s above the table, from line %d (%.60q), taken for a title and skipped",
			counted(len(title), "line"), title[0].line, strings.Join(title[0].cells, string(f.separator)))
	}
	if header.line > 0 {
		f.firstLine, f.header = header.line+1, header.cells
		data = slices.DeleteFunc(slices.Clone(data), func(r row) bool { return slices.Equal(r.cells, header.cells) })
		if !namesEnds(header.cells) && !slices.ContainsFunc(header.cells, isKnownHeading) && f.rules.Header == "" && len(f.rules.columns) == 0 {
			f.note("line %d was taken for a header; if it is an edge, give %s", header.line, f.rules.with("header", "no"))
		}
	} else if len(data) > 0 && f.rules.Header != "no" {
		header = commentedHeader(sample, f.separator, data)
	}
	f.data, f.headerLine, f.headings = data, header.line, header.cells
	if header.line == 0 && f.rules.Header == "" && standsApart(data) {
		f.note("line %d (%.60q) was taken for an edge, though its ids do not come again; if it is a header, give %s",
			data[0].line, strings.Join(data[0].cells, string(f.separator)), f.rules.with("header", "yes"))
	}
	if header.line > 0 && len(data) > 0 {
		f.alignHeadings()
	}
}

// alignHeadings mends a header that has one cell more or less than the rows.
func (f *file) alignHeadings() {
	switch f.data.usualWidth() - len(f.headings) {
	case 1:
		if f.data[0].cell(0) != "0" && hasRowNames(f.data) {
			f.headings = slices.Insert(slices.Clone(f.headings), 0, "")
		}
	case -1: // between blanks, "date time" heads one field
		at := slices.IndexFunc(f.data[0].cells, func(cell string) bool { return strings.Contains(cell, " ") && kindOf(cell) == kindDate })
		if f.separator == blanks && at >= 0 && timeWords.rank(f.heading(at+1)) == exact {
			f.headings = slices.Delete(slices.Clone(f.headings), at+1, at+2)
		}
	}
}

// standsApart reports whether the first row is words that never come again, where most ids do.
func standsApart(data rows) bool {
	if len(data) < 3 || kindOf(data[0].cell(0)) != kindText || data[1:].mentions(data[0]) {
		return false
	}
	return data[1:].profile(0).overlap(data[1:].profile(1)) > 0 && !strings.ContainsAny(data[0].cell(0), "0123456789@")
}

// hasRowNames reports whether the first column numbers the rows, which R writes without a heading.
func hasRowNames(data rows) bool {
	first := data.profile(0)
	return first.kind == kindNumber && len(first.values) == len(data) && (len(data) == 1 || first.counter || first.rising && first.overlap(data.profile(1)) < 0.5)
}

// commentedHeader returns the last comment above the data that names its columns, as SNAP's files have.
func commentedHeader(sample lines, separator byte, data rows) (header row) {
	for line, ok := sample.next(); ok && sample.number < data[0].line; line, ok = sample.next() {
		if !isComment(line) {
			continue
		}
		for _, s := range []splitter{{separator: separator}, {separator: ','}, {separator: blanks}} {
			if !s.cut(bytes.TrimLeft(line, "#%/ \t")) || len(s.fields) != data.usualWidth() {
				continue
			}
			cells := tidyCells(s.fields)
			known := func(cell string) bool { return isKnownHeading(cell) || len(cell) == 1 }
			if allOf(cells, known) && (namesEnds(cells) || hasPair(cells)) {
				header = row{line: sample.number, cells: cells}
			}
		}
	}
	return header
}

func hasPair(headings []string) bool { return len(pairsAmong(headings, upTo(len(headings)))) > 0 }

func allOf[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}

// isASLinks knows CAIDA's AS links files by their tags: Time, Monitor, Direct and Indirect link.
func isASLinks(all rows) bool {
	isPreamble := func(r row) bool { return r.cells[0] == "T" || r.cells[0] == "M" }
	tagged := func(r row) bool {
		return len(r.cells) >= 3 && (isPreamble(r) || r.cells[0] == "D" || r.cells[0] == "I")
	}
	return len(all) > 1 && allOf(all, tagged) && isPreamble(all[0]) &&
		slices.ContainsFunc(all, func(r row) bool { return r.cells[0] == "D" && kindOf(r.cells[1]) == kindNumber })
}

// isMatrix reports whether the table has a row and a column for each node.
func (f *file) isMatrix() bool {
	if len(f.rules.columns) > 0 || len(f.data) < 3 {
		return false
	}
	if len(f.headings) > 3 && f.headings[1] == f.data[0].cell(0) && f.headings[2] == f.data[1].cell(0) {
		return true
	}
	width := f.data.usualWidth()
	if f.headings != nil || width < 4 || width != len(f.data) && width < maxProfiled {
		return false
	}
	return allOf(f.data, func(r row) bool {
		return len(r.cells) == width && allOf(r.cells, func(cell string) bool {
			x, err := strconv.ParseFloat(cell, 64)
			return err == nil && x >= 0 && x <= 1
		})
	})
}

// isAdjacencyList reports whether each row has a node and all its neighbours: after
// a colon, or in rows of many lengths whose third cells are nodes too.
func (f *file) isAdjacencyList(all rows) bool {
	if len(f.rules.columns) > 0 || f.headings != nil || f.konect || f.asLinks || len(all) < 2 {
		return false
	}
	widths := map[int]bool{}
	for _, r := range f.data {
		widths[len(r.cells)] = true
	}
	return len(widths) > 2 && f.profile(2).overlap(f.profile(1)) >= sharedEnds ||
		allOf(all, func(r row) bool { return strings.HasSuffix(r.cells[0], ":") && strings.Count(r.cells[0], ":") == 1 })
}

// limitWidth decides how many cells a row may have. A row with more has a
// separator inside a value, and its cells are no longer in their columns.
func (f *file) limitWidth() {
	if len(f.rules.columns) > 0 || f.konect || f.asLinks || len(f.data) == 0 {
		return
	}
	narrowest := len(slices.MinFunc(f.data, func(a, b row) int { return len(a.cells) - len(b.cells) }).cells)
	switch {
	case f.headings != nil && narrowest > len(f.headings) && f.profiles[min(narrowest, maxProfiled)-1].kind == kindNumber:
		// one heading stands for a list of features
	case f.headings != nil:
		f.width = len(f.headings)
	case f.separator == '\t' || f.separator == '|':
		// these do not stand inside values, so extra cells are optional columns
	case narrowest >= 2 && len(f.profiles) == narrowest+1 && f.profiles[narrowest].kind == kindNumber:
		f.width = narrowest + 1 // an optional weight
	default:
		f.width = max(2, narrowest)
	}
}
