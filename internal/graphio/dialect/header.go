package dialect

import (
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// findTable divides the sample into a title, a header (if its line is not 0) and data.
func (f *layout) findTable(all table.Rows) (title table.Rows, header table.Row, data table.Rows) {
	if at := namedHeader(all); at >= 0 && f.options.Header != "no" {
		return all[:at], all[at], all[at+1:]
	}
	start := firstDataRow(all)
	switch {
	case f.options.Header == "no" && start > 0 && looksLikeHeader(all[start-1], all[start:]):
		start--
	case f.options.Header == "no":
	case start > 0 && looksLikeHeader(all[start-1], all[start:]):
		return all[:start-1], all[start-1], all[start:]
	case start < len(all) && (f.options.Header == "yes" || f.hasChosenHeading(all[start]) ||
		headsDataFrame(all[start], all[start+1:]) || headsText(all[start], all[start+1:])):
		return all[:start], all[start], all[start+1:]
	}
	return all[:start], table.Row{}, all[start:]
}

// namedHeader returns the index of a row that names both ends, or -1.
func namedHeader(all table.Rows) int {
	for i, candidate := range all[:min(len(all), maxTitleRows)] {
		if !vocab.NamesEnds(candidate.Cells) {
			continue
		}
		below := all[i+1:]
		usual := len(slices.DeleteFunc(slices.Clone(candidate.Cells), func(cell string) bool { return !vocab.UsualEnd[celltext.Fold(cell)] })) >= 2
		recurs := below.Mentions(candidate)
		if recurs && !usual || isProse(candidate, below) {
			continue
		}
		edgesAbove := all[:i].Count(func(above table.Row) bool { return len(above.Cells) > 1 && below.Mentions(above) })
		if edgesAbove > 1 && !candidate.AfterBlank || edgesAbove > 0 && (recurs || !usual && !candidate.AfterBlank) {
			return -1
		}
		return i
	}
	return -1
}

// isProse tells a title such as "Links from A to B" from a header.
func isProse(candidate table.Row, below table.Rows) bool {
	if len(below) == 0 {
		return false
	}
	widest := slices.MaxFunc(below, func(a, b table.Row) int { return len(a.Cells) - len(b.Cells) })
	headerBelow := slices.ContainsFunc(below[:min(len(below), 3)], func(r table.Row) bool {
		return !slices.Equal(r.Cells, candidate.Cells) && vocab.NamesEnds(r.Cells)
	})
	known := vocab.Source.Rank(candidate.Cell(0)) >= vocab.Qualified && vocab.Target.Rank(candidate.Cell(1)) >= vocab.Qualified
	overhangs := len(candidate.Cells) > len(widest.Cells) && (below[0].AfterBlank || !vocab.NamesEnds(candidate.Cells[:len(widest.Cells)]) && slices.ContainsFunc(candidate.Cells, isUnknownHeading))
	return !known && (headerBelow || len(widest.Cells) < 2 || overhangs)
}

// firstDataRow returns the index of the first row that is like those further down.
func firstDataRow(all table.Rows) int {
	if len(all) < 2 {
		return 0
	}
	body := all[min(len(all)/2, maxTitleRows):]
	width, profiles := body.UsualWidth(), body.Profiles()
	if width < 2 {
		return 0
	}
	top := all[:min(len(all)-1, maxTitleRows)]
	for i, r := range top {
		if all[i+1:].Mentions(r) {
			break
		}
		next := all[i+1]
		isLowest := hasValue(next) || table.IsUnit(next.Cell(0)) && table.IsUnit(next.Cell(1)) || fits(next, profiles)
		if isLowest && looksLikeHeader(r, all[i+1:]) {
			return i + 1
		}
		if len(r.Cells) == width && fits(r, profiles) && !strings.HasSuffix(r.Cells[0], ":") {
			break
		}
	}
	for i, r := range top {
		setApart := i == 0 && all[1].AfterBlank && table.KindOf(r.Cells[0]) == table.Text && standsApart(all) &&
			all.Count(func(r table.Row) bool { return r.AfterBlank }) == 1
		isTitle := setApart || len(r.Cells) < 2 || strings.HasSuffix(r.Cells[0], ":") ||
			len(r.Cells) != width && (all[i+1].AfterBlank || !fits(r, profiles[:2]))
		if !isTitle || all[i+1:].Mentions(r) {
			return i
		}
	}
	return len(top)
}

// fits reports whether a row has numbers and dates where the columns do.
func fits(r table.Row, profiles []table.Profile) bool {
	for column, p := range profiles {
		if k := table.KindOf(r.Cell(column)); p.Kind > table.Text && k == table.Text {
			return false
		}
	}
	return len(r.Cells) >= 2
}

func hasValue(r table.Row) bool {
	return slices.ContainsFunc(r.Cells, func(cell string) bool { return table.KindOf(cell) > table.Text })
}

// looksLikeHeader reports whether a row is all words, above a column of numbers or dates.
func looksLikeHeader(candidate table.Row, below table.Rows) bool {
	if len(below) == 0 || len(candidate.Cells) < 2 || hasValue(candidate) || below.Mentions(candidate) {
		return false
	}
	if len(candidate.Cells) < below.UsualWidth()-1 && !vocab.Paired(candidate.Cells[0], candidate.Cells[1]) {
		return false // after user_id,item_id, one heading may stand for many features
	}
	profiles := below.Profiles()
	if len(candidate.Cells) > len(profiles)+1 && len(profiles) < table.MaxProfiled || len(candidate.Cells) != below.UsualWidth() && below[0].AfterBlank {
		return false
	}
	for column, p := range profiles {
		if cell := candidate.Cell(column); p.Valued && cell != "" && !celltext.IsMissing(cell) {
			return true
		}
	}
	return false
}

// headsDataFrame knows what pandas and R write: no heading above the rows'
// names, and 0,1 for columns that have none.
func headsDataFrame(candidate table.Row, below table.Rows) bool {
	if len(below) == 0 {
		return false
	}
	if candidate.Cell(0) == "0" && candidate.Cell(1) == "1" {
		return len(below) > 1 && below.All(func(r table.Row) bool {
			return table.KindOf(r.Cell(0)) == table.Text && table.KindOf(r.Cell(1)) == table.Text
		})
	}
	if candidate.Cell(0) != "" || len(candidate.Cells) < 3 || below[0].Cell(0) == "" {
		return false
	}
	return candidate.Cells[1] == "0" && candidate.Cells[2] == "1" || candidate.Cells[1] == below[0].Cell(0) && len(candidate.Cells) == len(below)+1 ||
		table.KindOf(candidate.Cells[1]) == table.Text && table.KindOf(candidate.Cells[2]) == table.Text && hasRowNames(below)
}

// headsText knows a header that has only text below it by its words: known
// ones, or a pair such as person1,person2 that the rows below are not like.
func headsText(candidate table.Row, below table.Rows) bool {
	first, second := candidate.Cell(0), candidate.Cell(1)
	if len(below) == 0 || below.Mentions(candidate) || table.KindOf(first) != table.Text {
		return false
	}
	if len(first) > 1 && len(second) > 1 && vocab.IsKnown(first) && vocab.IsKnown(second) {
		return true
	}
	stem := vocab.Words(first)
	if !vocab.Paired(first, second) || slices.ContainsFunc(stem, func(w string) bool { return len(w) > 1 && celltext.IsDigit(w[0]) }) {
		return false
	}
	if len(stem) == 1 { // u,v heads names, but stands among letters as an edge
		return stem[0] != "a" && stem[0] != "x" && below.Count(func(r table.Row) bool { return len(r.Cell(0)) <= 1 || len(r.Cell(1)) <= 1 }) == 0
	}
	return slices.ContainsFunc(stem, func(w string) bool { return vocab.Node[w] }) && below.Count(func(r table.Row) bool {
		return slices.Contains(vocab.Words(r.Cell(0)+" "+r.Cell(1)), stem[0])
	}) == 0
}

func isUnknownHeading(cell string) bool { return !vocab.IsKnown(cell) }

// hasChosenHeading reports whether a row has a heading that the user named.
func (f *layout) hasChosenHeading(candidate table.Row) bool {
	return slices.ContainsFunc(f.chosenHeadings, func(h string) bool { return vocab.Find(candidate.Cells, h) >= 0 })
}
