package graphio

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
)

// file reads one table into a log.
type file struct {
	rules *rules
	log   *log
	name  string // empty where there is only one file and it has no name
	layout
	ids      idTable
	rows     int
	rowLike  tally // comments that would pass as rows
	spanning tally // records of several lines
	stamp    []byte
}

// tally counts lines of some sort, and remembers the first.
type tally struct{ count, first int }

func (t *tally) add(line int) {
	if t.count++; t.count == 1 {
		t.first = line
	}
}

// note adds a note about this file.
func (f *file) note(format string, args ...any) {
	if f.log.named {
		f.log.reading.note("%q: %s", f.name, fmt.Sprintf(format, args...))
	} else {
		f.log.reading.note(format, args...)
	}
}

// read adds the file's links to the log.
func (f *file) read(r io.Reader) error {
	t, err := f.rules.decode(r)
	if err != nil {
		return err
	}
	head, err := t.head()
	if err != nil {
		return err
	}
	if err := refuseOtherFormats(head); err != nil && f.rules.SkipLines == 0 && f.rules.Separator == "" {
		return err
	}
	in := newLines(t)
	for more := true; more && in.number < f.rules.SkipLines; {
		_, more = in.next()
	}
	if err := f.inferLayout(in); err != nil {
		return err
	}
	first := len(f.log.links)
	err = f.readRows(in)
	if cause := in.err(); cause != nil {
		return cause // it explains a last row that is broken off
	}
	if err != nil {
		return err
	}
	if t.encoding, err = f.settleIDs(t.encoding, f.log.links[first:]); err != nil {
		return err
	}
	f.report(t)
	return nil
}

func (f *file) readRows(in *lines) error {
	s := splitter{separator: f.separator}
	for line, ok := in.next(); ok; line, ok = in.next() {
		number := in.number
		if number < f.firstLine || isRule(line) {
			continue
		}
		if isComment(line) {
			if number > f.headerLine && f.passesAsRow(&s, line) {
				f.rowLike.add(number)
			}
			continue
		}
		fields, err := s.split(line, in)
		if err != nil {
			return err
		}
		if in.number > number {
			f.spanning.add(number)
		}
		if len(fields) == 0 || f.isNoEdge(fields, number) {
			continue
		}
		if err := f.readRow(fields, number); err != nil {
			return fault.At(err, "line %d", number)
		}
	}
	return nil
}

// passesAsRow reports whether a comment may be a row whose first id opens with # or %.
func (f *file) passesAsRow(s *splitter, line []byte) bool {
	line = trimBlanks(line)
	return len(line) > 1 && !isBlank(line[1]) && line[1] != line[0] && s.cut(line) &&
		len(s.fields) >= 2 && (len(f.data) == 0 || len(s.fields) == len(f.data[0].cells))
}

var totalWords = vocabularyOf("total totals grandtotal sum summe gesamt totale totaal итого 合计 合計")

// isNoEdge reports whether a row is the header again, as where files were joined, or a row of totals.
func (f *file) isNoEdge(fields [][]byte, number int) bool {
	if f.asLinks {
		return string(fields[0]) == "T" || string(fields[0]) == "M"
	}
	if len(fields[0]) > 0 && isDigit(fields[0][0]) {
		return false
	}
	if len(fields) == len(f.header) && strings.EqualFold(string(fields[0]), f.header[0]) && slices.Equal(tidyCells(fields), f.header) {
		return true
	}
	hasEnds := len(fields) > max(f.source, f.target) && len(fields[f.source]) > 0 && len(fields[f.target]) > 0
	if hasEnds && f.profile(0).kind == kindText || totalWords.rank(string(fields[0])) != exact {
		return false
	}
	f.note("line %d was taken for a row of totals and skipped", number)
	return true
}

func (f *file) readRow(fields [][]byte, number int) error {
	if f.width > 0 && len(fields) > f.width {
		return malformed("malformed_row", "%.80q has %d fields where the table has %d; quote values that hold a %s, or give %s to ignore the rest",
			f.shown(fields), len(fields), f.width, separatorName(f.separator), f.rules.with("columns", f.spell()))
	}
	var ends [2]int32
	for side, column := range [2]int{f.source, f.target} {
		id, err := f.field(fields, column)
		if err != nil {
			return err
		}
		if ends[side], err = f.ids.intern(id, f.bipartite && side == 1, number); err != nil {
			return err
		}
	}
	if err := f.readWhen(fields, number); err != nil {
		return err
	}
	f.rows++
	return f.log.add(link{ends[0], ends[1]})
}

// readWhen records the row's time or step, where steps come from one.
func (f *file) readWhen(fields [][]byte, number int) error {
	column := f.step
	if f.rules.Window != "" {
		column = f.time
	}
	if column == none {
		return nil
	}
	value, err := f.field(fields, column)
	if err != nil {
		return err
	}
	f.log.lines = append(f.log.lines, int32(min(number, math.MaxInt32)))
	if column == f.step {
		step, ok := parseNumber(value)
		if !ok || step != math.Trunc(step) || math.Abs(step) >= 1<<53 {
			return malformed("invalid_step", "the step %.40q is not a whole number; if the column holds times, give %s and call it time in %s",
				value, f.rules.name("window"), f.rules.name("columns"))
		}
		f.log.steps = append(f.log.steps, int64(step))
		return nil
	}
	if f.clock != none && f.clock < len(fields) {
		f.stamp = append(append(append(f.stamp[:0], value...), ' '), fields[f.clock]...)
		value = f.stamp
	}
	return f.log.times.add(value)
}

// field returns a cell that a row must have.
func (f *file) field(fields [][]byte, column int) ([]byte, error) {
	if column < len(fields) && !isSpace(fields[column]) {
		return fields[column], nil
	}
	remedy := "complete the row or remove it"
	if f.rows == 0 {
		remedy += fmt.Sprintf(", or see %s and %s", f.rules.name("separator"), f.rules.name("skip_lines"))
	}
	return nil, malformed("malformed_row", "%.80q has no %s (column %s, separated by %s); %s",
		f.shown(fields), f.of(column), columnLabel(column, f.heading(column)), separatorName(f.separator), remedy)
}

func (f *file) shown(fields [][]byte) string {
	return asUTF8(string(bytes.Join(fields, []byte{f.separator})))
}
