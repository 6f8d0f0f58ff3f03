package roles

import (
	"cmp"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// isAmount reports whether a column's heading names a weight or an amount.
func (f *assigner) isAmount(column int) bool {
	heading := f.Heading(column)
	return f.Profile(column).Kind != table.Text && (vocab.Weight.Rank(heading) != vocab.Unnamed || vocab.Amount.Rank(heading) != vocab.Unnamed)
}

// weightCandidates returns the columns that may hold weights, the likeliest first.
func (f *assigner) weightCandidates() []int {
	numeric := f.freeColumns(func(c int) bool { return !f.choices.skips(c) && f.holdsAmounts(c) })
	if f.KONECT {
		return slices.DeleteFunc(numeric, func(c int) bool { return c != 2 || f.Dynamic })
	}
	rank := func(c int) int {
		heading, p := f.Heading(c), f.Profiles[c]
		switch {
		case vocab.Weight.Rank(heading) != vocab.Unnamed:
			return 0
		case vocab.Label.Rank(heading) == vocab.Exact && p.Largest <= 1 && p.Least >= 0:
			if f.options.SkipZero || !f.options.Kind.Weighted || len(p.Values) > 1 {
				return 1
			}
		case vocab.Amount.Rank(heading) != vocab.Unnamed && !slices.Contains(vocab.Words(heading), "id"):
			return 2
		case p.TimeLike() || p.Years() || f.everyValue(c, func(cell string) bool { return !strings.ContainsAny(cell, "0123456789") }) || f.ASLinks:
		case f.Headings == nil && (!p.Rising || len(f.Sample) < table.EnoughRows):
			return 3
		case heading != "" && vocab.NotAmount.Rank(heading) == vocab.Unnamed && !slices.Contains(vocab.Words(heading), "id") && !vocab.NamesTime(heading) && !f.isDatePart(c):
			return unknownHeading
		}
		return None
	}
	ranked := slices.DeleteFunc(numeric, func(c int) bool { return rank(c) == None })
	slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })
	if len(ranked) > 1 && rank(ranked[0]) == unknownHeading { // nothing tells among several
		return nil
	}
	return ranked
}

// unknownHeading is the last rank of a candidate for the weight: numbers under a heading that says nothing.
const unknownHeading = 4

// holdsAmounts reports whether nine in ten of a column's values are amounts or missing.
func (f *assigner) holdsAmounts(column int) bool {
	p := f.Profiles[column]
	if p.Kind != table.Text {
		return p.Kind == table.Number
	}
	others := 0
	for cell := range f.values(column) {
		_, withPoint := celltext.Amount([]byte(cell), celltext.DecimalPoint)
		_, withComma := celltext.Amount([]byte(cell), celltext.DecimalComma)
		if !withPoint && !withComma && !celltext.IsNothing([]byte(cell)) {
			others++
		}
		if 10*others > len(p.Values) {
			return false
		}
	}
	return true
}

// takeWeight finds the column of weights. It has that role only if the options read weights.
func (f *assigner) takeWeight() error {
	if f.Weight != None {
		return nil
	}
	candidates := f.weightCandidates()
	numbers := f.freeColumns(func(c int) bool {
		return f.Profiles[c].Kind == table.Number && !f.Profiles[c].TimeLike() && !f.Profiles[c].Counter && f.Profiles[c].Least >= 0 && f.Profiles[c].Largest > 0 && !f.choices.skips(c)
	})
	with := func(column int) string {
		weighted := f.Roles
		weighted.Weight = column
		return f.hint(weighted)
	}
	switch {
	case len(candidates) > 0 && !f.options.ReadsWeights():
		f.Amount = candidates[0]
	case len(candidates) > 1:
		f.Note("the weights are those of column %s; for those of column %s, give %s", f.Label(candidates[0]), f.Label(candidates[1]), with(candidates[1]))
		f.Weight = candidates[0]
	case len(candidates) > 0:
		f.Weight = candidates[0]
	case f.options.SkipZero && len(numbers) > 0:
		return fault.New(fault.Invalid, "missing_column", "%s needs to know which column holds the weights; name it, as with %s", f.options.Name("skip_zero"), with(numbers[0]))
	case f.options.SkipZero:
		f.Note("there is no column of weights, so %s skipped nothing", f.options.Name("skip_zero"))
	case f.options.Kind.Weighted && len(numbers) > 0:
		f.Note("each row has the weight 1, so a link's weight is the count of its rows; to add up column %s instead, give %s", f.Label(numbers[0]), with(numbers[0]))
	}
	return nil
}
