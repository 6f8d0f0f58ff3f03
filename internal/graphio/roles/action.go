package roles

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// Change is what a cell of an action column does to a link.
type Change int

// The changes.
const (
	UnknownChange Change = iota
	Addition
	Removal
)

// ChangeOf reads a cell of an action column.
func ChangeOf(cell string) Change {
	switch strings.ToLower(cell) {
	case "+", "+1", "1", "1.0", "a", "true":
		return Addition
	case "-", "−", "-1", "-1.0", "0", "d", "r", "w", "false": // w: withdrawn, in BGP
		return Removal
	}
	words := vocab.Words(cell)
	has := func(set vocab.Set) bool {
		return len(words) <= 3 && (set[strings.Join(words, "")] || slices.ContainsFunc(words, func(w string) bool { return set[w] }))
	}
	switch adds, removes := has(vocab.Adding) || has(vocab.Keeping), has(vocab.Removing); {
	case removes, len(words) == 1 && vocab.Adding[strings.TrimPrefix(words[0], "un")] && !adds:
		return Removal
	case adds:
		return Addition
	}
	return UnknownChange
}

// takeAction looks for a column that says whether each row adds its link or removes it.
func (f *assigner) takeAction() {
	if f.End != None {
		return
	}
	if f.Dynamic {
		f.Action = 2
		return
	}
	for _, c := range f.freeColumns(func(c int) bool { return len(f.Profiles[c].Values) <= mostActions && !f.KONECT }) {
		changes, coded := map[Change]bool{}, false
		for cell := range f.values(c) {
			changes[ChangeOf(cell)] = true
			coded = coded || utf8.RuneCountInString(cell) == 1 || table.KindOf(cell) == table.Number || strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false")
		}
		if coded && f.Profiles[c].Kind == table.Number && f.Profiles[c].Least >= 0 && vocab.Action.Rank(f.Heading(c)) == vocab.Unnamed {
			continue // labels, or weights
		}
		both := changes[Addition] && changes[Removal]
		named := vocab.Action.Rank(f.Heading(c)) != vocab.Unnamed
		// A log of changes removes what it has added. Signs of a signed network, or the states of orders, are not like that.
		plausible := changes[Removal] && len(changes) > 1 && f.removesWhatWasAdded(c)
		switch {
		case changes[UnknownChange] && plausible && !coded:
			f.Note("column %s seems to mark some links as removed, but has other values too, so every row was taken for a link; to have the changes applied, keep only additions and removals, written as add and remove", f.Label(c))
		case changes[UnknownChange] || !changes[Addition]:
		case coded && f.Profiles[c].Kind == table.Number && !named, coded && !plausible:
			if f.Headings == nil && both && f.Profiles[c].Kind == table.Text || named && both {
				f.noteAction(c)
			}
		case plausible, !coded && (vocab.Change.Rank(f.Heading(c)) != vocab.Unnamed || !both && named):
			f.Action = c
			return
		case both:
			f.noteAction(c)
		}
	}
}

// mostActions is the most distinct values that a column of actions is taken to have.
const mostActions = 8

func (f *assigner) noteAction(column int) {
	acting := f.Roles
	acting.Action = column
	f.Note("every row was taken for a link; if column %s adds and removes links, give %s", f.Label(column), f.hint(acting))
}

// removesWhatWasAdded reports whether most pairs that the sample removes are also added in it.
func (f *assigner) removesWhatWasAdded(column int) bool {
	pair := func(r table.Row) [2]string {
		a, b := r.Cell(f.Source), r.Cell(f.Target)
		if a > b && f.Profile(column).Kind == table.Text && len(r.Cell(column)) > 1 { // signs go each way, and say nothing of the other
			return [2]string{b, a}
		}
		return [2]string{a, b}
	}
	added := map[[2]string]bool{}
	for _, r := range f.Sample {
		added[pair(r)] = added[pair(r)] || ChangeOf(r.Cell(column)) != Removal
	}
	removals := f.Sample.Count(func(r table.Row) bool { return ChangeOf(r.Cell(column)) == Removal })
	matched := f.Sample.Count(func(r table.Row) bool { return ChangeOf(r.Cell(column)) == Removal && added[pair(r)] })
	return 4*matched >= 3*removals
}
