package graphio

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/dates"
	"github.com/linkcast/linkcast/internal/graphio/roles"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
	"github.com/linkcast/linkcast/internal/phrase"
)

// moment is a time or step of a row, with what happens to the link then.
type moment struct {
	value []byte // nil for an open bound
	mark  mark
}

// timeReader reads when a row's links hold.
type timeReader struct {
	whenColumn int      // of the times or steps, or None if the file is one step
	moments    []moment // of the current row
	stamp      []byte   // a time put together from several cells

	sets, setsAreIntervals bool // the time column has Gephi's sets
	excludesEnd            bool
	changes                map[string]roles.Change // by the text of the action, as far as seen

	timeless, openStarts, unknownChanges table.Tally
	removals                             int
	unknownChange                        string
}

func (f *file) prepareTimes() {
	if f.log.single && f.End != roles.None && f.Step != roles.None && f.options.Columns == "" {
		f.Time, f.Step = f.Step, roles.None // one snapshot has all the links
	}
	f.whenColumn, f.moments, f.changes = f.Step, []moment{{}}, map[string]roles.Change{}
	if f.options.Window != "" || f.Step == roles.None && f.Action != roles.None && f.Profile(f.Source).Kind != table.Empty && f.ordersChanges() {
		f.whenColumn = f.Time
	}
	if f.Time != roles.None && len(f.Profile(f.Time).Values) > 0 {
		cells := maps.Keys(f.Profile(f.Time).Values)
		f.sets = allOf(slices.Collect(cells), func(cell string) bool { return dates.IsSet([]byte(cell)) })
		f.setsAreIntervals = f.sets && dates.AreIntervals(cells)
	}
	f.excludesEnd = f.End != roles.None && vocab.Exclusive.Rank(f.Heading(f.End)) != vocab.Unnamed
	if f.Step != roles.None && f.log.stepsAsTimes == nil {
		f.log.stepsAsTimes = f.stepsAsTimes
	}
}

// ordersChanges reports whether a file that is one step needs its times, to tell which change to a link came last.
func (f *file) ordersChanges() bool {
	return f.Time != roles.None && slices.ContainsFunc(f.Sample, func(r table.Row) bool { return roles.ChangeOf(r.Cell(f.Action)) == roles.Removal })
}

// lacksTime reports whether a row has no time or step, and needs one.
func (f *file) lacksTime(fields [][]byte) bool {
	if f.whenColumn == roles.None || f.End != roles.None || f.setsAreIntervals {
		return false
	}
	cell := cellAt(fields, f.whenColumn)
	return celltext.IsEmpty(cell) || celltext.IsMissing(string(cell)) || string(cell) == "NaT"
}

// timeOf returns the row's time or step in one piece.
func (f *file) timeOf(fields [][]byte, column int) []byte {
	if column != f.Time || !f.HasTimeParts() {
		return cellAt(fields, column)
	}
	f.stamp = f.AppendTime(f.stamp[:0], fields)
	return f.stamp
}

// readWhen fills moments.
func (f *file) readWhen(fields [][]byte, line int) error {
	if f.Time != roles.None && f.options.Window == "" && !f.log.single && f.log.unread.wants() {
		f.sampleTimes(fields)
	}
	m := event
	if f.Action != roles.None {
		m = f.readAction(cellAt(fields, f.Action), line)
	}
	if f.whenColumn == roles.None {
		f.moments[0].mark = m
		return nil
	}
	value := f.timeOf(fields, f.whenColumn)
	f.moments = f.moments[:0]
	switch {
	case f.End != roles.None:
		f.addInterval(value, cellAt(fields, f.End), f.excludesEnd, line)
	case f.sets && f.whenColumn == f.Time:
		return f.readSet(value, line)
	case celltext.IsEmpty(cellAt(fields, f.whenColumn)):
		return f.incomplete(fields, f.whenColumn)
	default:
		f.moments = append(f.moments, moment{value, m})
	}
	return nil
}

func (f *file) addInterval(start, end []byte, excludesEnd bool, line int) {
	first, last := moment{start, from}, moment{end, until}
	if dates.IsOpen(start) {
		first = moment{mark: fromEver}
		f.openStarts.Add(line)
	}
	if dates.IsOpenEnd(start, end) {
		last = moment{mark: untilEver}
	} else if excludesEnd {
		last.mark = untilBefore
	}
	f.moments = append(f.moments, first, last)
}

// readSet reads a cell of Gephi's, where an edge without times is always there.
func (f *file) readSet(cell []byte, line int) error {
	groups, ok := dates.ParseSet(cell)
	for _, g := range groups {
		if f.setsAreIntervals && len(g.Times) == 2 {
			f.addInterval(g.Times[0], g.Times[1], g.ExcludesEnd, line)
			continue
		}
		ok = ok && !f.setsAreIntervals
		for _, t := range g.Times {
			f.moments = append(f.moments, moment{t, event})
		}
	}
	if !ok && !celltext.IsEmpty(cell) {
		return fault.New(fault.Malformed, "invalid_time", "%.60q is not a set of times like those before it", cell)
	}
	if len(f.moments) == 0 {
		f.addInterval(nil, nil, false, line)
	}
	return nil
}

// addTime records the time or step of a link that is about to be added.
func (f *file) addTime(m moment, line int) error {
	l := f.log
	l.lines = append(l.lines, int32(min(line, math.MaxInt32)))
	switch {
	case f.whenColumn == f.Step && m.value == nil:
		l.steps = append(l.steps, noStep)
	case f.whenColumn == f.Step:
		step, ok := celltext.Number(m.value)
		if f.End != roles.None && m.mark == untilBefore { // step n covers the times from n up to n + 1
			step = math.Ceil(step)
		} else if f.End != roles.None {
			step = math.Floor(step)
		}
		if !ok || step != math.Trunc(step) || math.Abs(step) >= 1<<53 {
			return fault.New(fault.Malformed, "invalid_step", "the step %.40q is not a whole number%s", m.value, f.stepsAsTimes())
		}
		l.steps = append(l.steps, int64(step))
	case m.value == nil:
		l.times.Repeat()
	default:
		return l.times.Add(m.value)
	}
	return nil
}

func (f *file) noteTimes() {
	if f.timeless.Count > 0 {
		f.Note("%s no time, from line %d, and were skipped", phrase.Have(f.timeless.Count, "row"), f.timeless.First)
	}
	if f.openStarts.Count > 0 {
		f.Note("%s no start, from line %d; such a link holds from the first step", phrase.Have(f.openStarts.Count, "row"), f.openStarts.First)
	}
	if f.End != roles.None && f.whenColumn != roles.None && !strings.Contains(f.options.Columns, string(roles.End)) {
		remedy := "; to read each row as one event at its start, give " + f.options.With("columns", f.Without(roles.End).Spell())
		if f.openStarts.Count > 0 || f.options.Start != "" || f.whenColumn == f.Step && f.Profile(f.Step).Fractions {
			remedy = "" // the starts alone may make no series
		}
		f.Note("a link holds in every step from column %s to column %s%s", f.Label(f.whenColumn), f.Label(f.End), remedy)
	}
	if f.setsAreIntervals && f.whenColumn != roles.None {
		f.Note("each pair of times in column %s was read as an interval", f.Label(f.Time))
	}
}
