package graphio

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"github.com/linkcast/linkcast/internal/fault"
)

// Prefixes that keep the two sides of a bipartite network apart.
const (
	leftPrefix  = "left:"
	rightPrefix = "right:"
)

// settleIDs decodes and tidies the file's ids, and renumbers its links by the
// log's table. It returns the encoding, which the ids decide if none was declared.
func (f *file) settleIDs(declared string, links []link) (encoding string, err error) {
	if encoding, err = f.rules.decodeIDs(&f.ids, declared); err != nil {
		return "", err
	}
	if declared == "" && encoding != "utf-8" {
		i := slices.IndexFunc(f.ids.ids, func(id string) bool { return !isASCII(id) })
		f.note("the text is not UTF-8 and was read as %s, as in %.40q; if that is wrong, give %s", encoding, f.ids.ids[i], f.rules.name("encoding"))
	}
	if err := f.settleFloats(links); err != nil {
		return "", err
	}
	if err := f.doubtIDs(); err != nil {
		return "", err
	}
	numbers := make([]int32, len(f.ids.ids))
	for i, id := range f.ids.ids {
		if f.ids.right[i] {
			id = rightPrefix + id
		} else if f.bipartite {
			id = leftPrefix + id
		}
		if numbers[i], err = f.log.node(id); err != nil {
			return "", fault.At(err, "line %d", f.ids.lines[i])
		}
	}
	for i, l := range links {
		links[i] = link{numbers[l.source], numbers[l.target]}
	}
	return encoding, nil
}

// decodeIDs makes every id tidy UTF-8. Text that is not UTF-8 is read as
// Windows-1252 only where all of it is then plausible as Western words.
func (r *rules) decodeIDs(t *idTable, declared string) (encoding string, err error) {
	encoding = declared
	if declared == "" {
		encoding = "utf-8"
	}
	bad := slices.IndexFunc(t.ids, func(id string) bool { return !utf8.ValidString(id) })
	if bad >= 0 && (declared != "" || !allOf(t.ids, isWestern)) {
		return "", malformed("unknown_encoding", "line %d: %.40q is not UTF-8, and its encoding cannot be told; save the file as UTF-8, or name its encoding, as with %s",
			t.lines[bad], t.ids[bad], r.with("encoding", "windows-1251"))
	}
	if bad >= 0 {
		encoding = "windows-1252"
	}
	for i, id := range t.ids {
		if t.ids[i] = tidy(asUTF8(id)); strings.ContainsAny(t.ids[i], "\n\x00") {
			return "", malformed("invalid_node_id", "line %d: the id %.60q holds a line break or a NUL; look for a stray quote, or check %s", t.lines[i], id, r.name("encoding"))
		}
		if declared != "" && declared != "utf-8" && strings.ContainsRune(id, utf8.RuneError) {
			return "", malformed("unknown_encoding", "line %d: %.40q is not valid %s; check %s", t.lines[i], id, declared, r.name("encoding"))
		}
	}
	return encoding, nil
}

// isWestern reports whether an id is ASCII, or reads in Windows-1252 as Latin
// words with an accent here and there. Other code pages give runs of accents and symbols.
func isWestern(id string) bool {
	if utf8.ValidString(id) {
		return isASCII(id)
	}
	run, accents, plain := 0, 0, 0
	for _, r := range asUTF8(id) {
		switch {
		case r < utf8.RuneSelf:
			if run = 0; unicode.IsLetter(r) || unicode.IsDigit(r) {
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

// asUTF8 returns text that is not UTF-8 as Windows-1252 has it.
func asUTF8(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	runes := make([]rune, len(s))
	for i := range len(s) {
		runes[i] = charmap.Windows1252.DecodeByte(s[i])
	}
	return string(runes)
}

// tidy removes what cannot be seen: spaces at either end, and the difference
// between an accented letter and a letter with an accent after it.
func tidy(s string) string { return norm.NFC.String(strings.TrimFunc(s, isInvisible)) }

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf })
}
