package dialect

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestASimpleLineIsCutAsAnyOther(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	odd := []string{"2026-03-02", "09:00", "NA", "---", "// ", "```", "\r", "\r\n", "\t", "\x1a", "\u00a0", "\uFEFF", "{}"}
	for b := ' '; b <= '~'; b++ {
		odd = append(odd, string(b))
	}
	for _, s := range []Splitter{{Separator: Blanks}, {Separator: ","}, {Separator: "\t"}, {Separator: "|"}, {Separator: ":"}, {Separator: "7"}} {
		simple, taken := s.simple(), 0
		for range 20_000 {
			var text []byte
			for range 1 + random.IntN(6) {
				text = append(text, []string{"a", s.Separator, odd[random.IntN(13)], odd[random.IntN(len(odd))]}[random.IntN(4)]...)
			}
			text = append(text, '\n')
			fields, advance := simple.cut(nil, text)
			if advance == 0 {
				continue
			}
			taken++
			length, line, _ := scanLine(text, false)
			if advance != length || IsComment(line) || isRule(line) || !s.Cut(withoutMark(line)) || s.written != len(fields) || !slices.EqualFunc(fields, s.Fields, bytes.Equal) {
				t.Fatalf("%q, separated by %q, is cut into %q, want %q", text, s.Separator, fields, s.Fields)
			}
		}
		if taken < 1000 {
			t.Errorf("only %d lines separated by %q were simple", taken, s.Separator)
		}
	}
}
