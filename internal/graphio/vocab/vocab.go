// Package vocab knows the words that head columns, in a dozen languages.
package vocab

import (
	"slices"
	"strings"
	"unicode"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
)

// MaxHeadings is how many headings of a row are looked at, which bounds the work on pairs of them.
const MaxHeadings = 64

// maxHeadingBytes is the length past which a cell is prose and no heading.
const maxHeadingBytes = 100

// Set is a set of words as Words gives them.
type Set map[string]bool

// Of makes a set of the words of a list.
func Of(list string) Set {
	v := Set{}
	for word := range strings.FieldsSeq(list) {
		v[celltext.Fold(word)] = true
	}
	return v
}

// Words cuts a heading at punctuation, capitals and digits: FromNode_2 is from, node, 2.
func Words(heading string) []string {
	if len(heading) > maxHeadingBytes {
		return nil
	}
	var spaced strings.Builder
	previous := ' '
	for _, r := range heading {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			r = ' '
		}
		if unicode.IsUpper(r) && unicode.IsLower(previous) || unicode.IsDigit(r) != unicode.IsDigit(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		previous = r
	}
	return strings.Fields(celltext.Fold(spaced.String()))
}

// Rank is how surely a heading names something.
type Rank int

// The ranks, each with a heading that has it for Source.
const (
	Unnamed   Rank = iota
	Mentioned      // source_port
	Qualified      // source_id
	Exact          // source
)

// Rank says how surely a heading is one of the words.
func (v Set) Rank(heading string) Rank {
	words := Words(heading)
	switch {
	case v[strings.Join(words, "")]:
		return Exact
	case !slices.ContainsFunc(words, func(w string) bool { return v[w] }):
		return Unnamed
	case !slices.ContainsFunc(words, func(w string) bool { return !v[w] && !fillerWords[w] }):
		return Qualified
	case slices.ContainsFunc(words, func(w string) bool { return v[w] && (len(w) > 2 || w == "to") }):
		return Mentioned
	}
	return Unnamed
}

// Best returns those of the columns whose headings name v most surely.
func (v Set) Best(headings []string, columns []int) (best []int, rank Rank) {
	for _, column := range columns {
		if column >= len(headings) {
			continue
		}
		switch r := v.Rank(headings[column]); {
		case r > rank:
			best, rank = []int{column}, r
		case r == rank && r != Unnamed:
			best = append(best, column)
		}
	}
	return best, rank
}

// Paired reports whether two headings differ only as one of endPairs, as do node_a and node_b.
func Paired(first, second string) bool {
	a, b := Words(first), Words(second)
	if len(a) != len(b) {
		return false
	}
	differences, paired := 0, false
	for i := range a {
		if a[i] != b[i] {
			differences++
			paired = slices.Contains(endPairs, [2]string{a[i], b[i]}) || slices.Contains(endPairs, [2]string{b[i], a[i]})
		}
	}
	return differences == 1 && paired
}

// NamesEnds reports whether a row has a heading for the source and another for the target.
func NamesEnds(cells []string) bool {
	var source, target bool
	for _, cell := range cells[:min(len(cells), MaxHeadings)] {
		if strings.ContainsAny(cell, "0123456789@") {
			continue
		}
		from, to := Source.Rank(cell), Target.Rank(cell)
		source, target = source || from > to, target || to > from
	}
	return source && target
}

// IsKnown reports whether a cell is a word that often heads a column.
func IsKnown(cell string) bool {
	return slices.ContainsFunc([]Set{Source, Target, Time, Step, Other},
		func(v Set) bool { return v.Rank(cell) >= Qualified })
}

// Find returns the column that has a heading, in any case of letters, or -1.
func Find(headings []string, wanted string) int {
	if exactly := slices.Index(headings, wanted); exactly >= 0 {
		return exactly
	}
	return slices.IndexFunc(headings, func(h string) bool { return strings.EqualFold(h, wanted) })
}

// PairsAmong returns the pairs of columns whose headings go together.
func PairsAmong(headings []string, columns []int) (pairs [][2]int) {
	columns = columns[:min(len(columns), MaxHeadings)]
	for i, a := range columns {
		for _, b := range columns[i+1:] {
			if Paired(headings[a], headings[b]) {
				pairs = append(pairs, [2]int{a, b})
			}
		}
	}
	return pairs
}

// HasPair reports whether any two headings go together.
func HasPair(headings []string) bool { return len(PairsAmong(headings, Columns(len(headings)))) > 0 }

// Columns returns the numbers of the first n columns.
func Columns(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// hasWord reports whether a heading has one of the words, also in the plural or joined to "id".
func (v Set) hasWord(heading string) bool {
	return slices.ContainsFunc(Words(heading), func(w string) bool { return v[w] || v[strings.TrimSuffix(w, "id")] || v[strings.TrimSuffix(w, "s")] })
}

// Unrelated reports whether nothing in two headings says that they name the same kind of thing.
func Unrelated(first, second string) bool {
	return len(first) > 1 && len(second) > 1 && !NamesEnds([]string{first, second}) && !Paired(first, second) && !peers.hasWord(first) && !peers.hasWord(second)
}

// TwoKinds reports whether two headings name different kinds of thing: a party and
// a thing, as customer and product, or two ids that have no word in common, as donor_id and charity_id.
func TwoKinds(first, second string) bool {
	if Party.hasWord(first) != Party.hasWord(second) && (Thing.hasWord(first) || Thing.hasWord(second)) && !peers.hasWord(first) && !peers.hasWord(second) {
		return !NamesEnds([]string{first, second})
	}
	a, b := Words(first), Words(second)
	return Unrelated(first, second) && len(a) == 2 && len(b) == 2 && a[1] == "id" && b[1] == "id" && a[0] != b[0] && (!Party.hasWord(first) || !Party.hasWord(second))
}
