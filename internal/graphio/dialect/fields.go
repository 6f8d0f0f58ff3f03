package dialect

import (
	"bytes"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/dates"
	"github.com/linkcast/linkcast/internal/graphio/table"
)

// Blanks is the separator that stands for any run of spaces and tabs.
const Blanks = " "

// Splitter cuts lines into fields. Quotes work as in RFC 4180, except that a
// field that merely opens with a quoted word is taken as it stands.
type Splitter struct {
	Separator   string
	Fields      [][]byte
	noComments  bool   // a # after the ends is a field too
	bareIsEmpty bool   // NA and the like are empty fields unless they are in quotes
	written     int    // fields of the last record, with the empty ones at its end
	joined      []byte // a record that spans lines
}

// split returns the fields of the record that opens with line, less any empty
// ones at its end, taking further lines while a quote is open. They are valid
// until the next call.
func (s *Splitter) split(line []byte, more *Lines) ([][]byte, error) {
	if s.Cut(line) {
		return s.Fields, nil
	}
	first := more.Number
	s.joined = append(s.joined[:0], line...)
	for tries := 0; len(s.joined) <= MaxLineBytes && tries < maxQuoteTries; {
		line, ok := more.Next()
		if !ok {
			break
		}
		s.joined = append(append(s.joined, '\n'), line...)
		if bytes.Count(line, []byte(`"`))%2 == 0 {
			continue
		}
		tries++
		if s.Cut(s.joined) {
			return s.Fields, nil
		}
	}
	return nil, fault.New(fault.Malformed, "malformed_row", "line %d opens a quote that is never closed; close it, and double any quote inside a value", first)
}

// Cut fills s.Fields, or reports that a quote is open.
func (s *Splitter) Cut(record []byte) bool {
	s.Fields = s.Fields[:0]
	if s.Separator == Blanks {
		record = plainSpaces(record)
	}
	whole := record
	for len(record) > 0 {
		record = s.skipPadding(record)
		if len(record) == 0 {
			break
		}
		if record[0] == '"' {
			field, rest, closed := s.quoted(record)
			if !closed {
				return false
			}
			if field != nil {
				s.Fields, record = append(s.Fields, field), rest
				continue
			}
		}
		if s.Separator == Blanks {
			record = s.cutWord(record)
			continue
		}
		var field []byte
		field, record = s.cutField(record)
		s.addBare(TrimBlanks(field))
	}
	s.written = len(s.Fields)
	if len(whole) > 0 && whole[len(whole)-1] == s.Separator[0] && s.Separator != Blanks {
		s.written++
	}
	s.Fields = table.TrimRow(s.Fields)
	return true
}

func (s *Splitter) cutField(record []byte) (field, rest []byte) {
	if len(s.Separator) > 1 {
		field, rest, _ = bytes.Cut(record, []byte(s.Separator))
		return field, rest
	}
	if end := bytes.IndexByte(record, s.Separator[0]); end >= 0 {
		return record[:end], record[end+1:]
	}
	return record, nil
}

func (s *Splitter) addBare(field []byte) {
	if s.bareIsEmpty && celltext.IsMissing(string(field)) {
		field = nil
	}
	s.Fields = append(s.Fields, field)
}

func (s *Splitter) skipPadding(record []byte) []byte {
	for len(record) > 0 && (record[0] == ' ' || record[0] == '\t' && s.Separator != "\t") {
		record = record[1:]
	}
	return record
}

// quoted reads a field that opens with a quote. The field is nil if text follows its closing quote.
func (s *Splitter) quoted(record []byte) (field, rest []byte, closed bool) {
	end, doubled := 1, false
	for {
		at := bytes.IndexByte(record[end:], '"')
		if at < 0 {
			return nil, nil, false
		}
		end += at + 1
		if end == len(record) || record[end] != '"' {
			break
		}
		end, doubled = end+1, true
	}
	field, rest = record[1:end-1], s.skipPadding(record[end:])
	switch {
	case len(rest) == 0, s.Separator == Blanks && isBlank(record[end]):
	case bytes.HasPrefix(rest, []byte(s.Separator)):
		rest = rest[len(s.Separator):]
	default:
		return nil, nil, bytes.IndexByte(field, '\n') < 0
	}
	if doubled {
		field = bytes.ReplaceAll(field, []byte(`""`), []byte(`"`))
	}
	return TrimBlanks(field), rest, true
}

// cutWord takes the next field of a record that blanks separate. After two
// fields, a comment or NetworkX's {attributes} end the record.
func (s *Splitter) cutWord(record []byte) (rest []byte) {
	if len(s.Fields) >= 2 && (record[0] == '#' && !s.noComments || record[0] == '{' && bytes.HasSuffix(TrimBlanks(record), []byte("}"))) {
		return nil
	}
	end := wordEnd(record, 0)
	if end >= 6 && end <= 10 && celltext.IsDigit(record[0]) {
		end = dateEnd(record, end)
	}
	s.addBare(record[:end])
	return record[end:]
}

func wordEnd(record []byte, from int) int {
	for from < len(record) && !isBlank(record[from]) {
		from++
	}
	return from
}

// dateEnd extends a word that is a date over the time of day and zone that follow it.
func dateEnd(record []byte, end int) int {
	if end+5 > len(record) || record[end+2] != ':' && record[end+3] != ':' {
		return end
	}
	further := wordEnd(record, end+1)
	if d, ok := dates.Parse(record[:further]); !ok || !d.HasClock {
		return end
	}
	return further + len(bytes.TrimRight(clockSuffix.Find(record[further:]), " \t"))
}

var clockSuffix = regexp.MustCompile(`^( ([AaPp][Mm]|UTC|GMT|[+-]\d\d:?\d\d))+([ \t]|$)`)

// plainSpaces turns no-break and other Unicode spaces into plain ones, in a record that has no plain blank.
func plainSpaces(record []byte) []byte {
	for _, b := range record {
		if isBlank(b) {
			return record
		}
	}
	if !utf8.Valid(record) {
		return record
	}
	return bytes.Join(bytes.FieldsFunc(record, unicode.IsSpace), []byte{' '})
}

const ruleStrokes = "-=+|: \t"

// isRule reports whether a line only draws a rule across a table, as in Markdown and psql.
func isRule(line []byte) bool {
	return len(line) >= 3 && strings.IndexByte(ruleStrokes, line[0]) >= 0 && len(bytes.TrimLeft(line, ruleStrokes)) == 0 &&
		(bytes.Contains(line, []byte("---")) || bytes.Contains(line, []byte("===")))
}
