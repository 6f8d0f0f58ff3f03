package dialect

import (
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/graphio/table"
)

// doubleColon separates the fields of MovieLens and of files made after it.
const doubleColon = "::"

// checkSeparator returns another separator than the one that fits best, where the file
// shows that this one only stands inside cells. Otherwise it returns best.
func checkSeparator(sample Lines, best fit, konect bool) fit {
	if len(best.rows) == 0 || best.named {
		return best
	}
	if best.separator == "\t" && hasBlanksBetweenNumbers(best.rows, konect) {
		return fitOf(sample, Blanks)
	}
	if last := best.rows[len(best.rows)-1]; strings.Contains(last.Cell(0), doubleColon) {
		if f := fitOf(sample, doubleColon); f.split == 1 && (best.split == 0 || f.hasPlainEnds()) {
			return f
		}
	}
	for _, s := range separators[:len(separators)-1] {
		if s.text == best.separator || best.separator == Blanks || !slices.ContainsFunc(best.body, func(r table.Row) bool { return holds(r, s.text) }) {
			continue
		}
		if f := fitOf(sample, s.text); f.split == 1 && (f.splitsHeaderOf(best) || f.splitsFirstCellOf(best)) {
			return f
		}
	}
	return best
}

func holds(r table.Row, separator string) bool {
	return slices.ContainsFunc(r.Cells, func(cell string) bool { return strings.Contains(cell, separator) })
}

// hasBlanksBetweenNumbers reports whether a tab stands only between the ends, and spaces between the numbers after them.
func hasBlanksBetweenNumbers(all table.Rows, konect bool) bool {
	spaced := all.Count(func(r table.Row) bool {
		words := strings.Fields(r.Cell(1))
		grouped := !slices.ContainsFunc(words[min(1, len(words)):], func(w string) bool { return len(w) != 3 }) // as in 1 234 567
		return len(words) > 1 && (konect || len(r.Cells) == 2 && !grouped && table.KindOf(r.Cell(0)) == table.Number &&
			!slices.ContainsFunc(words, func(w string) bool { return table.KindOf(w) != table.Number }))
	})
	return spaced == len(all) || konect && spaced > 0
}

// hasPlainEnds reports whether rows have three fields or more, and no other separator in the first two, as IPv6 addresses would.
func (f fit) hasPlainEnds() bool {
	return f.rows.All(func(r table.Row) bool {
		return len(r.Cells) >= 3 && !strings.ContainsAny(r.Cell(0)+r.Cell(1), " \t,;|:")
	})
}

// splitsHeaderOf reports whether what the other separator leaves whole, and so takes for a title, is a header under this one.
func (f fit) splitsHeaderOf(other fit) bool {
	if len(f.rows) < 2 || len(other.rows[0].Cells) > 1 || f.rows[1].AfterBlank {
		return false
	}
	header, width := f.rows[0], len(f.rows[0].Cells)
	prose := width == 2 && strings.Contains(other.rows[0].Cell(0), f.separator+" ")
	return !prose && !hasValue(header) && f.rows[1:].UsualWidth() == width && f.rows.All(func(r table.Row) bool { return len(r.Cells) <= width })
}

// splitsFirstCellOf reports whether the other's first cell is several fields under this separator, or ends inside their quotes.
func (f fit) splitsFirstCellOf(other fit) bool {
	packed := other.body.Count(func(r table.Row) bool {
		first := r.Cell(0)
		return strings.Contains(first, f.separator+`"`) || strings.Count(first, f.separator) >= 2 && !strings.Contains(first, f.separator+" ")
	})
	return f.even == 1 && packed == len(other.body)
}

// LikelySeparator returns a character that cuts every one of some rows alike, for a file that has none of the usual separators.
func LikelySeparator(all table.Rows) (separator string, ok bool) {
	for _, char := range ":~^/>=+&*\x01\x1f-" {
		separator = string(char)
		if len(all) > 0 && all.All(func(r table.Row) bool {
			count := strings.Count(strings.Trim(r.Cell(0), separator), separator)
			return len(r.Cells) == 1 && count > 0 && count == strings.Count(all[0].Cell(0), separator)
		}) {
			return separator, true
		}
	}
	return "", false
}
