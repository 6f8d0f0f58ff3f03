package table

import (
	"bytes"
	"errors"
	"io"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
)

// Lookahead is a reader whose first rows have been read already, and are yielded again.
type Lookahead struct {
	rest  Reader // nil once it has ended
	cells [][][]byte
	lines []int
}

// ReadAhead reads as many rows as a sample has.
func ReadAhead(r Reader) (*Lookahead, error) {
	ahead := &Lookahead{rest: r}
	for size := 0; len(ahead.lines) < SampleRows && size < SampleBytes; {
		cells, line, err := r.Next()
		if errors.Is(err, io.EOF) {
			ahead.rest = nil
			break
		}
		if err != nil {
			return nil, err
		}
		copied := make([][]byte, len(cells))
		for i, cell := range cells {
			copied[i] = bytes.Clone(cell)
			size += len(cell) + 1
		}
		ahead.cells, ahead.lines = append(ahead.cells, copied), append(ahead.lines, line)
	}
	return ahead, nil
}

// Sample returns the rows that wait to be yielded, less those that are empty.
func (l *Lookahead) Sample() Rows {
	var sample Rows
	for i, cells := range l.cells {
		cells = TrimRow(cells)
		if len(cells) > 0 {
			afterBlank := len(sample) > 0 && l.lines[i] > sample[len(sample)-1].Line+1
			sample = append(sample, Row{Line: l.lines[i], Cells: TidyCells(cells), AfterBlank: afterBlank})
		}
	}
	return sample
}

// SkipTo drops the waiting rows that stand above a line.
func (l *Lookahead) SkipTo(line int) {
	for len(l.lines) > 0 && l.lines[0] < line {
		l.cells, l.lines = l.cells[1:], l.lines[1:]
	}
}

// Next implements Reader. It passes over empty rows.
func (l *Lookahead) Next() (cells [][]byte, line int, err error) {
	for err == nil && len(TrimRow(cells)) == 0 {
		switch {
		case len(l.lines) > 0:
			cells, line = l.cells[0], l.lines[0]
			l.cells, l.lines = l.cells[1:], l.lines[1:]
		case l.rest == nil:
			err = io.EOF
		default:
			cells, line, err = l.rest.Next()
		}
	}
	return cells, line, err
}

// TrimRow returns a row without the empty cells at its end.
func TrimRow(cells [][]byte) [][]byte {
	for len(cells) > 0 && celltext.IsEmpty(cells[len(cells)-1]) {
		cells = cells[:len(cells)-1]
	}
	return cells
}
