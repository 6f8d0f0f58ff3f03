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
		return nil
	}
	open = slices.DeleteFunc(open, func(c int) bool {
		heading := f.heading(c)
		return f.profile(c).kind == kindEmpty || heading == "" && c == 0 && len(f.headings) > 2 ||
			timeWords.rank(heading) >= qualified || periodWords.rank(heading) == exact
	})
	if pairs := pairsAmong(f.headings, open); len(pairs) > 0 {
		f.source, f.target = pairs[0][0], pairs[0][1]
		return nil
	}
	nodes := slices.DeleteFunc(slices.Clone(open), func(c int) bool { return otherWords.rank(f.heading(c)) == exact })
	if len(nodes) == 1 && len(open) == 2 && slices.Equal(headerWords(f.heading(open[0])), []string{"id"}) {
		nodes = open // as in id,friend
	}
	return f.endsByValues(nodes)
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
	if whole := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return f.profiles[c].fractions }); len(whole) >= 2 {
		columns = whole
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
	err := f.takeTime(candidates)
	f.takeClock()
	return err
}

const (
	// sharedEnds is the overlap from which two columns look like the ends of edges.
	sharedEnds = 0.2
	// enoughRows is how many rows it takes before a column's order is more than chance.
	enoughRows = 20
)

// rolesByContent assigns roles in a file without a header. The ends come
// first, unless the time does.
func (f *file) rolesByContent() error {
	if f.konect {
		if len(f.profiles) >= 4 {
			f.time = 3
		}
		return nil
	}
	f.source, f.target = none, none
	filled := f.freeColumns(func(int) bool { return true })
	if len(filled) < 3 || filled[0] == 1 && f.separator != '|' { // an empty first column may be the sources
		f.source, f.target = 0, 1
		if len(filled) == 2 && (f.separator == '|' || f.separator == '\t' && f.profiles[filled[0]].kind == f.profiles[filled[1]].kind) {
			f.source, f.target = filled[0], filled[1]
		}
		return nil
	}
	if first, err := f.timeComesFirst(filled); first || err != nil {
		return err
	}
	f.source, f.target = filled[0], filled[1]
	if err := f.checkMiddleColumn(filled); err != nil {
		return err
	}
	candidates := f.freeColumns(func(c int) bool { return f.profiles[c].timeLike() })
	if len(candidates) == 0 && f.rules.Window != "" {
		candidates = f.freeColumns(func(c int) bool { return f.profiles[c].kind == kindNumber })
		rising := f.freeColumns(func(c int) bool { return f.profiles[c].rising })
		constant := f.freeColumns(func(c int) bool { return f.profiles[c].kind == kindNumber && len(f.profiles[c].values) == 1 })
		if len(rising) == 1 && len(rising)+len(constant) == len(candidates) {
			candidates = rising // beside weights that are all the same
		}
	}
	err := f.takeTime(candidates)
	f.takeClock()
	return err
}

// timeComesFirst recognises "time source target", and assigns those roles.
func (f *file) timeComesFirst(filled []int) (bool, error) {
	first, second, third := f.profiles[filled[0]], f.profiles[filled[1]], f.profiles[filled[2]]
	laterTime := slices.ContainsFunc(filled[1:], func(c int) bool { return f.profiles[c].timeLike() })
	shared := second.overlap(third)
	apart := shared >= sharedEnds && 4*max(first.overlap(second), first.overlap(third)) < shared
	sure := first.kind == kindDate && second.kind != kindDate ||
		first.epoch && !laterTime && (first.rising || apart || f.rules.Window != "") ||
		first.kind == kindNumber && second.kind == kindText && third.kind == kindText && (apart || f.rules.Window != "" && !laterTime)
	likely := first.rising && apart && !laterTime
	if !sure && !likely {
		return false, nil
	}
	f.time, f.source, f.target = filled[0], filled[1], filled[2]
	if second.kind == kindClock && len(filled) > 3 {
		f.clock, f.source, f.target = filled[1], filled[2], filled[3]
	}
	if sure && !first.timeLike() && (laterTime || f.rules.Window == "") {
		f.time = none // row numbers, perhaps
		return true, f.takeTime(f.freeColumns(func(c int) bool { return f.profiles[c].timeLike() }))
	}
	if sure || f.rules.Window != "" && len(f.data) >= enoughRows && !third.rising {
		return true, nil
	}
	usual := roles{source: filled[0], target: filled[1], time: none, clock: none, step: none}
	if f.rules.Window != "" {
		usual.time = filled[2]
	}
	return true, unclear("ambiguous_columns", "the first column may hold times or sources; choose with %s or %s",
		f.rules.with("columns", f.spell()), f.rules.with("columns", usual.spell()))
}

// checkMiddleColumn refuses "source relation target", as in SIF files, triples and "a -> b".
func (f *file) checkMiddleColumn(filled []int) error {
	first, second, third := f.profiles[filled[0]], f.profiles[filled[1]], f.profiles[filled[2]]
	if len(second.values) == 1 && slices.Contains([]string{"->", "--", "-", "<->", "=>", "→"}, f.data[0].cell(filled[1])) {
		f.target = filled[2]
		return nil
	}
	if slices.ContainsFunc(f.data, func(r row) bool { return r.cell(filled[2]) == "" }) {
		return nil
	}
	if second.kind != kindDate && (first.overlap(second) > 0 || first.overlap(third) < sharedEnds || first.kind == kindNumber && second.kind == kindNumber) {
		return nil
	}
	other := f.roles
	other.target = filled[2]
	if second.kind == kindDate {
		other.time = filled[1]
	}
	return unclear("ambiguous_columns", "the target may be in either of %s; choose with %s or %s",
		f.describeColumns(filled[1:3]), f.rules.with("columns", f.spell()), f.rules.with("columns", other.spell()))
}
