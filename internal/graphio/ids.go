package graphio

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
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
	if i := slices.IndexFunc(f.ids.ids, isMissing); i >= 0 {
		f.note("%q (line %d) was taken for a node, though it may stand for a missing value", f.ids.ids[i], f.ids.lines[i])
	}
	if i := slices.IndexFunc(f.ids.ids, isAddressList); i >= 0 {
		f.note("%.80q (line %d) was taken for one node, though it lists several addresses; give each a row of its own", f.ids.ids[i], f.ids.lines[i])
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

func isAddressList(id string) bool {
	return strings.Count(id, "@") > 1 && strings.ContainsAny(id, ",;")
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

var (
	floatPattern   = regexp.MustCompile(`^-?\d+(\.0+|(\.\d+)?[eE][+-]\d+)$`)
	roundedPattern = regexp.MustCompile(`^\d[.,]\d{1,5}E\+[1-9]\d$`)
)

func isFraction(id string) bool {
	x, ok := parseNumber([]byte(id))
	return ok && x != math.Trunc(x)
}

// settleFloats undoes what pandas and NumPy do to a column of whole numbers,
// writing 12 as 12.0 or 1.2e+01. Any other such id stays as it is.
func (f *file) settleFloats(links []link) error {
	whole := map[int32]string{}
	for i, id := range f.ids.ids {
		if !strings.ContainsAny(id, ".+") {
			continue
		}
		if roundedPattern.MatchString(id) {
			return unclear("invalid_node_id", "line %d: the id %q is a long number that a spreadsheet has rounded; format the column as text and export it again", f.ids.lines[i], id)
		}
		if x, err := strconv.ParseFloat(id, 64); err == nil && floatPattern.MatchString(id) && x == math.Trunc(x) && math.Abs(x) < 1<<53 {
			whole[int32(i)] = fmt.Sprint(int64(x))
		}
	}
	if len(whole) == 0 {
		return nil
	}
	first := slices.Min(slices.Collect(maps.Keys(whole)))
	if len(links) >= 3 && (allOf(links, func(l link) bool { return whole[l.source] != "" }) || allOf(links, func(l link) bool { return whole[l.target] != "" })) {
		f.note("a column has whole numbers written as decimals, so %.40q was read as %q, and the others likewise", f.ids.ids[first], whole[first])
		for i, plain := range whole {
			f.ids.ids[i] = plain
		}
	} else if slices.Contains(f.ids.ids, whole[first]) || !slices.ContainsFunc(f.ids.ids, isFraction) {
		f.note("%.40q (line %d) and %q would be two nodes, since ids are text", f.ids.ids[first], f.ids.lines[first], whole[first])
	}
	return nil
}
