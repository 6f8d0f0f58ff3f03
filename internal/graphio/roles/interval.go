package roles

import (
	"slices"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/dates"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

const (
	// mostlyOrdered is the share of rows that must start before they end. The rest may be mistakes.
	mostlyOrdered = 0.9
	// mostSteps is the widest range of numbers that is taken for steps, and not for seconds.
	mostSteps = 1000
)

// takeInterval looks for two columns that say when each link starts and ends.
// If orSteps is set, small numbers in them are steps.
func (f *assigner) takeInterval(orSteps bool) {
	free := slices.DeleteFunc(vocab.Columns(min(len(f.Headings), table.MaxProfiled)), func(c int) bool { return f.Of(c) != Ignored || f.choices.skips(c) })
	start, end := f.findInterval(free)
	if start == None {
		return
	}
	stamps := f.freeColumns(func(c int) bool {
		return c != start && c != end && f.Profiles[c].TimeLike() && vocab.Time.Rank(f.Heading(c)) == vocab.Exact
	})
	if len(stamps) > 0 { // the rows are events, which only mention a period
		f.Note("%s seem to bound an interval, but the rows were read as events; if links last that long, call the two time and end in %s",
			f.describeColumns([]int{start, end}), f.options.Name("columns"))
		return
	}
	f.End = end
	if orSteps && f.boundKind(start) == table.Number && max(f.largestFinite(start), f.largestFinite(end)) < mostSteps {
		f.Step = start
	} else {
		f.Time = start
	}
}

// findInterval returns a start and an end by their headings: first a pair such as start and end, then one such as date and end_date.
func (f *assigner) findInterval(free []int) (start, end int) {
	paired := func(start, end int) bool {
		first, second := f.Heading(start), f.Heading(end)
		return vocab.Opens(first) && vocab.Closes(second) || vocab.FirstAndLast(first, second)
	}
	timeAndEnd := func(start, end int) bool {
		first, second, p := f.Heading(start), f.Heading(end), f.Profile(start)
		return vocab.Time.Rank(first) != vocab.Unnamed && !vocab.Closes(first) && vocab.Closes(second) && (p.TimeLike() || p.Years() || vocab.NamesTime(second))
	}
	ends := slices.DeleteFunc(slices.Clone(free), func(c int) bool {
		return !vocab.Closes(f.Heading(c)) && !slices.Contains(vocab.Words(f.Heading(c)), "last")
	})
	for _, named := range []func(start, end int) bool{paired, timeAndEnd} {
		for _, start := range free {
			for _, end := range ends {
				if start != end && f.Profile(start).Kind != table.Empty && named(start, end) && f.boundsInterval(start, end) {
					return start, end
				}
			}
		}
	}
	return None, None
}

// boundKind returns the kind of two in three of a column's cells that are not open, or else Text. The rest are refused later, by line.
func (f *assigner) boundKind(column int) table.Kind {
	if kind := f.Profile(column).Kind; kind == table.Number {
		return kind
	}
	kinds, closed := map[table.Kind]int{}, 0
	for _, r := range f.Sample {
		if cell := r.Cell(column); !dates.IsOpen([]byte(cell)) {
			kinds[table.KindOf(cell)]++
			closed++
		}
		if kinds[table.Text] > table.EnoughRows && kinds[table.Text] == closed {
			return table.Text
		}
	}
	for kind, count := range kinds {
		if 3*count >= 2*closed {
			return kind
		}
	}
	if closed == 0 {
		return table.Empty
	}
	return table.Text
}

// boundsInterval reports whether the values bear out headings that name a start and an end.
// Numbers under such headings are as likely to be the link's two ends, so they need more evidence than dates.
func (f *assigner) boundsInterval(start, end int) bool {
	kind, endKind := f.boundKind(start), f.boundKind(end)
	first, second := f.Heading(start), f.Heading(end)
	timed := vocab.NamesTime(first) && (vocab.NamesTime(second) || f.Profile(start).Epoch && vocab.IsBareBound(second)) ||
		vocab.FirstAndLast(first, second) && (f.Profile(start).Epoch || f.Profile(start).Years())
	switch {
	case endKind == table.Empty && !vocab.NamesTime(second) && !vocab.IsBareBound(second), endKind != kind && endKind != table.Empty:
		return false
	case endKind != table.Date && vocab.Target.Rank(second) >= vocab.Qualified && vocab.Source.Rank(first) < vocab.Qualified:
		return false // in from,to,time the targets may be large numbers, or missing
	case kind == table.Date:
		return true
	case endKind == table.Number && !vocab.NamesTime(second) && f.largestFinite(end) < f.Profile(start).Least:
		return false // a flag, such as cancelled
	case kind != table.Number && kind != table.Clock || f.shareOrdered(start, end) < mostlyOrdered:
		return false
	case timed || kind == table.Clock:
		return true
	case !vocab.IsBareBound(first) || !vocab.IsBareBound(second):
		return false
	}
	if f.Source != None {
		return true
	}
	others := f.freeColumns(func(c int) bool {
		heading := f.Heading(c)
		return c != start && c != end && !f.Profiles[c].TimeLike() && !f.Profiles[c].Fractions && !f.isAmount(c) &&
			vocab.Other.Rank(heading) != vocab.Exact && vocab.Time.Rank(heading) == vocab.Unnamed && !sharesWord(heading, first) && !sharesWord(heading, second)
	})
	headings := make([]string, len(others))
	for i, c := range others {
		headings[i] = f.Heading(c)
	}
	dated := (f.Profile(start).Years() || f.Profile(start).Epoch) && f.shareOrdered(start, end) == 1 &&
		len(f.freeColumns(func(c int) bool { return c != start && c != end && f.Profiles[c].TimeLike() })) == 0
	named := vocab.NamesEnds(headings) || vocab.HasPair(headings) && !vocab.NamesEnds([]string{first, second})
	return named || dated && len(others) >= 2
}

func sharesWord(a, b string) bool {
	return slices.ContainsFunc(vocab.Words(a), func(w string) bool { return slices.Contains(vocab.Words(b), w) })
}

// shareOrdered returns the share of rows whose second time is not known to come before the first.
func (f *assigner) shareOrdered(first, second int) float64 {
	ordered := f.Sample.Count(func(r table.Row) bool {
		start, end := []byte(r.Cell(first)), []byte(r.Cell(second))
		return dates.MayPrecede(start, end) || dates.IsOpen(start) || dates.IsOpenEnd(start, end) || table.KindOf(r.Cell(first)) == table.Text || table.KindOf(r.Cell(second)) == table.Text
	})
	return float64(ordered) / float64(len(f.Sample))
}

func (f *assigner) largestFinite(column int) (largest float64) {
	for cell := range f.values(column) {
		x, _ := celltext.Number([]byte(cell))
		largest = max(largest, x)
	}
	return largest
}
