// Package parquet reads a Parquet file as a table. Each leaf of the schema is a column,
// named by its path, and one that repeats within a row holds a list.
package parquet

import (
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/table"
)

// chargeBytes of rows are charged at a time.
const chargeBytes = 64 << 10

// rows reads one row group after another. Its rows count against the limit on the input as they would in CSV.
type rows struct {
	whole   *io.SectionReader
	decoder *decode.Decoder
	file    *parquet.File
	columns []column
	cells   [][]byte

	nextGroup int
	left      int64 // rows of the current group
	held      int64 // memory for its pages
	number    int
	uncharged int64
}

// Open returns the table of a file.
func Open(whole *io.SectionReader, decoder *decode.Decoder) (_ *table.Table, err error) {
	defer decode.BlameFile("Parquet", &err)
	if err := checkFooter(whole, decoder); err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(whole, whole.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	r := &rows{whole: whole, decoder: decoder, file: file}
	var headings []string
	for _, path := range file.Schema().Columns() {
		leaf, _ := file.Schema().Lookup(path...)
		r.columns = append(r.columns, column{appendText: textOf(leaf.Node.Type()), leaf: leaf})
		headings = append(headings, heading(path))
	}
	if len(headings) == 0 {
		return nil, fault.New(fault.Invalid, "no_edges", "the Parquet file has no columns")
	}
	r.cells = make([][]byte, len(headings))
	leastRowBytes := len(headings) + 2 // the separators and the two ends
	if err := decoder.Expect(min(file.NumRows(), 1<<40) * int64(leastRowBytes)); err != nil {
		return nil, err
	}
	return table.New("Parquet", headings, r)
}

// heading leaves out the levels that writers put in for a list. An index that pandas saved without a name has none, as in its CSV.
func heading(path []string) string {
	if strings.HasPrefix(path[0], "__index_level_") {
		return ""
	}
	within := slices.DeleteFunc(slices.Clone(path[1:]), func(name string) bool {
		return slices.Contains([]string{"list", "element", "item", "array", "bag", "array_element", "key_value"}, name)
	})
	return strings.Join(append([]string{path[0]}, within...), ".")
}

func (r *rows) Next() ([][]byte, int, error) {
	for r.left <= 0 {
		if r.nextGroup == len(r.file.RowGroups()) {
			return nil, 0, io.EOF
		}
		if err := r.openGroup(); err != nil {
			return nil, 0, err
		}
	}
	err := r.readRow()
	return r.cells, r.number, err
}

func (r *rows) readRow() (err error) {
	defer decode.BlameFile("Parquet", &err)
	r.left--
	r.number++
	size := 0
	for i := range r.columns {
		r.cells[i], err = r.columns[i].appendCell(r.cells[i][:0])
		if err != nil {
			return err
		}
		size += len(r.cells[i]) + 1
		if size > decode.MaxPieceBytes {
			return fault.New(fault.TooLarge, "line_too_long", "line %d: the row is longer than the limit of %d bytes; leave its large columns out", r.number, decode.MaxPieceBytes)
		}
	}
	r.uncharged += int64(size)
	if r.uncharged >= chargeBytes || r.left == 0 {
		err, r.uncharged = r.decoder.Charge(r.uncharged), 0
	}
	return err
}

// openGroup lets go of the current row group, and starts on the next.
func (r *rows) openGroup() (err error) {
	defer decode.BlameFile("Parquet", &err)
	for i := range r.columns {
		r.columns[i].close()
	}
	if err := r.decoder.Hold(-r.held); err != nil {
		return err
	}
	r.held = 0
	group, layout := r.file.RowGroups()[r.nextGroup], r.file.Metadata().RowGroups[r.nextGroup]
	r.nextGroup, r.left = r.nextGroup+1, group.NumRows()
	for i, chunk := range group.ColumnChunks() {
		held, err := checkPages(r.whole, &layout.Columns[i].MetaData, r.columns[i].leaf, r.decoder)
		if err != nil {
			return err
		}
		r.held, r.columns[i].pages = r.held+held, chunk.Pages()
	}
	return nil
}
