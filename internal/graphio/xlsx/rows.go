package xlsx

import (
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/decode"
)

// rows yields the rows of a sheet that have content.
type rows struct {
	*workbook
	sheet  *excelize.Rows
	number int
	cells  [][]byte
}

func (b *workbook) rows(name string) (*rows, error) {
	sheet, err := b.file.Rows(name)
	return &rows{workbook: b, sheet: sheet}, err
}

func (r *rows) Next() ([][]byte, int, error) {
	cells, err := r.read()
	if err == nil && cells == nil {
		err = io.EOF
	}
	return cells, r.number, err
}

// read returns nil after the last row.
func (r *rows) read() (_ [][]byte, err error) {
	defer decode.BlameFile("xlsx", &err)
	for r.sheet.Next() {
		r.number++
		values, err := r.sheet.Columns()
		if err != nil {
			return nil, err
		}
		if len(values) > 0 {
			return r.convert(values)
		}
	}
	return nil, r.sheet.Error()
}

// convert charges for what the sheet's XML does not spell out: empty cells, and long shared strings.
func (r *rows) convert(values []string) ([][]byte, error) {
	const spelledOut = len(`<c t="s"><v>0</v></c>`)
	r.cells = slices.Grow(r.cells[:0], len(values))[:len(values)]
	size, charged := 0, 0
	for i, value := range values {
		size += len(value) + 1
		if size > decode.MaxPieceBytes {
			return nil, fault.New(fault.TooLarge, "line_too_long", "line %d: the row is longer than the limit of %d bytes", r.number, decode.MaxPieceBytes)
		}
		if value != "" {
			charged += spelledOut
		}
		r.cells[i] = r.appendCell(r.cells[i][:0], value)
	}
	return r.cells, r.decoder.Charge(int64(max(0, size-charged)))
}
