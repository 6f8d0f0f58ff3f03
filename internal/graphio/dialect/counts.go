package dialect

import (
	"io"
	"math"
	"regexp"
	"strconv"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/phrase"
)

// counts is what a file says about its own size.
type counts struct {
	line, rows int
	source     string     // of the count, in words
	strict     bool       // a file with fewer rows is refused, and not only noted
	withheld   *table.Row // a first row that is an edge unless the count holds
}

var (
	konectCounts = regexp.MustCompile(`^%\s*(\d+)\s+\d+\s+\d+\s*$`)
	snapCounts   = regexp.MustCompile(`^#\s*Nodes:\s*\d+\s+Edges:\s*(\d+)\s*$`)
)

// readCommentedCounts finds the number of edges in the comments that KONECT and SNAP put on top.
// People often pass on the top of such a file, so a shortfall is only noted.
func (f *layout) readCommentedCounts(sample Lines) {
	for line, ok := sample.Next(); ok && sample.isComment(line); line, ok = sample.Next() {
		match := snapCounts.FindSubmatch(line)
		if f.KONECT {
			match = konectCounts.FindSubmatch(line)
		}
		if match != nil {
			rows, _ := strconv.Atoi(string(match[1]))
			f.counts = &counts{line: sample.Number, rows: rows, source: "the comment"}
		}
	}
}

// fewestCounted is the fewest nodes and rows of which a count is more than chance.
const fewestCounted = 3

// takeCountLine returns the rows without the first, if that may count the nodes and the rows below it, as in "5 6".
func (f *layout) takeCountLine(all table.Rows, wholeFile bool) table.Rows {
	if len(all) <= fewestCounted || f.options.Header != "" || f.KONECT {
		return all
	}
	first, below := all[0], all[1:]
	nodes, rows, ok := parseCounts(first)
	if !ok {
		return all
	}
	if len(first.Cells) == 2 && (nodes == len(below) && rows != nodes && wholeFile) { // some write the rows first
		nodes, rows = rows, nodes
	}
	distinct, largest := countEnds(below)
	narrower := below.All(func(r table.Row) bool { return len(r.Cells) > len(first.Cells) })
	switch {
	case min(nodes, rows) < fewestCounted || distinct > nodes || rows < len(below) || distinct < nodes && largest > nodes:
		return all
	case wholeFile && rows != len(below) && (!narrower || largest < nodes-1):
		if distinct == nodes && largest <= nodes && rows > nodes {
			f.Note("line %d was taken for an edge; if it counts nodes and edges, the file is cut short, and %s passes over it", first.Line, f.options.With("skip_lines", strconv.Itoa(first.Line)))
		}
		return all
	}
	f.firstLine = first.Line + 1
	f.counts = &counts{line: first.Line, rows: rows, source: "the line of counts", strict: narrower, withheld: &first}
	return below
}

// parseCounts reads "nodes rows", or "nodes nodes rows" as a matrix has it.
func parseCounts(r table.Row) (nodes, rows int, ok bool) {
	if len(r.Cells) != 2 && (len(r.Cells) != 3 || r.Cells[0] != r.Cells[1]) {
		return 0, 0, false
	}
	nodes, nodesErr := strconv.Atoi(r.Cells[0])
	rows, rowsErr := strconv.Atoi(r.Cells[len(r.Cells)-1])
	return nodes, rows, nodesErr == nil && rowsErr == nil
}

// countEnds returns how many ids the first two columns have, and the largest. That of names is beyond any count.
func countEnds(all table.Rows) (distinct, largest int) {
	ids := map[string]bool{}
	for _, r := range all {
		for _, id := range []string{r.Cell(0), r.Cell(1)} {
			number, err := strconv.Atoi(id)
			if err != nil {
				number = math.MaxInt
			}
			ids[id], largest = true, max(largest, number)
		}
	}
	return len(ids), largest
}

// countedReader holds a file to the number of rows that it declares.
type countedReader struct {
	*layout
	rows  table.BlockReader
	count int
	ended bool
}

// Next implements table.Reader.
func (r *countedReader) Next() ([][]byte, int, error) {
	if r.ended {
		return nil, 0, io.EOF
	}
	cells, line, err := r.rows.Next()
	if err != io.EOF { //nolint:errorlint // a wrapped EOF is a source that was cut short
		r.count++
		return cells, line, err
	}
	r.ended = true
	switch c := r.counts; {
	case c.withheld != nil && r.count == c.rows && c.strict:
		r.Correct("line %d was taken for the counts of nodes and edges, and skipped", c.line)
	case c.withheld != nil && r.count == c.rows:
		r.Correct("line %d was taken for the counts of nodes and edges, and skipped; if it is an edge, give %s", c.line, r.options.With("legacy", "true"))
	case c.strict && r.count < c.rows:
		return nil, 0, fault.New(fault.Malformed, "damaged_file", "the file is cut short: %s on line %d declares %s, and there are %d; copy it again, or give %s to read what is there",
			c.source, c.line, phrase.Count(c.rows, "row"), r.count, r.options.With("skip_lines", strconv.Itoa(c.line)))
	case c.withheld != nil:
		for _, cell := range c.withheld.Cells {
			cells = append(cells, []byte(cell))
		}
		return cells, c.line, nil
	case r.count < c.rows:
		r.Note("the file may be cut short: %s on line %d declares %s, and there are %d", c.source, c.line, phrase.Count(c.rows, "edge"), r.count)
	}
	return nil, 0, io.EOF
}
