package decode

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
)

// codePageTests are the code pages that a refusal may propose, each with a test of whether a letter
// is likely after the one before it. Of two that fit alike, the earlier has the stricter test.
var codePageTests = []struct {
	name     string
	encoding encoding.Encoding
	likely   func(before, r rune) bool
}{
	{"windows-1251", charmap.Windows1251, func(before, r rune) bool {
		return unicode.Is(unicode.Cyrillic, r) && !unicode.Is(unicode.Latin, before) && (!unicode.IsUpper(r) || !unicode.IsLower(before))
	}},
	{"windows-1250", charmap.Windows1250, func(before, r rune) bool { return unicode.Is(unicode.Latin, r) && before < utf8.RuneSelf }},
	{"shift_jis", japanese.ShiftJIS, func(_, r rune) bool {
		return r < '\uff61' && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana)
	}},
	{"euc-kr", korean.EUCKR, func(before, r rune) bool { return unicode.Is(unicode.Hangul, r) && !unicode.Is(unicode.Latin, before) }},
	{"gbk", simplifiedchinese.GBK, func(_, r rune) bool { return unicode.Is(unicode.Han, r) }},
}

// guessedWords is how many words that are not UTF-8 LikelyEncoding looks at.
const guessedWords = 200

// LikelyEncoding returns the code page in which words that are not UTF-8 look most like a language.
// It is a guess, and so only good for a hint.
func LikelyEncoding(words []string) (name string) {
	words = slices.DeleteFunc(slices.Clone(words), utf8.ValidString)
	sample, best := strings.Join(words[:min(len(words), guessedWords)], " "), -1.0
	for _, page := range codePageTests {
		text, _ := page.encoding.NewDecoder().String(sample)
		likely, letters, before := 0.0, 0.0, ' '
		for _, r := range text {
			if r >= utf8.RuneSelf {
				letters++
				if page.likely(before, r) {
					likely++
				}
			}
			before = r
		}
		if share := likely / max(1, letters); share > best && !strings.ContainsRune(text, utf8.RuneError) {
			name, best = page.name, share
		}
	}
	return cmp.Or(name, codePageTests[0].name)
}
