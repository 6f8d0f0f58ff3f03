package graphio

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// How much of a file's top is looked at to infer its layout.
const (
	sampleRows  = 2000
	sampleBytes = 1 << 20
	maxProfiled = 64 // columns
)

// row is a record of the sample, with its cells tidied.
type row struct {
	line       int
	cells      []string
	afterBlank bool // an empty line stands above it
}

func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// rows is the top of a file, split by one separator.
type rows []row

// splitSample splits the lines that are neither empty nor comments, up to any open quote.
func splitSample(sample lines, separator byte) rows {
	var all rows
	s, afterBlank := splitter{separator: separator}, false
	for line, ok := sample.next(); ok; line, ok = sample.next() {
		if isComment(line) || isRule(line) {
			continue
		}
		number := sample.number
		fields, err := s.split(line, &sample)
		if err != nil {
			break
		}
		if len(fields) > 0 {
			all = append(all, row{line: number, cells: tidyCells(fields), afterBlank: afterBlank})
		}
		afterBlank = len(fields) == 0
	}
	return all
}

func tidyCells(fields [][]byte) []string {
	cells := make([]string, len(fields))
	for i, field := range fields {
		cells[i] = tidy(asUTF8(string(field)))
	}
	return cells
}

// usualWidth returns the commonest number of cells, the later rows winning a tie.
func (all rows) usualWidth() (width int) {
	counts := map[int]int{}
	for _, r := range all {
		if counts[len(r.cells)]++; counts[len(r.cells)] >= counts[width] {
			width = len(r.cells)
		}
	}
	return width
}

func (all rows) count(test func(row) bool) (n int) {
	for _, r := range all {
		if test(r) {
			n++
		}
	}
	return n
}

// mentions reports whether one of the first cells of r, which hold the ends in
// most files, is also a value of these rows. A header's cells are not.
func (all rows) mentions(r row) bool {
	ends := r.cells[:min(2, len(r.cells))]
	return slices.ContainsFunc(all, func(other row) bool {
		return !slices.Equal(other.cells, r.cells) && slices.ContainsFunc(ends, func(cell string) bool {
			return cell != "" && (cell == other.cell(0) || cell == other.cell(1))
		})
	})
}

// kind is what a cell looks like.
type kind int

const (
	kindEmpty kind = iota
	kindText
	kindNumber
	kindDate
	kindClock
)

var clockPattern = regexp.MustCompile(`^\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([AaPp][Mm]|Z|[+-]\d\d:?\d\d)?$`)

func kindOf(cell string) kind {
	if cell == "" {
		return kindEmpty
	}
	if _, ok := parseNumber([]byte(cell)); ok {
		return kindNumber
	}
	if _, ok := parseDate([]byte(cell)); ok {
		return kindDate
	}
	if clockPattern.MatchString(cell) {
		return kindClock
	}
	return kindText
}

// profile describes a column of the sample.
type profile struct {
	kind      kind    // of nine in ten of its filled cells, else kindText
	valued    bool    // three in four of its filled cells are numbers, dates or clocks
	fractions bool    // some are numbers that are not whole
	largest   float64 // of its numbers
	values    map[string]bool
	rising    bool // numbers that never fall, and are not all the same
	counter   bool // numbers that rise by one
	epoch     bool // mostly numbers that are plausible as Unix times
}

func (all rows) profiles() []profile {
	width := 0
	for _, r := range all {
		width = max(width, len(r.cells))
	}
	profiles := make([]profile, min(width, maxProfiled))
	for column := range profiles {
		profiles[column] = all.profile(column)
	}
	return profiles
}

func (all rows) profile(column int) profile {
	p := profile{values: map[string]bool{}}
	var kinds [kindClock + 1]int
	var numbers []float64
	for _, r := range all {
		cell := r.cell(column)
		k := kindOf(cell)
		if kinds[k]++; k != kindEmpty {
			p.values[cell] = true
		}
		if k == kindNumber {
			x, _ := parseNumber([]byte(cell))
			numbers = append(numbers, x)
		}
	}
	filled := len(all) - kinds[kindEmpty]
	if filled == 0 {
		return p
	}
	p.kind, p.valued = kindText, 4*kinds[kindText] <= filled
	for k := kindNumber; k <= kindClock; k++ {
		if 10*kinds[k] >= 9*filled {
			p.kind = k
		}
	}
	if p.kind == kindNumber {
		p.largest = slices.Max(numbers)
		p.fractions = slices.ContainsFunc(numbers, func(x float64) bool { return x != math.Trunc(x) })
		p.rising = slices.IsSorted(numbers) && len(p.values) > 1
		p.counter = p.rising && len(p.values) == len(all) && numbers[len(numbers)-1]-numbers[0] == float64(len(all)-1)
		p.epoch = 10*len(slices.DeleteFunc(numbers, func(x float64) bool { return !isEpoch(x) })) >= 9*filled
	}
	return p
}

func (p profile) timeLike() bool { return p.kind == kindDate || p.epoch }

// overlap is the share of two columns' values that they have in common. The two ends of edges have many.
func (p profile) overlap(other profile) float64 {
	common := 0
	for value := range p.values {
		if other.values[value] {
			common++
		}
	}
	return float64(common) / float64(max(1, len(p.values)+len(other.values)-common))
}

// groupedNumber matches a whole number with two or more marks between its thousands, which cannot be decimal marks.
var groupedNumber = regexp.MustCompile(`^\d{1,3}((,\d{3}){2,}|(\.\d{3}){2,}|([ \x{a0}\x{202f}]\d{3}){2,})$`)

// parseNumber reads a finite decimal number, with a point or a decimal comma.
func parseNumber(field []byte) (float64, bool) {
	var whole uint64
	plain := len(field) > 0 && len(field) <= 19
	for _, b := range field {
		switch {
		case isDigit(b):
			whole = whole*10 + uint64(b-'0')
		case strings.IndexByte("+-.,eE\u00a0\u202f ", b) < 0:
			return 0, false
		default:
			plain = false
		}
	}
	if plain {
		return float64(whole), true
	}
	text := string(field)
	if len(text) > 8 && groupedNumber.MatchString(text) {
		text = strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r < '0' || r > '9' }), "")
	}
	if before, after, found := strings.Cut(text, ","); found && (len(after) != 3 || len(before) > 3) { // 1,234 may be thousands
		text = before + "." + after
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil
}
