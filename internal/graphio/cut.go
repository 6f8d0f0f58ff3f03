package graphio

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio/roles"
)

// cut divides the log into steps.
func (l *log) cut(files []edgeFile) (*Series, error) {
	if err := l.sortNodes(); err != nil {
		return nil, err
	}
	l.settleActions()
	s := &Series{kind: l.options.Kind, nodes: l.nodes, cumulative: l.options.Cumulative}
	var err error
	switch {
	case l.options.Window != "":
		s.steps, err = l.cutByWindow()
	case len(l.steps) > 0:
		s.steps, err = l.cutByStep()
	default:
		s.steps, err = l.cutByFile(files)
	}
	if err != nil {
		return nil, err
	}
	for i := range s.steps {
		step := &s.steps[i]
		step.events, step.dropped = step.events.distinct()
		if !l.single { // most logs repeat their links
			step.events = linkSet{slices.Clone(step.events.keys), slices.Clone(step.events.weights)}
		}
	}
	if len(l.links) > graph.MaxEdges && s.Summary().MaxEdges > graph.MaxEdges {
		return nil, tooManyEdges()
	}
	return s, nil
}

func (l *log) addEvent(step *stepRows, row int) {
	if l.mark(row) == event {
		step.events.add(keyOf(l.links[row], l.options.Kind), l.weight(row))
	}
}

func (l *log) cutByStep() ([]stepRows, error) {
	l.reading.StepsFrom = FromStepColumn
	if len(l.steps) != len(l.links) {
		i := slices.IndexFunc(l.reading.Files, func(f FileReading) bool {
			return f.Rows > 0 && !slices.ContainsFunc(f.Columns, func(c Column) bool { return c.Role == roles.Step })
		})
		return nil, inFile(l.reading.Files[i].Name, fault.New(fault.Invalid, "missing_column", "it has no step column, though other files do; read them apart, or name the columns with %s", l.options.Name("columns")))
	}
	// An open bound takes some step of the others, so that it widens nothing.
	known := slices.IndexFunc(l.steps, func(step int64) bool { return step != noStep })
	if known < 0 {
		return nil, noTimes()
	}
	for row, step := range l.steps {
		if step == noStep {
			l.steps[row] = l.steps[known]
		}
	}
	if err := l.closeIntervals(l.steps, func(step int64) int64 { return step }); err != nil {
		return nil, err
	}
	first, last := l.span(l.steps)
	if last-first >= MaxSteps {
		return nil, l.at(slices.Index(l.steps, last), tooManySteps(fmt.Sprintf("the steps run from %d to %d%s", first, last, l.stepsAsTimes())))
	}
	steps := make([]stepRows, last-first+1)
	for i := range steps {
		steps[i].label = strconv.FormatInt(first+int64(i), 10)
	}
	for i := range l.steps {
		l.steps[i] -= first
	}
	return steps, l.distribute(steps, l.steps, nil)
}

// noStep stands in the log's steps for an open bound.
const noStep = math.MinInt64

func noTimes() error {
	return fault.New(fault.Invalid, "no_time_column", "no row has a time, so there are no steps to cut")
}

// span returns the least and the greatest of the rows' times, less those that only hold a place.
func (l *log) span(times []int64) (first, last int64) {
	if l.marks == nil {
		return slices.Min(times), slices.Max(times)
	}
	first, last = math.MaxInt64, math.MinInt64
	for row, t := range times {
		if m := l.mark(row); m != fromEver && m != untilEver {
			first, last = min(first, t), max(last, t)
		}
	}
	for row, m := range l.marks {
		if m == fromEver || m == untilEver {
			times[row] = first
		}
	}
	return first, last
}

// distribute gives each row to its step, or to none for -1. order is as for addSpells.
func (l *log) distribute(steps []stepRows, stepOf, order []int64) error {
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
		steps[i].events = newLinkSet(size, l.options.Kind)
	}
	for row, step := range stepOf {
		if step >= 0 {
			l.addEvent(&steps[step], row)
		}
	}
	return l.addSpells(steps, stepOf, order)
}

func tooManySteps(remedy string) error {
	return fault.New(fault.TooLarge, "too_many_steps", "there would be more steps than the limit of %d: %s", MaxSteps, remedy)
}
