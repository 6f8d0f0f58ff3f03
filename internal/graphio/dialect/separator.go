package dialect

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/table"
)

type namedSeparator struct{ text, name string }

// separators are those that are inferred. Of two that fit alike, the earlier is
// less likely to stand inside a value.
var separators = []namedSeparator{{"\t", "tab"}, {";", "semicolon"}, {"|", "bar"}, {",", "comma"}, {Blanks, "space"}}

// SeparatorName returns a separator's name, or else the separator in quotes.
func SeparatorName(separator string) string {
	if i := slices.IndexFunc(separators, func(s namedSeparator) bool { return s.text == separator }); i >= 0 {
		return separators[i].name
	}
	return strconv.Quote(separator)
}

// ParseSeparator returns the separator that an option's value names. It is empty for no value.
func ParseSeparator(value string) (separator string, ok bool) {
	if i := slices.IndexFunc(separators, func(s namedSeparator) bool { return s.name == value }); i >= 0 {
		return separators[i].text, true
	}
	if value == `\t` {
		return "\t", true
	}
	return value, (len(value) <= 1 || value == doubleColon) && celltext.IsASCII(value) && !strings.ContainsAny(value, "\"\r\n\x00")
}

// fit is how well one separator splits the sample.
type fit struct {
	separator string
	rows      table.Rows
	body      table.Rows // the rows less any title and header, roughly
	named     bool       // a header names both ends
	split     float64    // share of the body with two cells or more
	even      float64    // share of the body with the usual width
	overlap   float64    // of the first two columns
}

func fitOf(sample Lines, separator string) fit {
	f := fit{separator: separator, rows: splitSample(sample, separator)}
	splits := func(r table.Row) bool { return len(r.Cells) >= 2 }
	first := slices.IndexFunc(f.rows, splits)
	if first < 0 || first > maxTitleRows {
		return f
	}
	f.named = namedHeader(f.rows) >= 0
	f.body = f.rows[min(first, len(f.rows)/2):]
	width, size := f.body.UsualWidth(), float64(len(f.body))
	f.split = float64(f.body.Count(splits)) / size
	f.even = float64(f.body.Count(func(r table.Row) bool { return len(r.Cells) == width })) / size
	f.overlap = f.body.Profile(0).Overlap(f.body.Profile(1))
	return f
}

// inferSeparator returns the separator that fits the sample best.
func inferSeparator(sample Lines) fit {
	var best fit
	for _, s := range separators[:len(separators)-1] {
		if !slices.ContainsFunc(sample.ahead, func(line []byte) bool { return bytes.Contains(line, []byte(s.text)) }) {
			continue
		}
		if f := fitOf(sample, s.text); f.beats(best) {
			best = f
		}
	}
	if spaced := fitOf(sample, Blanks); best.split == 0 || spaced.beatsDelimiter(best) {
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
	straddling := f.body.Count(func(r table.Row) bool {
		return strings.Contains(r.Cell(0)+r.Cell(1), other.separator)
	})
	if other.named || f.split == 0 || 2*straddling >= len(f.body) {
		return false
	}
	if f.even == 1 && len(other.rows[0].Cells) == 1 && len(f.rows[0].Cells) == f.body.UsualWidth() && f.rows[1:].Mentions(f.rows[0]) {
		return true // what the other takes for a title is an edge
	}
	if other.split <= 0.5 || other.split < f.split && f.even == 1 {
		return f.split > other.split
	}
	numeric := f.body.Profile(0).Kind == table.Number && f.body.Profile(1).Kind == table.Number
	return other.body.Profile(0).Kind == table.Text && (numeric || f.even >= other.even && f.overlap > 0 && other.overlap == 0)
}

// splitSample splits the lines that are neither empty nor comments, up to any open quote.
func splitSample(sample Lines, separator string) table.Rows {
	var all table.Rows
	s, afterBlank := Splitter{Separator: separator, noComments: sample.noComments}, false
	for line, ok := sample.Next(); ok; line, ok = sample.Next() {
		if sample.isComment(line) || isRule(line) {
			continue
		}
		number := sample.Number
		fields, err := s.split(line, &sample)
		if err != nil {
			break
		}
		if len(fields) > 0 {
			all = append(all, table.Row{Line: number, Cells: table.TidyCells(fields), AfterBlank: afterBlank})
		}
		afterBlank = len(fields) == 0
	}
	return all
}
