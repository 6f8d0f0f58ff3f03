package graphio

import (
	"slices"
	"strings"
)

// maxTitleRows is how far down a file the table may start.
const maxTitleRows = 30

// findTable divides the sample into a title, a header (if its line is not 0) and data.
func (r *rules) findTable(all rows) (title rows, header row, data rows) {
	if at := namedHeader(all); at >= 0 && r.Header != "no" {
		return all[:at], all[at], all[at+1:]
	}
	start := firstDataRow(all)
	switch {
	case r.Header == "no" && start > 0 && looksLikeHeader(all[start-1], all[start:]):
		start--
	case r.Header == "no":
	case start > 0 && looksLikeHeader(all[start-1], all[start:]):
		return all[:start-1], all[start-1], all[start:]
	case start < len(all) && (r.Header == "yes" || r.headedByChoice(all[start]) ||
		headsDataFrame(all[start], all[start+1:]) || headsText(all[start], all[start+1:])):
		return all[:start], all[start], all[start+1:]
	}
	return all[:start], row{}, all[start:]
}

// namedHeader returns the index of a row that names both ends, or -1.
func namedHeader(all rows) int {
	for i, candidate := range all[:min(len(all), maxTitleRows)] {
		if !namesEnds(candidate.cells) {
			continue
		}
		below := all[i+1:]
		usual := len(slices.DeleteFunc(slices.Clone(candidate.cells), func(cell string) bool { return !usualEndWords[fold(cell)] })) >= 2
		recurs := below.mentions(candidate)
		if recurs && !usual || isProse(candidate, below) {
			continue
		}
		edgesAbove := all[:i].count(func(above row) bool { return len(above.cells) > 1 && below.mentions(above) })
		if edgesAbove > 1 && !candidate.afterBlank || edgesAbove > 0 && (recurs || !usual && !candidate.afterBlank) {
			return -1
		}
		return i
	}
	return -1
}

// usualEndWords are headings even where a node has the same name. Others, such as DE, may be ids.
var usualEndWords = vocabularyOf("source target from to src dst sender recipient receiver origin destination")

// isProse tells a title such as "Links from A to B" from a header.
func isProse(candidate row, below rows) bool {
	if len(below) == 0 {
		return false
	}
	widest := slices.MaxFunc(below, func(a, b row) int { return len(a.cells) - len(b.cells) })
	headerBelow := slices.ContainsFunc(below[:min(len(below), 3)], func(r row) bool {
		return !slices.Equal(r.cells, candidate.cells) && namesEnds(r.cells)
	})
	known := sourceWords.rank(candidate.cell(0)) >= qualified && targetWords.rank(candidate.cell(1)) >= qualified
	overhangs := len(candidate.cells) > len(widest.cells) && (below[0].afterBlank || !namesEnds(candidate.cells[:len(widest.cells)]) && !allOf(candidate.cells, isKnownHeading))
	return !known && (headerBelow || len(widest.cells) < 2 || overhangs)
}

// firstDataRow returns the index of the first row that is like those further down.
func firstDataRow(all rows) int {
	if len(all) < 2 {
		return 0
	}
	body := all[min(len(all)/2, maxTitleRows):]
	width, profiles := body.usualWidth(), body.profiles()
	if width < 2 {
		return 0
	}
	top := all[:min(len(all)-1, maxTitleRows)]
	for i, r := range top {
		if all[i+1:].mentions(r) {
			break
		}
		next := all[i+1]
		isLowest := hasValue(next) || unitCell.MatchString(next.cell(0)) && unitCell.MatchString(next.cell(1)) || fits(next, profiles)
		if isLowest && looksLikeHeader(r, all[i+1:]) {
			return i + 1
		}
		if len(r.cells) == width && fits(r, profiles) && !strings.HasSuffix(r.cells[0], ":") {
			break
		}
	}
	for i, r := range top {
		setApart := i == 0 && all[1].afterBlank && kindOf(r.cells[0]) == kindText && standsApart(all) &&
			all.count(func(r row) bool { return r.afterBlank }) == 1
		isTitle := setApart || len(r.cells) < 2 || strings.HasSuffix(r.cells[0], ":") ||
			len(r.cells) != width && (all[i+1].afterBlank || !fits(r, profiles[:2]))
		if !isTitle || all[i+1:].mentions(r) {
			return i
		}
	}
	return len(top)
}

// fits reports whether a row has numbers and dates where the columns do.
func fits(r row, profiles []profile) bool {
	for column, p := range profiles {
		if k := kindOf(r.cell(column)); p.kind > kindText && k == kindText {
			return false
		}
	}
	return len(r.cells) >= 2
}

func hasValue(r row) bool {
	return slices.ContainsFunc(r.cells, func(cell string) bool { return kindOf(cell) > kindText })
}

// looksLikeHeader reports whether a row is all words, above a column of numbers or dates.
func looksLikeHeader(candidate row, below rows) bool {
	if len(below) == 0 || len(candidate.cells) < 2 || hasValue(candidate) || below.mentions(candidate) {
		return false
	}
	if len(candidate.cells) < below.usualWidth()-1 && !pairedHeadings(candidate.cells[0], candidate.cells[1]) {
		return false // after user_id,item_id, one heading may stand for many features
	}
	profiles := below.profiles()
	if len(candidate.cells) > len(profiles)+1 && len(profiles) < maxProfiled || len(candidate.cells) != below.usualWidth() && below[0].afterBlank {
		return false
	}
	for column, p := range profiles {
		if cell := candidate.cell(column); p.valued && cell != "" && !isMissing(cell) {
			return true
		}
	}
	return false
}

// headsDataFrame knows what pandas and R write: no heading above the rows'
// names, and 0,1 for columns that have none.
func headsDataFrame(candidate row, below rows) bool {
	if len(below) == 0 {
		return false
	}
	if candidate.cell(0) == "0" && candidate.cell(1) == "1" {
		return len(below) > 1 && allOf(below, func(r row) bool { return kindOf(r.cell(0)) == kindText && kindOf(r.cell(1)) == kindText })
	}
	if candidate.cell(0) != "" || len(candidate.cells) < 3 || below[0].cell(0) == "" {
		return false
	}
	return candidate.cells[1] == "0" && candidate.cells[2] == "1" || candidate.cells[1] == below[0].cell(0) && len(candidate.cells) == len(below)+1 ||
		kindOf(candidate.cells[1]) == kindText && kindOf(candidate.cells[2]) == kindText && hasRowNames(below)
}

// isKnownHeading reports whether a cell is a word that often heads a column.
func isKnownHeading(cell string) bool {
	return slices.ContainsFunc([]vocabulary{sourceWords, targetWords, timeWords, stepWords, otherWords},
		func(v vocabulary) bool { return v.rank(cell) >= qualified })
}

// headsText knows a header that has only text below it by its words: known
// ones, or a pair such as person1,person2 that the rows below are not like.
func headsText(candidate row, below rows) bool {
	first, second := candidate.cell(0), candidate.cell(1)
	if len(below) == 0 || below.mentions(candidate) || kindOf(first) != kindText {
		return false
	}
	if len(first) > 1 && len(second) > 1 && isKnownHeading(first) && isKnownHeading(second) {
		return true
	}
	stem := headerWords(first)
	if !pairedHeadings(first, second) || slices.ContainsFunc(stem, func(w string) bool { return len(w) > 1 && isDigit(w[0]) }) {
		return false
	}
	if len(stem) == 1 { // u,v heads names, but stands among letters as an edge
		return stem[0] != "a" && stem[0] != "x" && below.count(func(r row) bool { return len(r.cell(0)) <= 1 || len(r.cell(1)) <= 1 }) == 0
	}
	return slices.ContainsFunc(stem, func(w string) bool { return nodeWords[w] }) && below.count(func(r row) bool {
		return slices.Contains(headerWords(r.cell(0)+" "+r.cell(1)), stem[0])
	}) == 0
}

// nodeWords are what people call the two ends when they number them.
var nodeWords = vocabularyOf(`node vertex id user person name actor author member protein gene interactor country city company
	account player entity item word character agent individual partner as asn host station airport team v col column knoten nodo noeud`)
