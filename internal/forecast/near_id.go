package forecast

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/linkcast/linkcast/internal/graph"
)

// shortestMistyped is the length below which any id is one slip away from too many others.
const shortestMistyped = 4

// NearID returns the id that was probably meant by an unknown one, or "". That is an id with plus signs
// for its spaces, or else one that differs only in case or a side's prefix, or else the only one that is
// a slip of the keyboard away. It makes one pass over the ids, so it is not for each pair of a batch.
func (v *View) NearID(unknown string) string {
	withPlus := strings.ReplaceAll(unknown, " ", "+")
	if _, known := v.names.number(withPlus); known {
		return withPlus
	}
	near, slips := "", 0
	for _, id := range v.names.ids {
		for _, form := range [...]string{id, strings.TrimPrefix(strings.TrimPrefix(id, graph.LeftPrefix), graph.RightPrefix)} {
			if max(len(form)-len(unknown), len(unknown)-len(form)) > utf8.UTFMax {
				continue
			}
			a, b := afterCommonStart(unknown, form)
			if a == "" && b == "" {
				return id
			}
			if id != near && beginWithOneSlip(a, b) {
				near, slips = id, slips+1
			}
		}
	}
	if slips != 1 || utf8.RuneCountInString(unknown) < shortestMistyped {
		return ""
	}
	return near
}

// afterCommonStart returns two texts from their first difference on, whatever their case.
func afterCommonStart(a, b string) (restA, restB string) {
	for a != "" && b != "" {
		x, afterX := cutLetter(a)
		y, afterY := cutLetter(b)
		if x != y {
			break
		}
		a, b = afterX, afterY
	}
	return a, b
}

// beginWithOneSlip reports whether two texts differ only in a first letter that is wrong, missing, extra or swapped with the second.
func beginWithOneSlip(a, b string) bool {
	a1, afterA1 := cutLetter(a)
	b1, afterB1 := cutLetter(b)
	a2, afterA2 := cutLetter(afterA1)
	b2, afterB2 := cutLetter(afterB1)
	return strings.EqualFold(afterA1, afterB1) || strings.EqualFold(a, afterB1) || strings.EqualFold(afterA1, b) ||
		a1 == b2 && a2 == b1 && strings.EqualFold(afterA2, afterB2)
}

func cutLetter(text string) (lower rune, rest string) {
	letter, size := utf8.DecodeRuneInString(text)
	return unicode.ToLower(letter), text[size:]
}
