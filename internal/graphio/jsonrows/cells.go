package jsonrows

import (
	"bytes"
	"regexp"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/table"
)

const (
	maxColumns = 1000 // more names than this are data, such as ids, and not headings
	maxNesting = 4    // of the objects whose members become columns, as in user.address.city
)

// splitter cuts a record, which is valid JSON, into its members.
type splitter struct {
	json   jsontext.Decoder
	source bytes.Buffer
	name   []byte
}

func (s *splitter) start(value jsontext.Value) {
	s.source = *bytes.NewBuffer(value)
	s.json.Reset(&s.source, jsontext.AllowDuplicateNames(true)) // they have been checked
	_, _ = s.json.ReadToken()
}

// members calls visit with each name and value of the object that has been entered. Those of nested objects are named parent.child.
func (s *splitter) members(parent []byte, visit func(name []byte, value jsontext.Value)) {
	for s.json.PeekKind() == '"' {
		quoted, _ := s.json.ReadValue()
		name, _ := jsontext.AppendUnquote(parent, quoted)
		if s.json.PeekKind() == '{' && s.json.StackDepth() < maxNesting {
			_, _ = s.json.ReadToken()
			s.members(append(name, '.'), visit)
			continue
		}
		value, _ := s.json.ReadValue()
		visit(name, value)
		s.name = name[:0]
	}
	_, _ = s.json.ReadToken()
}

// appendCell leaves a number as it is written, so that a long id keeps every digit, and a list as JSON.
func appendCell(cell []byte, value jsontext.Value) []byte {
	switch value.Kind() {
	case 'n':
		return cell
	case '"':
		cell, _ = jsontext.AppendUnquote(cell, value)
		return cell
	case '[':
		list := value.Clone()
		_ = list.Compact()
		return append(cell, list...)
	default:
		return append(cell, value...)
	}
}

// arrays reads records that are arrays.
type arrays struct {
	*records
	splitter
	cells [][]byte
}

func (a *arrays) Next() ([][]byte, int, error) {
	next, err := a.next('[')
	if err != nil {
		return nil, 0, err
	}
	a.start(next.value)
	count := 0
	for ; a.splitter.json.PeekKind() != ']'; count++ {
		if count == len(a.cells) {
			a.cells = append(a.cells, nil)
		}
		value, _ := a.splitter.json.ReadValue()
		a.cells[count] = appendCell(a.cells[count][:0], value)
	}
	return a.cells[:count], next.line, nil
}

// objects reads records that are objects. The names in the first records are the columns.
type objects struct {
	*records
	splitter
	decoder *decode.Decoder
	table   *table.Table
	columns map[string]int
	cells   [][]byte
	late    bool // a name has been met that the first records lacked
}

var exportOpening = regexp.MustCompile(`^\{\s*"format"\s*:\s*"linkcast-export"`)

func openObjects(format string, in *records, decoder *decode.Decoder) (t *table.Table, err error) {
	if len(in.ahead) > 0 && exportOpening.Match(in.ahead[0].value) {
		return nil, fault.New(fault.Malformed, "unsupported_format", "this is an export of linkcast, in JSON; give it, unpacked and alone, to linkcast import or linkcast backtest")
	}
	o := &objects{records: in, decoder: decoder, columns: map[string]int{}}
	var headings []string
	containers := 0
	for _, first := range in.ahead {
		if first.value.Kind() != '{' {
			break // Next refuses it
		}
		o.start(first.value)
		o.members(nil, func(name []byte, value jsontext.Value) {
			if _, known := o.columns[string(name)]; !known {
				o.columns[string(name)], headings = len(headings), append(headings, string(name))
			}
			if value.Kind() == '[' || bytes.ContainsRune(name, '.') {
				containers++
			}
		})
	}
	if len(headings) > maxColumns || !in.inArray && len(in.ahead) == 1 && containers > 0 {
		return nil, fault.New(fault.Malformed, "unsupported_format", "this is JSON that holds a whole table or network in one object; "+listTheLinks)
	}
	o.cells = make([][]byte, len(headings))
	o.table, err = table.New(format, headings, o)
	return o.table, err
}

func (o *objects) Next() ([][]byte, int, error) {
	next, err := o.next('{')
	if err != nil {
		return nil, 0, err
	}
	for i := range o.cells {
		o.cells[i] = o.cells[i][:0]
	}
	o.start(next.value)
	o.members(o.name, func(name []byte, value jsontext.Value) {
		if column, known := o.columns[string(name)]; known {
			o.cells[column] = appendCell(o.cells[column][:0], value)
		} else if !o.late && o.table != nil && value.Kind() != 'n' {
			o.late = true
			o.table.Note("line %d has the field %.60q, which the first records lack, so it was ignored; if it matters, add it to the first record, even as null", next.line, name)
		}
	})
	// A short record among wide ones costs as much as its commas would in CSV.
	return o.cells, next.line, o.decoder.Charge(int64(max(0, len(o.cells)-len(next.value))))
}
