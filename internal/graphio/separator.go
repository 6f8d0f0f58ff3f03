package graphio

import (
	"slices"
	"strconv"
	"strings"
)

type namedSeparator struct {
	char byte
	name string
}

// separators are those that are inferred. Of two that fit alike, the earlier is
// less likely to stand inside a value.
var separators = []namedSeparator{{'\t', "tab"}, {';', "semicolon"}, {'|', "bar"}, {',', "comma"}, {blanks, "space"}}

func separatorName(char byte) string {
	if i := slices.IndexFunc(separators, func(s namedSeparator) bool { return s.char == char }); i >= 0 {
		return separators[i].name
	}
	return strconv.Quote(string(rune(char)))
}

func (r *rules) parseSeparator() error {
	i := slices.IndexFunc(separators, func(s namedSeparator) bool { return s.name == r.Separator })
	switch {
	case r.Separator == "":
	case i >= 0:
		r.separator = separators[i].char
	case r.Separator == `\t`:
		r.separator = '\t'
	case len(r.Separator) == 1 && r.Separator[0] < 0x80 && !strings.ContainsAny(r.Separator, "\"\r\n\x00"):
		r.separator = r.Separator[0]
	default:
		return r.invalid("separator", r.Separator, "space, tab, comma, semicolon, bar, or one ASCII character")
	}
	return nil
}

// fit is how well one separator splits the sample.
type fit struct {
	separator byte
	rows      rows
	body      rows    // the rows less any title and header, roughly
	named     bool    // a header names both ends
	split     float64 // share of the body with two cells or more
	even      float64 // share of the body with the usual width
	overlap   float64 // of the first two columns
}

func fitOf(sample lines, separator byte) fit {
	f := fit{separator: separator, rows: splitSample(sample, separator)}
	splits := func(r row) bool { return len(r.cells) >= 2 }
	first := slices.IndexFunc(f.rows, splits)
	if first < 0 || first > maxTitleRows {
		return f
	}
	f.named = namedHeader(f.rows) >= 0
	f.body = f.rows[min(first, len(f.rows)/2):]
	width, size := f.body.usualWidth(), float64(len(f.body))
	f.split = float64(f.body.count(splits)) / size
	f.even = float64(f.body.count(func(r row) bool { return len(r.cells) == width })) / size
	f.overlap = f.body.profile(0).overlap(f.body.profile(1))
	return f
}

// inferSeparator returns the separator that fits the sample best.
func inferSeparator(sample lines) fit {
	var best fit
	for _, s := range separators[:len(separators)-1] {
		if f := fitOf(sample, s.char); f.beats(best) {
			best = f
		}
	}
	if spaced := fitOf(sample, blanks); best.split == 0 || spaced.beatsDelimiter(best) {
		return spaced
	}
	return best
}

func (f fit) beats(other fit) bool {
	switch {
	case f.named != other.named:
		return f.named
	case f.split > other.split+0.1 || f.split < other.split-0.1 || other.split == 0:
		return f.split > other.split
	}
	return f.overlap > 0 && other.overlap == 0 || f.even > other.even+0.1 && f.overlap > other.overlap
}

// beatsDelimiter decides for blanks against the best other separator. Names
// hold spaces far more often than they hold commas, so blanks need evidence.
func (f fit) beatsDelimiter(other fit) bool {
	if f.named != other.named && (other.named || other.split < 0.9) {
		return f.named
	}
	straddling := f.body.count(func(r row) bool {
		return strings.IndexByte(r.cell(0)+r.cell(1), other.separator) >= 0
	})
	if other.named || f.split == 0 || 2*straddling >= len(f.body) {
		return false
	}
	if f.even == 1 && len(other.rows[0].cells) == 1 && len(f.rows[0].cells) == f.body.usualWidth() && f.rows[1:].mentions(f.rows[0]) {
		return true // what the other takes for a title is an edge
	}
	if other.split <= 0.5 || other.split < f.split && f.even == 1 {
		return f.split > other.split
	}
	numeric := f.body.profile(0).kind == kindNumber && f.body.profile(1).kind == kindNumber
	return other.body.profile(0).kind == kindText && (numeric || f.even >= other.even && f.overlap > 0 && other.overlap == 0)
}
