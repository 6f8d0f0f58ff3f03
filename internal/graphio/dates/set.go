package dates

import (
	"bytes"
	"iter"
	"slices"
)

// Group is one pair of brackets in a set of times as Gephi writes it. It holds
// either any number of times, <[2019, 2020, 2021]>, or one interval of several, <[2019, 2021); [2023, Infinity]>.
type Group struct {
	Times       [][]byte
	ExcludesEnd bool
}

// IsSet reports whether a cell has the brackets of a set of times.
func IsSet(cell []byte) bool {
	_, ok := ParseSet(cell)
	return ok
}

// ParseSet reads a set of times, with or without its angle brackets.
func ParseSet(cell []byte) (groups []Group, ok bool) {
	if len(cell) >= 2 && cell[0] == '<' && cell[len(cell)-1] == '>' {
		cell = cell[1 : len(cell)-1]
	}
	if string(cell) == "empty" {
		return nil, true
	}
	for text := range bytes.SplitSeq(cell, []byte(";")) {
		text = bytes.TrimSpace(text)
		if len(text) < 2 || text[0] != '[' && text[0] != '(' || text[len(text)-1] != ']' && text[len(text)-1] != ')' {
			return nil, false
		}
		group := Group{ExcludesEnd: text[len(text)-1] == ')'}
		for item := range bytes.SplitSeq(text[1:len(text)-1], []byte(",")) {
			if item := bytes.Trim(item, ` '"`); len(item) > 0 {
				group.Times = append(group.Times, item)
			}
		}
		groups = append(groups, group)
	}
	return groups, true
}

// AreIntervals reports whether the sets of a column hold intervals: whether every group has just two times.
func AreIntervals(cells iter.Seq[string]) bool {
	for cell := range cells {
		groups, _ := ParseSet([]byte(cell))
		if slices.ContainsFunc(groups, func(g Group) bool { return len(g.Times) != 2 }) {
			return false
		}
	}
	return true
}
