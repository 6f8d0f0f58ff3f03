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
	// They are zero where the times have no calendar, and for a file whose name is not a week or a month.
	Start, End time.Time
	CutShort   bool // the log ends before this window does
}

// Series is files, read and checked in full, as steps. It holds each step's own distinct
// links in 8 bytes each, and a link that lasts only once. It builds snapshots as they are asked for.
type Series struct {
	Reading    Reading
	kind       graph.Kind
	nodes      []string
	steps      []stepRows
	cumulative bool
}

type stepRows struct {
	label      string
	start, end time.Time
	events     linkSet
	spells     []spell // that begin in this step
	dropped    graph.Dropped
	cutShort   bool
	embedding  *graph.Embedding
}

// All yields the steps in order. It may be called again, also concurrently.
// The snapshots are the caller's to keep, but share their embeddings with the series.
func (s *Series) All() iter.Seq[Step] {
	return func(yield func(Step) bool) {
		local, number := make([]int32, len(s.nodes)), 0
		for rows, links := range s.links() {
			number++
			snapshot := links.snapshot(s.kind, s.nodes, local)
			snapshot.Embedding = rows.embedding
			if !yield(Step{Number: number, Label: rows.label, Snapshot: snapshot, Dropped: rows.dropped, Start: rows.start, End: rows.end, CutShort: rows.cutShort}) {
				return
			}
		}
	}
}

// links yields each step with all its links.
func (s *Series) links() iter.Seq2[stepRows, linkSet] {
	return func(yield func(stepRows, linkSet) bool) {
		var earlier linkSet
		var holding []spell
		for i, rows := range s.steps {
			links := rows.events
			holding = append(slices.DeleteFunc(holding, func(p spell) bool { return p.last < i }), rows.spells...)
			if len(holding) > 0 {
				lasting := newLinkSet(len(holding), s.kind)
				for _, p := range holding {
					lasting.add(p.key, p.weight)
				}
				lasting, _ = lasting.distinct()
				links = union(links, lasting, s.kind)
			}
			if s.cumulative {
				earlier = union(earlier, links, s.kind)
				links = earlier
			}
			if !yield(rows, links) {
				return
			}
		}
	}
}

// Len returns the number of steps.
func (s *Series) Len() int { return len(s.steps) }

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
	defer l.decoder.Close()
	files, err := l.readAll(sources)
	if err != nil {
		return nil, err
	}
	if len(l.links) == 0 {
		return nil, inFile(soleName(files), fault.New(fault.Invalid, "no_edges", "there are no edges to read"))
	}
	s, err := l.cut(files)
	if err != nil {
		return nil, err
	}
	if l.reading.StepsFrom != FromFiles && slices.ContainsFunc(files, func(f edgeFile) bool { return f.embedding != nil }) {
		l.reading.note("embedding files were ignored: they go with files that are one snapshot each")
	}
	l.noteParts(files)
	l.suggestSettings()
	l.suggestWindow(s.Len())
	s.Reading = l.reading
	return s, nil
}

// readAll reads the files of edges among some sources, and returns them in order.
func (l *log) readAll(sources []Source) (read []edgeFile, err error) {
	files, err := l.listFiles(sources)
	if err != nil {
		return nil, err
	}
	l.named = len(files) > 1
	mayListNodes := l.named && !l.options.Legacy && slices.ContainsFunc(files, func(f edgeFile) bool { return !nodeListName.MatchString(stem(f.Name)) })
	for _, f := range files {
		err := f.use(func(r io.Reader) error {
			hasEdges, err := l.read(f.Name, r, mayListNodes)
			if hasEdges {
				read = append(read, f)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return read, nil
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
