package graphio

import (
	"io"
	"iter"
	"slices"
	"strconv"
	"time"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
)

// Step is one step of a series.
type Step struct {
	Number   int    // from 1
	Label    string // the window's start, the step column's value, or the file's name
	Snapshot *graph.Snapshot
	Dropped  graph.Dropped // from this step's own rows

	// Start and End bound a window of dated events, which holds its start but not its end.
	// They are zero where the times have no calendar, and for steps from files or a step column.
	Start, End time.Time
	CutShort   bool // the log ends before this window does
}

// Series is files, read and checked in full, as steps. It holds each step's
// own distinct links in 8 bytes each, and builds snapshots as they are asked for.
type Series struct {
	Reading    Reading
	nodes      []string
	steps      []stepRows
	cumulative bool
}

type stepRows struct {
	label      string
	start, end time.Time
	keys       []key
	dropped    graph.Dropped
	cutShort   bool
	embedding  *graph.Embedding
}

// Len returns the number of steps.
func (s *Series) Len() int { return len(s.steps) }

// All yields the steps in order. It may be called again, also concurrently.
// The snapshots are the caller's to keep, but share their embeddings with the series.
func (s *Series) All() iter.Seq[Step] {
	return func(yield func(Step) bool) {
		local, number := make([]int32, len(s.nodes)), 0
		for rows, keys := range s.keys() {
			number++
			snapshot := snapshotOf(keys, s.nodes, local)
			snapshot.Embedding = rows.embedding
			if !yield(Step{Number: number, Label: rows.label, Snapshot: snapshot, Dropped: rows.dropped, Start: rows.start, End: rows.end, CutShort: rows.cutShort}) {
				return
			}
		}
	}
}

// keys yields each step with all its links.
func (s *Series) keys() iter.Seq2[stepRows, []key] {
	return func(yield func(stepRows, []key) bool) {
		var keys []key
		for _, rows := range s.steps {
			if s.cumulative {
				keys = union(keys, rows.keys)
			} else {
				keys = rows.keys
			}
			if !yield(rows, keys) {
				return
			}
		}
	}
}

func union(a, b []key) []key {
	merged := make([]key, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		least := min(a[0], b[0])
		merged = append(merged, least)
		if a[0] == least {
			a = a[1:]
		}
		if b[0] == least {
			b = b[1:]
		}
	}
	return append(append(merged, a...), b...)
}

// ReadPaths reads files and folders as a series; see Sources and ReadSeries.
func ReadPaths(paths []string, o Options) (*Series, error) {
	sources, notes, err := Sources(paths)
	if err != nil {
		return nil, err
	}
	series, err := ReadSeries(sources, o)
	if err != nil {
		return nil, err
	}
	series.Reading.Notes = append(series.Reading.Notes, notes...)
	return series, nil
}

// ReadSeries reads files as a series. With a window, their rows are events.
// Otherwise a step column divides them, or else each file is one step, in the
// natural order of names, with the embedding file that shares its name.
func ReadSeries(sources []Source, o Options) (*Series, error) {
	l, err := newLog(o)
	if err != nil {
		return nil, err
	}
	tables, err := pairSources(sources)
	if err != nil {
		return nil, err
	}
	l.named = len(tables) > 1
	for _, t := range tables {
		if err := t.use(func(r io.Reader) error { return l.read(t.Name, r) }); err != nil {
			return nil, err
		}
	}
	if len(l.links) == 0 {
		return nil, inFile(soleName(tables), fault.New(fault.Invalid, "no_edges", "there are no edges to read"))
	}
	s := &Series{cumulative: o.Cumulative}
	switch {
	case o.Window != "":
		s.steps, err = l.cutByWindow()
	case len(l.steps) > 0:
		s.steps, err = l.cutByStep()
	default:
		s.steps, err = l.cutByFile(tables)
	}
	if err != nil {
		return nil, err
	}
	for i := range s.steps {
		keys, dropped := distinct(s.steps[i].keys)
		s.steps[i].keys, s.steps[i].dropped = slices.Clone(keys), dropped
	}
	if l.reading.StepsFrom != FromFiles && slices.ContainsFunc(tables, func(t edgeFile) bool { return t.embedding != nil }) {
		l.reading.note("embedding files were ignored: they go with files that are one snapshot each")
	}
	s.nodes, s.Reading = l.nodes, l.reading
	return s, nil
}

func soleName(tables []edgeFile) string {
	if len(tables) == 1 {
		return tables[0].Name
	}
	return ""
}

// inFile puts a file's name, if it has one, in front of an error.
func inFile(name string, err error) error {
	if name == "" || err == nil {
		return err
	}
	if quoted := strconv.Quote(name); quoted[1:len(quoted)-1] != name {
		name = quoted
	}
	return fault.At(err, "%s", name)
}
