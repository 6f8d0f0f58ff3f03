package graphio

import (
	"io"
	"slices"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
)

// ReadSnapshot reads an edge list as one snapshot. It refuses a file whose step
// column has several values, and notes one that has times. Errors about the
// file are *fault.Error; those of r are passed on, wrapped.
func ReadSnapshot(r io.Reader, o Options) (*graph.Snapshot, graph.Dropped, Reading, error) {
	if o.Window != "" {
		return nil, graph.Dropped{}, Reading{}, fault.New(fault.Invalid, "invalid_option", "%s makes several snapshots, but one is expected here; import the file as a series", o.Name("window"))
	}
	o.Cumulative = false
	l, err := newLog(o)
	if err != nil {
		return nil, graph.Dropped{}, Reading{}, err
	}
	l.single = true
	defer l.decoder.Close()
	files, err := l.readAll([]Source{ReaderSource("", r)})
	if err == nil && len(files) > 1 {
		err = fault.New(fault.Invalid, "several_steps", "the archive holds %d files of edges, but one snapshot is expected here; send it with linkcast import", len(files))
	}
	if err != nil {
		return nil, graph.Dropped{}, Reading{}, err
	}
	if row := slices.IndexFunc(l.steps, func(step int64) bool { return step != l.steps[0] }); row >= 0 {
		return nil, graph.Dropped{}, Reading{}, l.at(row, fault.New(fault.Invalid, "several_steps",
			"step %d follows step %d, but one snapshot is expected here; send the file with linkcast import, or leave the step column out of %s to merge the steps",
			l.steps[row], l.steps[0], o.Name("columns")))
	}
	l.steps = nil
	series, err := l.cut(files)
	if err != nil {
		return nil, graph.Dropped{}, Reading{}, err
	}
	only := slices.Collect(series.All())[0]
	return only.Snapshot, only.Dropped, l.reading, nil
}
