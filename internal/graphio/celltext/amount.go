package celltext

import (
	"bytes"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Marks says what a comma and a point mean in a column of amounts.
type Marks int

// The conventions.
const (
	UnknownMarks Marks = iota // nothing shows whether 1,234 has a decimal comma
	DecimalPoint              // 1,234.5
	DecimalComma              // 1.234,5
)

var (
	showsDecimalComma = regexp.MustCompile(`,(\d{1,2}|\d{4,})\D*$|(^|\D)(0|\d{4,}),\d+\D*$|\.\d{3}[.,]`)
	showsDecimalPoint = regexp.MustCompile(`\.(\d{1,2}|\d{4,})\D*$|(^|\D)(0|\d{4,})\.\d+\D*$|,\d{3}[.,]`)
	groupedAmounts    = map[Marks]*regexp.Regexp{
		DecimalPoint: regexp.MustCompile(`^-?\d{1,3}(,\d{2,3})*,\d{3}(\.\d*)?$`),
		DecimalComma: regexp.MustCompile(`^-?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`),
	}
)

// MarksOf returns the convention that some cells show.
func MarksOf(cells iter.Seq[string]) Marks {
	var comma, point bool
	for cell := range cells {
		comma, point = comma || showsDecimalComma.MatchString(cell), point || showsDecimalPoint.MatchString(cell)
	}
	switch {
	case point:
		return DecimalPoint
	case comma:
		return DecimalComma
	}
	return UnknownMarks
}

// Amount reads a weight: a number, perhaps with a currency or percent sign and marks between its thousands, or a truth value.
func Amount(cell []byte, marks Marks) (float64, bool) {
	if x, ok := Number(cell); ok && (marks != DecimalComma || bytes.IndexByte(cell, '.') < 0) {
		return x, true
	}
	text := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Sc, r) || unicode.IsSpace(r) || strings.ContainsRune("%'’", r) {
			return -1
		}
		return r
	}, strings.ReplaceAll(AsUTF8(string(cell)), "−", "-"))
	if truth, ok := truthValues[strings.ToLower(text)]; ok {
		return truth, true
	}
	if grouped := groupedAmounts[marks]; grouped != nil && grouped.MatchString(text) {
		text = strings.ReplaceAll(text, map[Marks]string{DecimalPoint: ",", DecimalComma: "."}[marks], "")
	}
	if marks == DecimalComma {
		text = strings.Replace(text, ",", ".", 1)
	}
	return Number([]byte(text))
}

var truthValues = map[string]float64{
	"true": 1, "t": 1, "yes": 1, "y": 1, "wahr": 1, "ja": 1, "vrai": 1, "oui": 1, "verdadero": 1, "sí": 1, "si": 1,
	"false": 0, "f": 0, "no": 0, "n": 0, "falsch": 0, "nein": 0, "faux": 0, "non": 0, "falso": 0,
}

// IsNothing reports whether a cell of amounts is zero, false or missing. It is quick for any other number.
func IsNothing(cell []byte) bool {
	for _, b := range cell {
		if b >= '1' && b <= '9' {
			return false
		}
	}
	if x, ok := Amount(cell, UnknownMarks); ok {
		return x == 0
	}
	return IsEmpty(cell) || IsMissing(string(cell)) || slices.Contains([]string{".", "..", "...", ":", "#N/A"}, string(cell)) // of Stata, the World Bank, Eurostat and Excel
}
