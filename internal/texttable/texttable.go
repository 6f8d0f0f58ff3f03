// Package texttable sets rows of text in columns, for a terminal.
package texttable

import (
	"strings"

	"github.com/rivo/uniseg"
)

// Alignment is the side of its column that a cell stands at.
type Alignment bool

// The alignments.
const (
	Left  Alignment = false
	Right Alignment = true
)

// Lines returns a line for each row. Each row has a cell for each alignment. Wide characters count as a terminal shows them.
func Lines(alignments []Alignment, rows [][]string) []string {
	widths := make([]int, len(alignments))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], uniseg.StringWidth(cell))
		}
	}
	lines, padded := make([]string, len(rows)), make([]string, len(alignments))
	for r, row := range rows {
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell))
			padded[i] = cell + padding
			if alignments[i] == Right {
				padded[i] = padding + cell
			}
		}
		lines[r] = strings.TrimRight("  "+strings.Join(padded, "  "), " ")
	}
	return lines
}
