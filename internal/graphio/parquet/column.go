package parquet

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/parquet-go/parquet-go"

	"github.com/linkcast/linkcast/internal/graphio/decode"
)

// batchValues are decoded from a page at a time.
const batchValues = 256

// column reads the values of one leaf in a row group.
type column struct {
	appendText func([]byte, parquet.Value) []byte
	leaf       parquet.LeafColumn

	pages   parquet.Pages
	page    parquet.Page
	values  parquet.ValueReader
	batch   []parquet.Value
	waiting []parquet.Value // of the batch; they are valid while the page is
	item    []byte
}

// appendCell appends the next row's value, or its values as a JSON list. It stops early in a list that is too long.
func (c *column) appendCell(cell []byte) ([]byte, error) {
	repeats := c.leaf.MaxRepetitionLevel > 0
	for first := true; first || repeats && len(cell) <= decode.MaxPieceBytes; first = false {
		err := c.fill()
		if !first && (errors.Is(err, io.EOF) || err == nil && c.waiting[0].RepetitionLevel() == 0) {
			break // the row's list has ended
		}
		if err != nil {
			return nil, fmt.Errorf("reading a column: %w", err)
		}
		value := c.waiting[0]
		c.waiting = c.waiting[1:]
		switch {
		case value.IsNull():
		case repeats:
			c.item = c.appendText(c.item[:0], value)
			cell, _ = jsontext.AppendQuote(append(cell, ','), c.item) // it is valid UTF-8
		default:
			cell = c.appendText(cell, value)
		}
	}
	if repeats && len(cell) > 0 {
		cell[0] = '['
		cell = append(cell, ']')
	}
	return cell, nil
}

// fill makes sure that a value is waiting.
func (c *column) fill() (err error) {
	for len(c.waiting) == 0 {
		if c.values == nil {
			parquet.Release(c.page)
			c.page, err = c.pages.ReadPage()
			if err != nil {
				return err
			}
			c.values = c.page.Values()
		}
		c.batch = slices.Grow(c.batch[:0], batchValues)[:batchValues]
		n, err := c.values.ReadValues(c.batch)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		c.waiting = c.batch[:n]
		if n == 0 {
			c.values = nil
		}
	}
	return nil
}

func (c *column) close() {
	if c.pages != nil {
		parquet.Release(c.page)
		_ = c.pages.Close() // it only returns buffers
	}
	c.pages, c.page, c.values, c.waiting = nil, nil, nil, nil
}
