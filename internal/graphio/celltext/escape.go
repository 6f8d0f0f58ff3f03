package celltext

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// formulaSigns make a spreadsheet run a cell that opens with one.
const formulaSigns = "=+-@\t\r\n＝＋－＠"

// IsFormula reports whether a spreadsheet would run a cell, or would once the apostrophes in front were gone.
func IsFormula(cell string) bool {
	first, size := utf8.DecodeRuneInString(strings.TrimLeft(cell, "' "))
	return size > 0 && strings.ContainsRune(formulaSigns, first)
}

// Escape writes an id that a cell cannot hold as it stands: an apostrophe, and then the id as a JSON string.
func Escape(id string) string {
	var b strings.Builder
	b.WriteString(`'"`)
	for _, r := range id {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case r < utf8.RuneSelf && !unicode.IsControl(r):
			b.WriteRune(r)
		default: // so that composing accents leaves it alone
			for _, unit := range utf16.AppendRune(nil, r) {
				fmt.Fprintf(&b, `\u%04x`, unit)
			}
		}
	}
	return b.String() + `"`
}

// Unescape undoes Escape, and the apostrophe that keeps a spreadsheet from running a cell as a formula.
func Unescape(cell string) (id string, ok bool) {
	rest, found := strings.CutPrefix(cell, "'")
	switch {
	case !found:
	case IsFormula(rest):
		return rest, true
	case strings.HasPrefix(rest, `"`):
		var unquoted string // declared here, so that other cells cost no allocation
		if json.Unmarshal([]byte(rest), &unquoted) == nil {
			return unquoted, true
		}
	}
	return cell, false
}
