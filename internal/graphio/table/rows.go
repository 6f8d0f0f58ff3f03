package table

import (
	"regexp"
	"slices"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
)

// Row is a record of the sample, with its cells tidied.
type Row struct {
	Line       int
	Cells      []string
	AfterBlank bool // an empty line stands above it
}

// Cell returns a cell, which is empty if the row ends before it.
func (r Row) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// Rows is the top of a file.
type Rows []Row

// TidyCells copies fields as tidy UTF-8.
func TidyCells(fields [][]byte) []string {
	cells := make([]string, len(fields))
	for i, field := range fields {
		cells[i] = celltext.Tidy(celltext.AsUTF8(string(field)))
	}
	return cells
}

// UsualWidth returns the commonest number of cells, the later rows winning a tie.
func (all Rows) UsualWidth() (width int) {
	counts := map[int]int{}
	for _, r := range all {
		counts[len(r.Cells)]++
		if counts[len(r.Cells)] >= counts[width] {
			width = len(r.Cells)
		}
	}
	return width
}

// Count returns how many rows pass a test.
func (all Rows) Count(test func(Row) bool) (n int) {
	for _, r := range all {
		if test(r) {
			n++
		}
	}
	return n
}

// Mentions reports whether one of the first cells of r, which hold the ends in
// most files, is also a value of these rows. A header's cells are not.
func (all Rows) Mentions(r Row) bool {
	ends := r.Cells[:min(2, len(r.Cells))]
	return slices.ContainsFunc(all, func(other Row) bool {
		return !slices.Equal(other.Cells, r.Cells) && slices.ContainsFunc(ends, func(cell string) bool {
			return cell != "" && (cell == other.Cell(0) || cell == other.Cell(1))
		})
	})
}

// All reports whether every row passes a test.
func (all Rows) All(test func(Row) bool) bool { return all.Count(test) == len(all) }

var unitCell = regexp.MustCompile(`^(-*|\(.*\)|\[.*\])$`)

// IsUnit reports whether a cell is what a row of units has above a column without one.
func IsUnit(cell string) bool { return unitCell.MatchString(cell) }

// Tally counts lines of some sort, and remembers the first.
type Tally struct{ Count, First int }

// Add counts a line.
func (t *Tally) Add(line int) {
	if t.Count == 0 {
		t.First = line
	}
	t.Count++
}
