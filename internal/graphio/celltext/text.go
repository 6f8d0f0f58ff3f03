// Package celltext reads what stands in one cell of a table: text, a number, or the mark for a missing value.
package celltext

import (
	"bytes"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

// Tidy removes what cannot be seen: spaces at either end, and the difference
// between an accented letter and a letter with an accent after it.
func Tidy(s string) string { return norm.NFC.String(strings.TrimFunc(s, isInvisible)) }

// AsUTF8 returns text that is not UTF-8 as Windows-1252 has it.
func AsUTF8(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	runes := make([]rune, len(s))
	for i := range len(s) {
		runes[i] = charmap.Windows1252.DecodeByte(s[i])
	}
	return string(runes)
}

// Trim removes what cannot be seen from both ends of a cell.
func Trim(cell []byte) []byte { return bytes.TrimFunc(cell, isInvisible) }

// IsASCII reports whether s is all ASCII.
func IsASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// IsPlain reports whether s is all printable ASCII without spaces, which is tidy as it is.
func IsPlain(s string) bool {
	for i := range len(s) {
		if s[i] <= ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

// Fold puts a word in lower case without accents.
func Fold(word string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(word))
}

// IsEmpty reports whether a field shows nothing.
func IsEmpty(field []byte) bool {
	if len(field) > 0 && field[0] > ' ' && field[0] < utf8.RuneSelf {
		return false
	}
	return len(Trim(field)) == 0
}

func isInvisible(r rune) bool {
	return unicode.IsSpace(r) || r == 0 || r == '\uFEFF' || r == '\u200B' || r == '\u200E' || r == '\u200F' || r == '\u2060'
}

// IsMissing reports whether a cell is what some program writes for no value.
func IsMissing(cell string) bool {
	switch cell {
	case "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", `\N`, "<NA>", "?", "-":
		return true
	}
	return false
}

// SpreadsheetError matches a text that opens with what a failed formula shows.
var SpreadsheetError = regexp.MustCompile(`^#(N/A|(DIV/0|REF|VALUE|NUM|NULL|SPILL|CALC)!|NAME\?)`)
