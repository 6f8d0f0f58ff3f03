package graphio

import (
	"bytes"
	"regexp"
	"unicode"
	"unicode/utf8"
)

// blanks, as a separator, stands for any run of spaces and tabs.
const blanks = ' '

// splitter cuts lines into fields. Quotes work as in RFC 4180, except that a
// field that merely opens with a quoted word is taken as it stands.
type splitter struct {
	separator byte
	fields    [][]byte
	joined    []byte // a record that spans lines
}

// split returns the fields of the record that opens with line, less any empty
// ones at its end, taking further lines while a quote is open. They are valid
// until the next call.
func (s *splitter) split(line []byte, more *lines) ([][]byte, error) {
	if s.cut(line) {
		return s.fields, nil
	}
	first := more.number
	s.joined = append(s.joined[:0], line...)
	for tries := 0; len(s.joined) <= MaxLineBytes && tries < 100; {
		line, ok := more.next()
		if !ok {
			break
		}
		s.joined = append(append(s.joined, '\n'), line...)
		if bytes.Count(line, []byte(`"`))%2 == 0 {
			continue
		}
		if tries++; s.cut(s.joined) {
			return s.fields, nil
		}
	}
	return nil, malformed("malformed_row", "line %d opens a quote that is never closed; close it, and double any quote inside a value", first)
}

// cut fills s.fields, or reports that a quote is open.
func (s *splitter) cut(record []byte) bool {
	s.fields = s.fields[:0]
	if s.separator == blanks {
		record = plainSpaces(record)
	}
	for len(record) > 0 {
		if record = s.skipPadding(record); len(record) == 0 {
			break
		}
		if record[0] == '"' {
			field, rest, closed := s.quoted(record)
			if !closed {
				return false
			}
			if field != nil {
				s.fields, record = append(s.fields, field), rest
				continue
			}
		}
		if s.separator == blanks {
			record = s.cutWord(record)
			continue
		}
		var field []byte
		field, record, _ = bytes.Cut(record, []byte{s.separator})
		s.fields = append(s.fields, trimBlanks(field))
	}
	for len(s.fields) > 0 && isSpace(s.fields[len(s.fields)-1]) {
		s.fields = s.fields[:len(s.fields)-1]
	}
	return true
}

func (s *splitter) skipPadding(record []byte) []byte {
	for len(record) > 0 && (record[0] == ' ' || record[0] == '\t' && s.separator != '\t') {
		record = record[1:]
	}
	return record
}

// quoted reads a field that opens with a quote. The field is nil if text follows its closing quote.
func (s *splitter) quoted(record []byte) (field, rest []byte, closed bool) {
	end, doubled := 1, false
	for {
		at := bytes.IndexByte(record[end:], '"')
		if at < 0 {
			return nil, nil, false
		}
		if end += at + 1; end == len(record) || record[end] != '"' {
			break
		}
		end, doubled = end+1, true
	}
	field, rest = record[1:end-1], s.skipPadding(record[end:])
	switch {
	case len(rest) == 0, s.separator == blanks && isBlank(record[end]):
	case rest[0] == s.separator:
		rest = rest[1:]
	default:
		return nil, nil, bytes.IndexByte(field, '\n') < 0
	}
	if doubled {
		field = bytes.ReplaceAll(field, []byte(`""`), []byte(`"`))
	}
	return trimBlanks(field), rest, true
}

// cutWord takes the next field of a record that blanks separate. After two
// fields, a comment or NetworkX's {attributes} end the record.
func (s *splitter) cutWord(record []byte) (rest []byte) {
	if len(s.fields) >= 2 && (record[0] == '#' || record[0] == '{' && bytes.HasSuffix(trimBlanks(record), []byte("}"))) {
		return nil
	}
	end := wordEnd(record, 0)
	if end >= 6 && end <= 10 && isDigit(record[0]) {
		end = dateEnd(record, end)
	}
	s.fields = append(s.fields, record[:end])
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
	if d, ok := parseDate(record[:further]); !ok || !d.hasClock {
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

// isSpace reports whether a field shows nothing.
func isSpace(field []byte) bool {
	if len(field) > 0 && field[0] > ' ' && field[0] < utf8.RuneSelf {
		return false
	}
	return len(bytes.TrimFunc(field, isInvisible)) == 0
}

func isInvisible(r rune) bool {
	return unicode.IsSpace(r) || r == 0 || r == '\uFEFF' || r == '\u200B' || r == '\u200E' || r == '\u200F' || r == '\u2060'
}

// isRule reports whether a line only draws a rule across a table, as in Markdown and psql.
func isRule(line []byte) bool {
	return len(line) >= 3 && !isDigit(line[0]) && len(bytes.TrimLeft(line, "-=+|: \t")) == 0 &&
		(bytes.Contains(line, []byte("---")) || bytes.Contains(line, []byte("===")))
}
