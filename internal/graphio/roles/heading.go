package roles

import (
	"slices"

	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// rolesByHeading assigns roles in a file with a header.
func (f *assigner) rolesByHeading() error {
	f.Source, f.Target = None, None
	if steps, rank := vocab.Step.Best(f.Headings, vocab.Columns(len(f.Headings))); rank == vocab.Exact && f.options.Window == "" {
		f.Step = steps[0]
	}
	if f.Step == None && !f.options.Legacy {
		f.takeInterval(f.options.Window == "")
	}
	if err := f.endsByHeading(); err != nil || f.End != None {
		return err
	}
	return f.timeByHeading()
}

func (f *assigner) endsByHeading() error {
	if slices.Equal(f.Headings, []string{"source", "target"}) || slices.Equal(f.Headings, []string{"source", "target", "weight"}) {
		f.Source, f.Target = 0, 1 // as we write edges, whose ids may look like anything
		return nil
	}
	open := slices.DeleteFunc(vocab.Columns(min(len(f.Headings), table.MaxProfiled)), func(c int) bool {
		k := f.Profile(c).Kind
		return f.Of(c) != Ignored || k == table.Date || k == table.Clock || vocab.Time.Rank(f.Heading(c)) != vocab.Unnamed && f.Profile(c).Epoch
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
			vocab.Time.Rank(heading) >= vocab.Qualified || vocab.Period.Rank(heading) == vocab.Exact ||
			f.isDatePart(c) || f.holdsTimeSets(c)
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
		return f.missingEnd()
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
	case len(f.twoKinds(columns)) == 1 && !slices.ContainsFunc(columns, f.neverRepeats):
		pair := f.twoKinds(columns)[0]
		f.Source, f.Target = pair[0], pair[1]
	default:
		f.Source, f.Target = f.likeliestEnds(columns)
		return f.unclearEnds(columns)
	}
	return nil
}
