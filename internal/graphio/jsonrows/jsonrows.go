// Package jsonrows reads JSON Lines and JSON arrays as tables. A record is an object,
// whose names are the headings, or an array, whose items are the cells.
package jsonrows

import (
	"bytes"
	"errors"
	"io"
	"regexp"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/dialect"
	"github.com/linkcast/linkcast/internal/graphio/table"
)

var (
	arrayOfRecords = regexp.MustCompile(`^\x{FEFF}?\s*\[\s*([\[{\]]|$)`)
	firstOfLines   = regexp.MustCompile(`^\x{FEFF}?\s*(\{.*\}\s*\n\s*\{|\[.*\]\s*\n\s*\[)`)
	snapshotField  = regexp.MustCompile(`"edges"\s*:\s*\[`)
)

// ListsRecords reports whether JSON opens as an array or as lines of records do, and not as a snapshot of the API does.
func ListsRecords(head []byte) bool {
	return (arrayOfRecords.Match(head) || firstOfLines.Match(head)) && !snapshotField.Match(head)
}

// Open returns the table of a text that is JSON.
func Open(text *decode.Text, decoder *decode.Decoder, grid *dialect.Parser) (*table.Table, error) {
	head, err := text.Head()
	if err != nil {
		return nil, err
	}
	format, in := "JSON Lines", &records{pieces: decode.Pieces{Source: text}, inArray: arrayOfRecords.Match(head), nextLine: 1}
	if in.inArray {
		format = "JSON"
	}
	if bytes.HasPrefix(head, []byte(decode.ByteOrderMark)) {
		_, _ = text.Discard(len(decode.ByteOrderMark)) // they have been peeked at
	}
	if text.Encoding == "" {
		text.Encoding = "utf-8"
	}
	in.json = jsontext.NewDecoder(&in.pieces)
	if err := in.readAhead(); err != nil {
		return nil, err
	}
	if len(in.ahead) > 0 && in.ahead[0].value.Kind() == '[' {
		return grid.Grid(format, &arrays{records: in})
	}
	return openObjects(format, in, decoder)
}

type record struct {
	value jsontext.Value
	line  int
}

// records yields the values of JSON Lines, or the items of arrays that follow one another.
type records struct {
	json     *jsontext.Decoder
	pieces   decode.Pieces
	inArray  bool
	ahead    []record // read already, to learn the headings from
	nextLine int      // that the decoder has reached
	lastLine int      // given to a record
}

func (r *records) readAhead() error {
	for size := 0; len(r.ahead) < table.SampleRows && size < table.SampleBytes; {
		next, err := r.read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		r.ahead, size = append(r.ahead, record{next.value.Clone(), next.line}), size+len(next.value)
	}
	return nil
}

// next returns a record of the given kind, which is valid until the next call.
func (r *records) next(kind jsontext.Kind) (next record, err error) {
	if len(r.ahead) > 0 {
		next, r.ahead = r.ahead[0], r.ahead[1:]
	} else {
		next, err = r.read()
	}
	if err == nil && next.value.Kind() != kind {
		err = fault.New(fault.Malformed, "malformed_row", "line %d: %.60q is not a record like the first; give an object, or an array, for each link", next.line, next.value)
	}
	return next, err
}

// read numbers a record by the line that it starts on. Records that share a line count on from there.
func (r *records) read() (record, error) {
	for {
		r.pieces.Next()
		kind, unread := r.json.PeekKind(), r.json.UnreadBuffer()
		r.nextLine += bytes.Count(unread[:len(unread)-len(bytes.TrimLeft(unread, ", \t\r\n"))], []byte("\n"))
		if !r.inArray || kind != ']' && r.json.StackDepth() > 0 || kind != '[' && r.json.StackDepth() == 0 {
			break
		}
		if _, err := r.json.ReadToken(); err != nil {
			return record{}, r.explain(err)
		}
	}
	r.lastLine = max(r.lastLine+1, r.nextLine)
	value, err := r.json.ReadValue()
	if len(value) > decode.MaxPieceBytes {
		err = decode.ErrLongPiece
	}
	r.nextLine += bytes.Count(value, []byte("\n"))
	return record{value, r.lastLine}, r.explain(err)
}

const listTheLinks = `give JSON with one record for each link, as pandas writes with orient="records" or jq takes out with '.links'`

func (r *records) explain(err error) error {
	switch {
	case r.pieces.Err != nil:
		return r.pieces.Err
	case err == nil || err == io.EOF: //nolint:errorlint // a wrapped EOF is JSON that was cut short
		return err
	case errors.Is(err, decode.ErrLongPiece):
		return fault.New(fault.TooLarge, "line_too_long", "line %d: a JSON record is longer than the limit of %d bytes; if it holds the whole network, %s", r.lastLine, decode.MaxPieceBytes, listTheLinks)
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok && syntax.Err != nil {
		err = syntax.Err
	}
	return fault.New(fault.Malformed, "invalid_json", "line %d: the record is cut short or is not valid JSON (%.200v); correct it, or name the file's encoding if that is not UTF-8", r.lastLine, err)
}
