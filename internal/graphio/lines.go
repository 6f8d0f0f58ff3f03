package graphio

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/linkcast/linkcast/internal/fault"
)

// lines reads a text line by line, whatever ends them, and can look ahead.
type lines struct {
	scanner *bufio.Scanner // nil when there is only ahead
	ahead   [][]byte
	number  int // of the line last returned, from 1
}

func newLines(r io.Reader) *lines {
	scanner := bufio.NewScanner(r)
	scanner.Buffer(make([]byte, bufferBytes), MaxLineBytes)
	scanner.Split(scanLine)
	return &lines{scanner: scanner}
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

// next returns a line that is valid until the next call. After false, see err.
func (l *lines) next() (line []byte, ok bool) {
	switch {
	case len(l.ahead) > 0:
		line, l.ahead = l.ahead[0], l.ahead[1:]
	case l.scanner != nil && l.scanner.Scan():
		line = l.scanner.Bytes()
	default:
		return nil, false
	}
	l.number++
	return bytes.TrimPrefix(line, []byte(byteOrderMark)), true // files joined by cat have one each
}

// lookAhead returns a reader of the coming lines, up to some rows or bytes, and leaves them unread.
func (l *lines) lookAhead(rows, size int) lines {
	for rows > 0 && size > 0 && l.scanner.Scan() {
		line := bytes.Clone(l.scanner.Bytes())
		l.ahead = append(l.ahead, line)
		size -= len(line) + 16
		if !isComment(line) {
			rows--
		}
	}
	return lines{ahead: l.ahead, number: l.number}
}

// err returns the failure that ended the text, if any has yet.
func (l *lines) err() error {
	if l.scanner == nil {
		return nil
	}
	if errors.Is(l.scanner.Err(), bufio.ErrTooLong) {
		return lineTooLong(l.number + len(l.ahead) + 1)
	}
	return l.scanner.Err()
}

func lineTooLong(number int) error {
	return fault.New(fault.TooLarge, "line_too_long", "line %d is longer than the limit of %d bytes; put one edge on each line", number, MaxLineBytes)
}

// isComment reports whether a line is a comment, or the fence around text copied from Markdown.
func isComment(line []byte) bool {
	line = trimBlanks(line)
	if len(line) == 0 {
		return false
	}
	switch line[0] {
	case '#':
		return len(line) < 2 || line[1] < 'A' || !spreadsheetError.Match(line)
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

func trimBlanks(s []byte) []byte {
	for len(s) > 0 && isBlank(s[0]) {
		s = s[1:]
	}
	for len(s) > 0 && isBlank(s[len(s)-1]) {
		s = s[:len(s)-1]
	}
	return s
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }
