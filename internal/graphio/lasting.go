package graphio

import (
	"cmp"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/phrase"
)

// mark says what a row of the log does to its link.
type mark uint8

const (
	event mark = iota // the link is there at that time

	// An interval is two rows: one of the first two marks, and then one of the next three.
	from
	fromEver // the row's time only holds a place, as does that of untilEver
	until
	untilBefore // the end does not belong to the interval
	untilEver

	added
	removed
)

func (l *log) mark(row int) mark {
	if row < len(l.marks) {
		return l.marks[row]
	}
	return event
}

// spell is a link that holds from the step that lists it up to and including the last.
type spell struct {
	key    key
	weight float64
	last   int
}

// settleActions makes events of a log of additions in which nothing is ever removed, unless the user named the column.
func (l *log) settleActions() {
	if l.removals > 0 || l.options.Columns != "" {
		return
	}
	for row, m := range l.marks {
		if m == added {
			l.marks[row] = event
		}
	}
}

// closeIntervals moves each end to the last moment that belongs to its interval, and refuses one that comes before the start.
func (l *log) closeIntervals(times []int64, lastMoment func(int64) int64) error {
	for row, m := range l.marks {
		if m != until && m != untilBefore {
			continue
		}
		start, end := times[row-1], lastMoment(times[row])
		if l.marks[row-1] == from && end < start {
			if !l.options.SkipIncomplete {
				return l.at(row, fault.New(fault.Invalid, "invalid_time", "the link ends before it starts; correct the row, or pass over such rows with %s", l.options.With("skip_incomplete", "true")))
			}
			l.reading.note("rows that end before they start were skipped")
			l.links[row-1].target, end = noNode, start
		} else if m == untilBefore {
			end = times[row] - 1
			if l.marks[row-1] == from {
				end = max(end, start) // an instant
			}
		}
		times[row] = end
	}
	return nil
}

// addSpells gives each step the intervals that begin in it, and the links that are added in it and stay to its end.
// stepOf is -1 for a row before the first step. order has the rows' times, or is nil if they count as they stand.
func (l *log) addSpells(steps []stepRows, stepOf, order []int64) error {
	total, lastStart := 0, 0
	hold := func(row int, first, last int64) {
		first = max(first, 0)
		if first <= last {
			steps[first].spells = append(steps[first].spells, spell{keyOf(l.links[row], l.options.Kind), l.weight(row), int(last)})
			total, lastStart = total+int(last-first+1), max(lastStart, int(first))
		}
	}
	var changes []int
	for row, m := range l.marks {
		switch m {
		case from, fromEver:
			first, last := stepOf[row], stepOf[row+1]
			if m == fromEver {
				first = 0
			}
			if l.marks[row+1] == untilEver {
				last = int64(len(steps) - 1)
			}
			hold(row, first, last)
		case added, removed:
			changes = append(changes, row)
		}
	}
	if after := len(steps) - 1 - lastStart; total > 0 && after > 1 {
		l.reading.note("no link starts after %s, so in the last %d steps links only end", steps[lastStart].label, after)
	}
	l.applyChanges(changes, stepOf, order, func(addition int, endStep int64) {
		hold(addition, stepOf[addition], min(endStep, int64(len(steps)))-1)
	})
	limit := int64(maxLinkSteps)
	if l.options.MaxBytes > 0 {
		limit = min(limit, l.options.MaxBytes/shortestRow)
	}
	if int64(total) > limit {
		return fault.New(fault.TooLarge, "too_many_edges", "the links that last would come to %d in all steps together, and the limit is %d; cut the log into fewer steps", total, limit)
	}
	return nil
}

// applyChanges plays additions and removals in the order of time. It calls hold with the row
// of each addition and the step in which the link is next changed, so that a step gets the state at its end.
// Without direction, a pair stays linked while either of its two directions is.
func (l *log) applyChanges(changes []int, stepOf, order []int64, hold func(addition int, endStep int64)) {
	if len(changes) > 0 && order != nil && order[changes[0]] > order[changes[len(changes)-1]] {
		slices.Reverse(changes) // the newest row is on top, also among those of one time
	}
	slices.SortStableFunc(changes, func(a, b int) int {
		if stepOf[a] != stepOf[b] || order == nil {
			return cmp.Compare(stepOf[a], stepOf[b])
		}
		return cmp.Compare(order[a], order[b])
	})
	current, unmatched := map[link]int{}, 0
	for _, row := range changes {
		pair := l.links[row]
		addition, linked := current[pair]
		if !linked && l.marks[row] == removed && !l.options.Kind.Directed {
			pair = link{pair.target, pair.source}
			addition, linked = current[pair]
		}
		if linked {
			hold(addition, stepOf[row])
			delete(current, pair)
		}
		if l.marks[row] == added {
			current[pair] = row
		} else if !linked {
			unmatched++
		}
	}
	for _, addition := range current {
		hold(addition, math.MaxInt64)
	}
	if unmatched > 0 {
		l.reading.note("%s found no link to remove, and changed nothing", phrase.Count(unmatched, "removal"))
	}
}

// lasts reports whether any link has an interval, or stays until it is removed.
func (l *log) lasts() bool {
	return slices.ContainsFunc(l.marks, func(m mark) bool { return m != event })
}
