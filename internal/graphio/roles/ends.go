package roles

import (
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// neverRepeats reports whether a column holds the rows' own ids, such as commits or connections, and so no nodes.
func (f *assigner) neverRepeats(column int) bool {
	p := f.Profile(column)
	named := vocab.Record.Rank(f.Heading(column)) >= vocab.Qualified
	if !p.Unique || len(p.Values) < 2 || !named && len(p.Values) < table.EnoughRows {
		return false
	}
	return named || !slices.ContainsFunc(f.Profiles, func(other table.Profile) bool { return !other.Unique && other.Overlap(p) > 0 })
}

// likeliestEnds returns the two of some columns that share the most values, or else the first two that look like ids.
func (f *assigner) likeliestEnds(columns []int) (source, target int) {
	for _, unlikely := range []func(c int) bool{
		f.neverRepeats,
		func(c int) bool { return f.Profile(c).Fractions || f.isAmount(c) },
		func(c int) bool { return len(f.Profile(c).Values) == 1 && len(f.Sample) > 2 },
	} {
		if rest := slices.DeleteFunc(slices.Clone(columns), unlikely); len(rest) >= 2 {
			columns = rest
		}
	}
	source, target = columns[0], columns[1]
	if texts := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return f.Profile(c).Kind != table.Text }); len(texts) == 2 {
		source, target = texts[0], texts[1]
	}
	most := 0.0
	for i, a := range columns {
		for _, b := range columns[i+1:] {
			if shared := f.Profile(a).Overlap(f.Profile(b)) * float64(len(f.Profile(a).Values)); shared > most {
				most, source, target = shared, a, b
			}
		}
	}
	return source, target
}

// checkEnds refuses ends that were taken by their place or their values, if one never repeats and another column would do.
func (f *assigner) checkEnds() error {
	ends := []int{f.Source, f.Target}
	at := slices.IndexFunc(ends, f.neverRepeats)
	if at < 0 || f.KONECT || f.ASLinks || vocab.NamesEnds([]string{f.Heading(f.Source), f.Heading(f.Target)}) || vocab.HasPair([]string{f.Heading(f.Source), f.Heading(f.Target)}) {
		return nil
	}
	lone, other := ends[at], ends[1-at]
	rivals := f.freeColumns(func(c int) bool {
		p := f.Profiles[c]
		shares := p.Overlap(f.Profile(other)) >= table.SharedEnds && (p.Kind == table.Text || len(p.Values) >= table.EnoughRows/2)
		named := f.Headings != nil && !f.isAmount(c) && vocab.Other.Rank(f.Heading(c)) != vocab.Exact && (p.Kind == table.Text || slices.Contains(vocab.Words(f.Heading(c)), "id"))
		return !p.TimeLike() && !p.Fractions && !f.neverRepeats(c) && len(p.Values) > 1 && (shares || named)
	})
	if len(rivals) == 0 {
		if len(f.Sample) < table.SampleRows && len(f.Sample) >= table.EnoughRows && f.Time != None && !f.Profile(other).Unique {
			f.Note("no value comes twice in column %s, so each row brings a node of its own; if it numbers the rows, name the ends with %s", f.Label(lone), f.options.Name("columns"))
		}
		return nil
	}
	better := f.Roles
	better.Source, better.Target = f.likeliestEnds(slices.Sorted(slices.Values(append(rivals, other))))
	return fault.New(fault.Invalid, "ambiguous_columns", "no value comes twice in %s, so it seems to hold the rows' ids and no nodes; choose the ends with %s, or keep it with %s",
		f.describeColumns([]int{lone}), f.hint(better), f.hint(f.Roles))
}

func (f *assigner) unclearEnds(columns []int) error {
	if f.options.Window != "" && f.Time == None {
		_ = f.timeByHeading() // any candidate serves as an example
	}
	return fault.New(fault.Invalid, "ambiguous_columns", "the source and target may be any two of %s; choose them, as with %s", f.describeColumns(columns), f.hint(f.Roles))
}

func (f *assigner) missingEnd() error {
	remedy := "check the header, and the separator, which " + f.options.Name("separator") + " sets"
	if f.options.Window != "" && f.Time == None {
		_ = f.timeByHeading() // so that the time is not offered as an end
	}
	if rest := f.freeColumns(func(c int) bool { return !f.Profiles[c].TimeLike() }); len(rest) >= 2 {
		f.Source, f.Target = f.likeliestEnds(rest)
		remedy = "if they are, name them, as with " + f.hint(f.Roles)
	}
	return fault.New(fault.Invalid, "missing_column", "an edge needs a source and a target, but they are not both among %s; %s", f.describeColumns(vocab.Columns(f.ColumnCount())), remedy)
}

// takeCopies makes targets of a mail's Cc and Bcc.
func (f *assigner) takeCopies() {
	if vocab.Target.Rank(f.Heading(f.Target)) < vocab.Qualified {
		return
	}
	isMail := func(cell string) bool { return strings.Contains(cell, "@") }
	for c := range min(len(f.Headings), table.MaxProfiled) {
		if f.Of(c) != Ignored || vocab.Copy.Rank(f.Heading(c)) < vocab.Qualified {
			continue
		}
		// cc may also head codes of countries, which are short and no nodes.
		p := f.Profile(c)
		codes := p.Kind == table.Number || p.Kind == table.Text && f.everyValue(c, func(cell string) bool { return len(cell) <= 3 && !isMail(cell) })
		if !codes || p.Overlap(f.Profile(f.Source))+p.Overlap(f.Profile(f.Target)) > 0 {
			f.MoreTargets = append(f.MoreTargets, c)
		}
	}
	if len(f.MoreTargets) > 0 {
		alone := f.Roles
		alone.MoreTargets = nil
		remedy := f.hint(alone)
		if slices.ContainsFunc(f.Sample, func(r table.Row) bool { return r.Cell(f.Target) == "" }) {
			remedy += f.options.And("skip_incomplete", "true")
		}
		f.Note("the recipients in %s are targets too; to leave them out, give %s", f.describeColumns(f.MoreTargets), remedy)
	}
}

// twoKinds returns the pairs of some columns whose headings name two kinds of thing, as user and movie do.
func (f *assigner) twoKinds(columns []int) (pairs [][2]int) {
	for i, a := range columns {
		for _, b := range columns[i+1:] {
			if vocab.TwoKinds(f.Heading(a), f.Heading(b)) {
				pairs = append(pairs, [2]int{a, b})
			}
		}
	}
	return pairs
}
