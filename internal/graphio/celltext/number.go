package celltext

import (
	"regexp"
	"strconv"
	"strings"
)

// groupedNumber matches a whole number with two or more marks between its thousands, which cannot be decimal marks.
var groupedNumber = regexp.MustCompile(`^\d{1,3}((,\d{3}){2,}|(\.\d{3}){2,}|([ \x{a0}\x{202f}]\d{3}){2,})$`)

// Number reads a finite decimal number, with a point or a decimal comma.
func Number(field []byte) (float64, bool) {
	var whole uint64
	plain := len(field) > 0 && len(field) <= 19
	for _, b := range field {
		switch {
		case IsDigit(b):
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

// CutDigits reads up to most digits.
func CutDigits(text []byte, most int) (value, digits int, rest []byte) {
	for digits < min(most, len(text)) && IsDigit(text[digits]) {
		value = value*10 + int(text[digits]-'0')
		digits++
	}
	return value, digits, text[digits:]
}

// IsDigit reports whether b is an ASCII digit.
func IsDigit(b byte) bool { return b >= '0' && b <= '9' }
