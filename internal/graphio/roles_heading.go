package graphio

import "slices"

// rolesByHeading assigns roles in a file with a header.
func (f *file) rolesByHeading() error {
	f.source, f.target = none, none
	if steps, rank := stepWords.best(f.headings, upTo(len(f.headings))); rank == exact && f.rules.Window == "" {
		f.step = steps[0]
	}
	if err := f.endsByHeading(); err != nil {
		return err
	}
	return f.timeByHeading()
}

func (f *file) endsByHeading() error {
	open := slices.DeleteFunc(upTo(min(len(f.headings), maxProfiled)), func(c int) bool {
		k := f.profile(c).kind
		return c == f.step || k == kindDate || k == kindClock || timeWords.rank(f.heading(c)) != unnamed && f.profile(c).epoch
	})
	sources, _ := sourceWords.best(f.headings, open)
	targets, _ := targetWords.best(f.headings, open)
	if len(sources) > 0 && len(targets) > 0 && !slices.Equal(sources, targets) {
		if f.source, f.target = sources[0], targets[0]; len(sources) > 1 || len(targets) > 1 {
			return f.unclearEnds(slices.Compact(slices.Sorted(slices.Values(slices.Concat(sources, targets)))))
		}
		if rivals := slices.Concat(f.rivalsOf(f.source, f.target, sourceWords), f.rivalsOf(f.target, f.source, targetWords)); len(rivals) > 0 {
			return f.unclearEnds(slices.Sorted(slices.Values(append(rivals, f.source, f.target))))
		}
		return nil
	}
	open = slices.DeleteFunc(open, func(c int) bool {
		heading := f.heading(c)
		return f.profile(c).kind == kindEmpty || heading == "" && c == 0 && len(f.headings) > 2 ||
			timeWords.rank(heading) >= qualified || periodWords.rank(heading) == exact
	})
	if pairs := pairsAmong(f.headings, open); len(pairs) > 0 {
		return f.endsByPair(pairs)
	}
	nodes := slices.DeleteFunc(slices.Clone(open), func(c int) bool { return otherWords.rank(f.heading(c)) == exact })
	if len(nodes) == 1 && len(open) == 2 && slices.Equal(headerWords(f.heading(open[0])), []string{"id"}) {
		nodes = open // as in id,friend
	}
	if err := f.endsByValues(nodes); err != nil {
		return err
	}
	if named := slices.Concat(sources, targets); len(named) == 1 && f.of(named[0]) == RoleIgnored && f.profile(named[0]).kind == f.profile(f.source).kind {
		return f.unclearEnds(nodes) // the one heading that names an end disagrees with the values
	}
	return nil
}

// rivalsOf returns the other columns that name an end, and share far more values with
// the opposite one. In source,from_user,to_user, the source is where the row came from.
func (f *file) rivalsOf(end, opposite int, words vocabulary) []int {
	least := max(sharedEnds, 4*f.profile(end).overlap(f.profile(opposite)))
	return f.freeColumns(func(c int) bool {
		return words.rank(f.heading(c)) >= qualified && f.profiles[c].overlap(f.profile(opposite)) >= least
	})
}

// endsByPair takes the first pair of headings, unless it is over numbers and only
// a later one names nodes, as in score1,score2,team1,team2.
func (f *file) endsByPair(pairs [][2]int) error {
	f.source, f.target = pairs[0][0], pairs[0][1]
	own := headerWords(f.heading(f.source))
	namesNodes := func(words []string) bool {
		return slices.ContainsFunc(words, func(w string) bool { return nodeWords[w] })
	}
	if f.profile(f.source).kind != kindNumber || namesNodes(own) {
		return nil
	}
	for _, pair := range pairs[1:] {
		words := headerWords(f.heading(pair[0]))
		if namesNodes(words) && !allOf(own, func(w string) bool { return slices.Contains(words, w) }) { // u_name only describes u
			f.source, f.target = pair[0], pair[1]
			return f.unclearEnds(slices.Concat(pairs[0][:], pair[:]))
		}
	}
	return nil
}

// pairsAmong returns the pairs of columns whose headings go together.
func pairsAmong(headings []string, columns []int) (pairs [][2]int) {
	columns = columns[:min(len(columns), maxProfiled)]
	for i, a := range columns {
		for _, b := range columns[i+1:] {
			if pairedHeadings(headings[a], headings[b]) {
				pairs = append(pairs, [2]int{a, b})
			}
		}
	}
	return pairs
}

// endsByValues picks the ends among columns whose headings say nothing: the two
// that share clearly the most values, or the only two that hold text.
func (f *file) endsByValues(columns []int) error {
	if len(columns) < 2 {
		return unclear("missing_column", "an edge needs a source and a target, but they are not both among %s; name them with %s, or the separator with %s",
			f.describeColumns(upTo(f.columnCount())), f.rules.with("columns", "source,target"), f.rules.name("separator"))
	}
	for _, unlikely := range []func(c int) bool{
		func(c int) bool { return f.profiles[c].fractions },
		func(c int) bool { return f.profiles[c].counter && len(f.data) >= enoughRows },
	} {
		if rest := slices.DeleteFunc(slices.Clone(columns), unlikely); len(rest) >= 2 {
			columns = rest
		}
	}
	f.source, f.target = columns[0], columns[1]
	var best, second float64
	for i, a := range columns {
		for _, b := range columns[i+1:] {
			// Columns of a few codes share all their values too, so the number of values counts.
			shared := f.profiles[a].overlap(f.profiles[b]) * float64(len(f.profiles[a].values)+len(f.profiles[b].values))
			if second = max(second, min(best, shared)); shared > best {
				best, f.source, f.target = shared, a, b
			}
		}
	}
	texts := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return f.profiles[c].kind != kindText })
	leading := f.source == columns[0] && f.target == columns[1]
	switch {
	case len(columns) == 2, leading && best > 0 && best >= second:
	case slices.Equal(texts, columns[:2]):
		f.source, f.target = columns[0], columns[1]
	case best > 2*second && f.profiles[f.source].overlap(f.profiles[f.target]) >= sharedEnds:
	default:
		return f.unclearEnds(columns)
	}
	return nil
}

func (f *file) unclearEnds(columns []int) error {
	if f.rules.Window != "" {
		_ = f.timeByHeading() // any candidate serves as an example
	}
	return unclear("ambiguous_columns", "the source and target may be any two of %s; choose them, as with %s",
		f.describeColumns(columns), f.rules.with("columns", f.spell()))
}

func (f *file) timeByHeading() error {
	candidates, rank := timeWords.best(f.headings, f.freeColumns(func(c int) bool { return f.profiles[c].kind != kindClock }))
	timeLike := f.freeColumns(func(c int) bool { return f.profiles[c].timeLike() })
	if both := slices.DeleteFunc(slices.Clone(candidates), func(c int) bool { return !slices.Contains(timeLike, c) }); len(both) > 0 {
		candidates = both
	} else if dated := f.freeColumns(func(c int) bool { return f.profiles[c].kind == kindDate }); len(dated) > 0 {
		candidates = dated
	} else if rank < qualified && len(timeLike) > 0 {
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
func (f *file) checkWholeDate(candidates []int) error {
	months := f.freeColumns(func(c int) bool { return monthWords.rank(f.heading(c)) == exact })
	isYear := func(c int) bool { return yearWords.rank(f.heading(c)) == exact }
	isPart := func(c int) bool {
		return !f.profile(c).timeLike() && (isYear(c) || dayWords.rank(f.heading(c)) == exact)
	}
	if f.rules.Window == "" || len(months) == 0 || len(candidates) == 0 || !allOf(candidates, isPart) ||
		f.rules.window.calendar == "year" && slices.ContainsFunc(candidates, isYear) {
		return nil
	}
	return unclear("ambiguous_columns", "the date seems to be spread over %s; join them into one, as in 2026-03-17, or name the time with %s",
		f.describeColumns(slices.Sorted(slices.Values(slices.Concat(candidates, months)))), f.rules.name("columns"))
}
