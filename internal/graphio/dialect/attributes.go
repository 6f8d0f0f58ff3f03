package dialect

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/table"
)

// attributeColumns turns the dictionary that NetworkX writes after each edge into columns, one for each key.
type attributeColumns struct {
	ends Splitter
	keys []string
	row  [][]byte
}

// findAttributes returns the columns and the rows of a sample whose every line is two ends and a dictionary, or else nil.
func findAttributes(sample Lines) (*attributeColumns, table.Rows) {
	a, scan := &attributeColumns{}, sample
	for line, ok := scan.Next(); ok; line, ok = scan.Next() {
		line = TrimBlanks(line)
		if len(line) == 0 || scan.isComment(line) {
			continue
		}
		at := bytes.IndexByte(line, '{')
		if at < 1 || bytes.IndexByte([]byte(" \t,;|"), line[at-1]) < 0 {
			return nil, nil
		}
		a.ends.Separator = cmp.Or(a.ends.Separator, string(line[at-1]))
		keys, _, ok := celltext.Attributes(line[at:])
		if !ok || !a.ends.Cut(line[:at]) || len(a.ends.Fields) != 2 {
			return nil, nil
		}
		for _, key := range table.TidyCells(keys) {
			if len(a.keys) < table.MaxProfiled && !slices.Contains(a.keys, key) {
				a.keys = append(a.keys, key)
			}
		}
	}
	if len(a.keys) == 0 {
		return nil, nil
	}
	var all table.Rows
	for line, ok := sample.Next(); ok; line, ok = sample.Next() {
		if cells, ok := a.split(line); ok && !sample.isComment(line) {
			all = append(all, table.Row{Line: sample.Number, Cells: table.TidyCells(cells)})
		}
	}
	return a, all
}

// split returns the cells of a line that has a dictionary. They are valid until the next call.
func (a *attributeColumns) split(line []byte) (cells [][]byte, ok bool) {
	at := bytes.IndexByte(line, '{')
	if at < 0 || !a.ends.Cut(line[:at]) || len(a.ends.Fields) != 2 {
		return nil, false
	}
	keys, values, ok := celltext.Attributes(TrimBlanks(line[at:]))
	a.row = append(append(a.row[:0], a.ends.Fields...), make([][]byte, len(a.keys))...)
	for i, key := range keys {
		if column := slices.Index(a.keys, string(key)); column >= 0 {
			a.row[2+column] = values[i]
		}
	}
	return a.row, ok
}
