package graphio

import (
	"slices"

	"github.com/linkcast/linkcast/internal/fault"
)

// Event is one row of a log. Its ends are indexes into the log's nodes, and may be equal.
type Event struct {
	Source, Target int32
	// Window counts the windows from the log's first time to this one's, rounded
	// up. So it is 0 only for the events at that first time.
	Window int
}

// ReadEvents reads a log row by row, for a benchmark that makes its own snapshots.
// Unlike a Series, it keeps repeats and self-loops. The options must give a window.
func ReadEvents(paths []string, o Options) (nodes []string, events []Event, err error) {
	sources, _, err := Sources(paths)
	if err != nil {
		return nil, nil, err
	}
	l, err := newLog(o)
	if err != nil {
		return nil, nil, err
	}
	if _, err := l.readAll(sources); err != nil {
		return nil, nil, err
	}
	if err := l.sortNodes(); err != nil {
		return nil, nil, err
	}
	events, err = l.events()
	return l.nodes, events, err
}

func (l *log) events() ([]Event, error) {
	if l.times.Len() == 0 {
		return nil, noTimes()
	}
	if l.lasts() {
		return nil, fault.New(fault.Invalid, "not_events", "the rows are links that last or are removed, but single events are needed here")
	}
	when, err := l.times.Settle(l.at)
	if err != nil {
		return nil, err
	}
	bounds, ok := when.Bounds(slices.Min(when.Micros), slices.Max(when.Micros), MaxSteps)
	if !ok {
		return nil, tooManySteps("give a longer " + l.options.Name("window"))
	}
	var events []Event
	for row, ends := range l.links {
		if ends.source != noNode && ends.target != noNode {
			window, _ := slices.BinarySearch(bounds, when.Micros[row])
			events = append(events, Event{ends.source, ends.target, window})
		}
	}
	return events, nil
}
