package roles

import (
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// rolesByHeading assigns roles in a file with a header.
func (f *assigner) rolesByHeading() error {
	f.Source, f.Target = None, None
	if steps, rank := vocab.Step.Best(f.Headings, vocab.Columns(len(f.Headings))); rank == vocab.Exact && f.options.Window == "" {
		f.Step = steps[0]
	}
	if err := f.endsByHeading(); err != nil {
		return err
	}
	return f.timeByHeading()
}

func (f *assigner) endsByHeading() error {
	open := slices.DeleteFunc(vocab.Columns(min(len(f.Headings), table.MaxProfiled)), func(c int) bool {
		k := f.Profile(c).Kind
		return c == f.Step || k == table.Date || k == table.Clock || vocab.Time.Rank(f.Heading(c)) != vocab.Unnamed && f.Profile(c).Epoch
	})
	sources, _ := vocab.Source.Best(f.Headings, open)
	targets, _ := vocab.Target.Best(f.Headings, open)
	if len(sources) > 0 && len(targets) > 0 && !slices.Equal(sources, targets) {
		f.Source, f.Target = sources[0], targets[0]
		if len(sources) > 1 || len(targets) > 1 {
			return f.unclearEnds(slices.Compact(slices.Sorted(slices.Values(slices.Concat(sources, targets)))))
		}
		if rivals := slices.Concat(f.rivalsOf(f.Source, f.Target, vocab.Source), f.rivalsOf(f.Target, f.Source, vocab.Target)); len(rivals) > 0 {
			return f.unclearEnds(slices.Sorted(slices.Values(append(rivals, f.Source, f.Target))))
		}
		return nil
	}
	open = slices.DeleteFunc(open, func(c int) bool {
		heading := f.Heading(c)
		return f.Profile(c).Kind == table.Empty || heading == "" && c == 0 && len(f.Headings) > 2 ||
			vocab.Time.Rank(heading) >= vocab.Qualified || vocab.Period.Rank(heading) == vocab.Exact
	})
	if pairs := vocab.PairsAmong(f.Headings, open); len(pairs) > 0 {
		return f.endsByPair(pairs)
	}
	nodes := slices.DeleteFunc(slices.Clone(open), func(c int) bool { return vocab.Other.Rank(f.Heading(c)) == vocab.Exact })
	if len(nodes) == 1 && len(open) == 2 && slices.Equal(vocab.Words(f.Heading(open[0])), []string{"id"}) {
		nodes = open // as in id,friend
	}
	if err := f.endsByValues(nodes); err != nil {
		return err
	}
	if named := slices.Concat(sources, targets); len(named) == 1 && f.Of(named[0]) == Ignored && f.Profile(named[0]).Kind == f.Profile(f.Source).Kind {
		return f.unclearEnds(nodes) // the one heading that names an end disagrees with the values
	}
	return nil
}

// rivalsOf returns the other columns that name an end, and share far more values with
// the opposite one. In source,from_user,to_user, the source is where the row came from.
func (f *assigner) rivalsOf(end, opposite int, words vocab.Set) []int {
	least := max(table.SharedEnds, 4*f.Profile(end).Overlap(f.Profile(opposite)))
	return f.freeColumns(func(c int) bool {
		return words.Rank(f.Heading(c)) >= vocab.Qualified && f.Profiles[c].Overlap(f.Profile(opposite)) >= least
	})
}

// endsByPair takes the first pair of headings, unless it is over numbers and only
// a later one names nodes, as in score1,score2,team1,team2.
func (f *assigner) endsByPair(pairs [][2]int) error {
	f.Source, f.Target = pairs[0][0], pairs[0][1]
	own := vocab.Words(f.Heading(f.Source))
	namesNodes := func(words []string) bool {
		return slices.ContainsFunc(words, func(w string) bool { return vocab.Node[w] })
	}
	if f.Profile(f.Source).Kind != table.Number || namesNodes(own) {
		return nil
	}
	for _, pair := range pairs[1:] {
		words := vocab.Words(f.Heading(pair[0]))
		if namesNodes(words) && slices.ContainsFunc(own, func(w string) bool { return !slices.Contains(words, w) }) { // u_name only describes u
			f.Source, f.Target = pair[0], pair[1]
			return f.unclearEnds(slices.Concat(pairs[0][:], pair[:]))
		}
	}
	return nil
}

// endsByValues picks the ends among columns whose headings say nothing: the two
// that share clearly the most values, or the only two that hold text.
func (f *assigner) endsByValues(columns []int) error {
	if len(columns) < 2 {
		return fault.New(fault.Invalid, "missing_column", "an edge needs a source and a target, but they are not both among %s; name them with %s, or the separator with %s",
			f.describeColumns(vocab.Columns(f.ColumnCount())), f.options.With("columns", "source,target"), f.options.Name("separator"))
	}
	for _, unlikely := range []func(c int) bool{
		func(c int) bool { return f.Profiles[c].Fractions },
		func(c int) bool { return f.Profiles[c].Counter && len(f.Sample) >= table.EnoughRows },
	} {
		if rest := slices.DeleteFunc(slices.Clone(columns), unlikely); len(rest) >= 2 {
			columns = rest
		}
	}
	f.Source, f.Target = columns[0], columns[1]
	var best, second float64
	for i, a := range columns {
		for _, b := range columns[i+1:] {
			// Columns of a few codes share all their values too, so the number of values counts.
			shared := f.Profiles[a].Overlap(f.Profiles[b]) * float64(len(f.Profiles[a].Values)+len(f.Profiles[b].Values))
			second = max(second, min(best, shared))
			if shared > best {
				best, f.Source, f.Target = shared, a, b
			}
		}
	}
	texts := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return f.Profiles[c].Kind != table.Text })
	leading := f.Source == columns[0] && f.Target == columns[1]
	switch {
	case len(columns) == 2, leading && best > 0 && best >= second:
	case slices.Equal(texts, columns[:2]):
		f.Source, f.Target = columns[0], columns[1]
	case best > 2*second && f.Profiles[f.Source].Overlap(f.Profiles[f.Target]) >= table.SharedEnds:
	default:
		return f.unclearEnds(columns)
	}
	return nil
}

func (f *assigner) unclearEnds(columns []int) error {
	if f.options.Window != "" {
		_ = f.timeByHeading() // any candidate serves as an example
	}
	return fault.New(fault.Invalid, "ambiguous_columns", "the source and target may be any two of %s; choose them, as with %s",
		f.describeColumns(columns), f.options.With("columns", f.Spell()))
}

func (f *assigner) timeByHeading() error {
	candidates, rank := vocab.Time.Best(f.Headings, f.freeColumns(func(c int) bool { return f.Profiles[c].Kind != table.Clock }))
	timeLike := f.freeColumns(func(c int) bool { return f.Profiles[c].TimeLike() })
	if both := slices.DeleteFunc(slices.Clone(candidates), func(c int) bool { return !slices.Contains(timeLike, c) }); len(both) > 0 {
		candidates = both
	} else if dated := f.freeColumns(func(c int) bool { return f.Profiles[c].Kind == table.Date }); len(dated) > 0 {
		candidates = dated
	} else if rank < vocab.Qualified && len(timeLike) > 0 {
		candidates = timeLike
	}
	if err := f.checkWholeDate(candidates); err != nil {
		return err
	}
	err := f.takeTime(candidates)
	f.takeClock()
	return err
}

// checkWholeDate refuses to cut windows by a year or a day alone, where the month has a column too.
func (f *assigner) checkWholeDate(candidates []int) error {
	months := f.freeColumns(func(c int) bool { return vocab.Month.Rank(f.Heading(c)) == vocab.Exact })
	isYear := func(c int) bool { return vocab.Year.Rank(f.Heading(c)) == vocab.Exact }
	isWhole := func(c int) bool {
		return f.Profile(c).TimeLike() || !isYear(c) && vocab.Day.Rank(f.Heading(c)) != vocab.Exact
	}
	if f.options.Window == "" || len(months) == 0 || len(candidates) == 0 || slices.ContainsFunc(candidates, isWhole) ||
		strings.EqualFold(strings.TrimSpace(f.options.Window), "year") && slices.ContainsFunc(candidates, isYear) {
		return nil
	}
	return fault.New(fault.Invalid, "ambiguous_columns", "the date seems to be spread over %s; join them into one, as in 2026-03-17, or name the time with %s",
		f.describeColumns(slices.Sorted(slices.Values(slices.Concat(candidates, months)))), f.options.Name("columns"))
}
