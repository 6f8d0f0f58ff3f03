package dialect

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/decode"
)

// Lines reads a text line by line, whatever ends them, and can look ahead.
type Lines struct {
	scanner    *bufio.Scanner // nil when there is only ahead
	split      bufio.SplitFunc
	noComments bool
	exhausted  bool // ahead holds all that is left
	ahead      [][]byte
	Number     int // of the line last returned, from 1
}

// NewLines returns the lines of r.
func NewLines(r io.Reader) *Lines {
	l := &Lines{scanner: bufio.NewScanner(r), split: scanLine}
	l.scanner.Buffer(make([]byte, bufferBytes), MaxLineBytes)
	l.scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) { return l.split(data, atEOF) })
	return l
}

func scanLine(data []byte, atEOF bool) (advance int, line []byte, err error) {
	for i, b := range data {
		switch {
		case b > '\r':
		case b == '\n':
			return i + 1, data[:i], nil
		case b != '\r':
		case i+1 < len(data) && data[i+1] == '\n':
			return i + 2, data[:i], nil
		case i+1 < len(data) || atEOF:
			return i + 1, data[:i], nil
		}
	}
	if atEOF && len(data) > 0 {
		return len(data), bytes.TrimSuffix(data, []byte("\x1a")), nil // DOS marks the end of a file
	}
	return 0, nil, nil
}

// Next returns a line that is valid until the next call. After false, see Err.
func (l *Lines) Next() (line []byte, ok bool) {
	switch {
	case len(l.ahead) > 0:
		line, l.ahead = l.ahead[0], l.ahead[1:]
	case l.scanner != nil && l.scanner.Scan():
		line = l.scanner.Bytes()
	default:
		return nil, false
	}
	l.Number++
	return withoutMark(line), true
}

// withoutMark removes a byte order mark, of which files joined by cat have one each.
func withoutMark(line []byte) []byte {
	const mark = decode.ByteOrderMark
	if len(line) >= len(mark) && string(line[:len(mark)]) == mark {
		return line[len(mark):]
	}
	return line
}

// offer shows take the coming bytes, up to a size, and passes over as many as it has used. They stay valid as a
// line does. The caller counts their lines. It does nothing while lines that were looked at are still to be read.
func (l *Lines) offer(size int, take func(text []byte) (used int)) {
	if len(l.ahead) > 0 {
		return
	}
	l.split = func(data []byte, atEOF bool) (int, []byte, error) {
		if len(data) < size && !atEOF {
			return 0, nil, nil
		}
		return take(data[:min(len(data), size)]), []byte{}, nil
	}
	l.scanner.Scan()
	l.split = scanLine
}

// lookAhead returns a reader of the coming lines, up to some rows or bytes, and leaves them unread.
func (l *Lines) lookAhead(rows, size int) Lines {
	for rows > 0 && size > 0 && l.scanner.Scan() {
		line := bytes.Clone(l.scanner.Bytes())
		l.ahead = append(l.ahead, line)
		size -= len(line) + lineOverhead
		if !l.isComment(line) {
			rows--
		}
	}
	l.exhausted = rows > 0 && size > 0
	return Lines{ahead: l.ahead, noComments: l.noComments, Number: l.Number}
}

// Err returns the failure that ended the text, if any has yet.
func (l *Lines) Err() error {
	if l.scanner == nil {
		return nil
	}
	if errors.Is(l.scanner.Err(), bufio.ErrTooLong) {
		return lineTooLong(l.Number + len(l.ahead) + 1)
	}
	return l.scanner.Err()
}

func lineTooLong(number int) error {
	return fault.New(fault.TooLarge, "line_too_long", "line %d is longer than the limit of %d bytes; put one edge on each line", number, MaxLineBytes)
}

func (l *Lines) isComment(line []byte) bool { return !l.noComments && IsComment(line) }

// IsComment reports whether a line is a comment, or the fence around text copied from Markdown.
func IsComment(line []byte) bool {
	line = TrimBlanks(line)
	if len(line) == 0 {
		return false
	}
	switch line[0] {
	case '#':
		return len(line) < 2 || line[1] < 'A' || !celltext.SpreadsheetError.Match(line)
	case '%':
		return true
	case '/':
		return bytes.HasPrefix(line, []byte("// "))
	case '`':
		return bytes.HasPrefix(line, []byte("```"))
	}
	return false
}

func isBlank(b byte) bool { return b == ' ' || b == '\t' }

// TrimBlanks removes spaces and tabs from both ends.
func TrimBlanks(s []byte) []byte {
	for len(s) > 0 && isBlank(s[0]) {
		s = s[1:]
	}
	for len(s) > 0 && isBlank(s[len(s)-1]) {
		s = s[:len(s)-1]
	}
	return s
}

// brokenOff returns the failure of the source, if there has been one. The line last returned may then be incomplete.
func (l *Lines) brokenOff() error {
	if l.scanner.Err() == nil {
		return nil
	}
	return l.Err()
}
