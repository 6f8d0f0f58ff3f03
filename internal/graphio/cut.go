package graphio

import (
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/dates"
	"github.com/linkcast/linkcast/internal/graphio/phrase"
	"github.com/linkcast/linkcast/internal/graphio/roles"
)

// unsortableName matches a name with no number, with a month's name, or with a date that ends in its year.
var unsortableName = regexp.MustCompile(`(?i)^\D*$|(^|[^a-z])(feb|apr|aug|dec)|(^|\D)\d\d?[-._]\d{4}(\D*$)`)

func (l *log) cutByFile(tables []edgeFile) ([]stepRows, error) {
	if len(tables) > MaxSteps {
		return nil, tooManySteps("join some of the files")
	}
	label := func(t edgeFile) string {
		name := stem(t.Name)
		if len(tables) > 1 && stem(tables[0].Name) == stem(tables[1].Name) { // as in week1/edges.txt
			name = filepath.Base(filepath.Dir(t.Name)) + "/" + name
		}
		return strings.Join(strings.FieldsFunc(celltext.AsUTF8(name), unicode.IsControl), " ")
	}
	if len(tables) > 1 && slices.ContainsFunc(tables, func(t edgeFile) bool { return unsortableName.MatchString(label(t)) }) {
		l.reading.note("the files were taken in the order of their names, which may not be that of time; number them, or date them year first")
	}
	keys, from := l.sortNodes(), 0
	steps := make([]stepRows, len(tables))
	for i, t := range tables {
		steps[i] = stepRows{label: label(t), keys: keys[from:l.ends[i]]}
		from = l.ends[i]
		if t.embedding == nil {
			continue
		}
		l.reading.Files[i].Embedding = t.embedding.Name
		err := t.embedding.use(func(r io.Reader) (err error) {
			steps[i].embedding, err = l.readEmbedding(r)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return steps, nil
}

func (l *log) cutByStep() ([]stepRows, error) {
	l.reading.StepsFrom = FromStepColumn
	if len(l.steps) != len(l.links) {
		i := slices.IndexFunc(l.reading.Files, func(f FileReading) bool {
			return f.Rows > 0 && !slices.ContainsFunc(f.Columns, func(c Column) bool { return c.Role == roles.Step })
		})
		return nil, inFile(l.reading.Files[i].Name, fault.New(fault.Invalid, "missing_column", "it has no step column, though other files do; read them apart, or name the columns with %s", l.options.Name("columns")))
	}
	first, last := slices.Min(l.steps), slices.Max(l.steps)
	if last-first >= MaxSteps {
		return nil, l.at(slices.Index(l.steps, last), tooManySteps(
			"the steps run from "+strconv.FormatInt(first, 10)+" to "+strconv.FormatInt(last, 10)+"; if they are times, give "+l.options.Name("window")))
	}
	steps := make([]stepRows, last-first+1)
	for i := range steps {
		steps[i].label = strconv.FormatInt(first+int64(i), 10)
	}
	for i := range l.steps {
		l.steps[i] -= first
	}
	return steps, l.distribute(steps, l.steps)
}

func (l *log) cutByWindow() ([]stepRows, error) {
	r := l.options
	l.reading.StepsFrom, l.reading.Window, l.reading.TimeZone = FromWindows, r.Window, l.calendar.Zone.String()
	when, err := l.times.Settle(l.at)
	if err != nil {
		return nil, err
	}
	l.reading.TimeFormat = when.Format
	first, last := slices.Min(when.Micros), slices.Max(when.Micros)
	if r.Start != "" {
		first, err = l.times.ParseStart(when)
		if err != nil {
			return nil, err
		}
		if first > last {
			return nil, fault.New(fault.Invalid, "no_edges", "%s is after the last event, at %s", r.Name("start"), when.Show(last, l.calendar.Zone))
		}
	}
	bounds, ok := l.calendar.Window.Bounds(time.UnixMicro(first).In(l.calendar.Zone), last, MaxSteps)
	if !ok {
		return nil, l.at(slices.Index(when.Micros, slices.Min(when.Micros)), tooManySteps("the times run from "+when.Show(first, l.calendar.Zone)+" here to "+when.Show(last, l.calendar.Zone)+
			"; give a longer "+r.Name("window")+" or a later "+r.Name("start")+", or check "+r.Name("time_unit")))
	}
	steps := make([]stepRows, len(bounds)-1)
	for i := range steps {
		steps[i].label = l.calendar.Window.Label(bounds[i], when, l.calendar.Zone)
		if !when.Relative {
			steps[i].start, steps[i].end = time.UnixMicro(bounds[i]).In(l.calendar.Zone), time.UnixMicro(bounds[i+1]).In(l.calendar.Zone)
		}
	}
	if err := l.distribute(steps, l.windowsOf(when.Micros, bounds, first)); err != nil {
		return nil, err
	}
	if bounds[0] < first && first-bounds[0] >= (bounds[1]-bounds[0])/7 {
		l.reading.note("the first window, %s, is only partly covered: the log starts at %s", steps[0].label, when.Show(first, l.calendar.Zone))
	}
	if len(steps) == 1 && when.Relative && r.TimeUnit == "" {
		if l.times.Heading == "" && r.Columns == "" {
			return nil, fault.New(fault.Invalid, "no_time_column", "no time column was found: read as seconds, the only numbers all fall in one window; if they are times, give their %s", r.Name("time_unit"))
		}
		l.reading.note("read as seconds, all times fall in one window; if they are in another unit, give %s", r.Name("time_unit"))
	}
	return l.markLast(steps, when, last, bounds[len(bounds)-1])
}

// windowsOf returns the window of each time, or -1 for one before first.
func (l *log) windowsOf(micros, bounds []int64, first int64) []int64 {
	windows, early, at := make([]int64, len(micros)), 0, 0
	for i, t := range micros {
		if t < first {
			windows[i] = -1
			early++
			continue
		}
		if t < bounds[at] || t >= bounds[at+1] {
			after, _ := slices.BinarySearch(bounds, t+1)
			at = after - 1
		}
		windows[i] = int64(at)
	}
	if early > 0 {
		l.reading.note("%s before %s left out", phrase.Count(early, "row"), l.options.Name("start"))
	}
	return windows
}

// markLast flags or holds back a last window that the log does not reach the end of.
func (l *log) markLast(steps []stepRows, when dates.Timeline, last, end int64) ([]stepRows, error) {
	r, final := l.options, &steps[len(steps)-1]
	if when.Reaches(last, end, l.calendar.Zone) {
		return steps, nil
	}
	span := "the log ends at " + when.Show(last, l.calendar.Zone) + " and the window at " + when.Show(end, l.calendar.Zone)
	switch {
	case !r.HoldBack:
		final.cutShort = true
		l.reading.note("the last window is cut short, so it may have too few links: %s; %s leaves it out", span, r.With("hold_back", "true"))
		return steps, nil
	case len(steps) == 1:
		return nil, fault.New(fault.Invalid, "no_edges", "no window is complete yet: %s; leave out %s, or give a shorter %s", span, r.Name("hold_back"), r.Name("window"))
	}
	l.reading.note("the last window is cut short and was held back: %s", span)
	return steps[:len(steps)-1], nil
}

// distribute gives each link to its step, or to none for -1.
func (l *log) distribute(steps []stepRows, stepOf []int64) error {
	sizes := make([]int, len(steps))
	for _, step := range stepOf {
		if step >= 0 {
			sizes[step]++
		}
	}
	if err := l.checkGaps(steps, sizes, stepOf); err != nil {
		return err
	}
	for i, size := range sizes {
		steps[i].keys = make([]key, 0, size)
	}
	for row, k := range l.sortNodes() {
		if step := stepOf[row]; step >= 0 {
			steps[step].keys = append(steps[step].keys, k)
		}
	}
	return nil
}

// A run of empty steps is taken for the work of a stray value when it is longer
// than strayGap, and strayFactor times as long as all other steps together.
const (
	strayGap    = 100
	strayFactor = 3
)

func (l *log) checkGaps(steps []stepRows, sizes []int, stepOf []int64) error {
	var empty, run, longest, after int
	for i, size := range sizes {
		if size > 0 {
			run = 0
			continue
		}
		empty, run = empty+1, run+1
		if run > longest {
			longest, after = run, i+1
		}
	}
	if empty > 0 {
		l.reading.note("%d of the %d steps had no rows; an empty step is still a step", empty, len(steps))
	}
	before := after - longest - 1
	if l.options.KeepGaps || longest <= strayGap || longest <= strayFactor*(len(steps)-longest) || before < 0 {
		return nil
	}
	stray := before // blame the side of the gap that has fewer steps
	if len(steps)-after < before+1 {
		stray = after
	}
	remedy := "correct it"
	if stray == before && l.options.Window != "" {
		remedy += ", leave it out with " + l.options.With("start", steps[after].label)
	}
	return l.at(slices.Index(stepOf, int64(stray)), fault.New(fault.Invalid, "stray_time",
		"this row leaves %d empty steps between %s and %s; %s, or give %s if the gap is real",
		longest, steps[before].label, steps[after].label, remedy, l.options.With("keep_gaps", "true")))
}

func tooManySteps(remedy string) error {
	return fault.New(fault.TooLarge, "too_many_steps", "there would be more steps than the limit of %d: %s", MaxSteps, remedy)
}
