package decode

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
)

// IsWestern reports whether an id is ASCII, or reads in Windows-1252 as Latin
// words with an accent here and there. Other code pages give runs of accents and symbols.
func IsWestern(id string) bool {
	if utf8.ValidString(id) {
		return celltext.IsASCII(id)
	}
	run, accents, plain := 0, 0, 0
	for _, r := range celltext.AsUTF8(id) {
		switch {
		case r < utf8.RuneSelf:
			run = 0
			if unicode.IsLetter(r) || unicode.IsDigit(r) {
				plain++
			}
		case run == 2, r == 'ƒ', r == 'ˆ', !unicode.IsLetter(r) && !strings.ContainsRune("\u00a0‘’“”–—€£°®©™´·«»", r):
			return false
		default:
			run, accents = run+1, accents+1
		}
	}
	return accents <= plain+1
}
