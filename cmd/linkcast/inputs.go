package main

import (
	"fmt"
	"io"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/phrase"
	"github.com/linkcast/linkcast/internal/transfer"
)

// inputs are the files that a command was given: either one export, or files to read as a series.
type inputs struct {
	export  *transfer.Archive
	sources []graphio.Source
	notes   []string // on what was passed over in folders
	reading fileFlags
	first   io.Closer
	failure error // in reading the export again
}

func openInputs(paths []string, reading fileFlags) (_ *inputs, err error) {
	in := &inputs{reading: reading}
	in.sources, in.notes, err = graphio.Sources(paths)
	if err != nil || len(in.sources) != 1 {
		return in, err
	}
	name := in.sources[0].Name
	file, err := in.sources[0].Open()
	if err != nil {
		return nil, err
	}
	isExport, whole := transfer.IsArchive(file)
	if !isExport {
		in.sources[0], in.first = graphio.ReaderSource(name, whole), file
		return in, nil
	}
	defer file.Close()
	if reading != (fileFlags{}) {
		return nil, fmt.Errorf("%s is an export, whose steps are fixed; leave out the flags for reading files and cutting them into steps", name)
	}
	in.export, err = transfer.OpenArchive(whole)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return in, nil
}

func (in *inputs) close() {
	if in.first != nil {
		_ = in.first.Close() // it was only read
	}
	if in.export != nil {
		in.export.Close()
	}
}

func (in *inputs) describeExport(say printer) {
	say("Read %s, an export of network %q with %s", in.sources[0].Name, in.export.Network, phrase.Count(in.export.Steps, "step"))
}

// readSeries reads files that are no export, and says how they were read.
func (in *inputs) readSeries(say printer, kind graph.Kind) (*graphio.Series, graphio.Summary, error) {
	options := in.reading.options()
	options.Kind = kind
	series, err := graphio.ReadSeries(in.sources, options)
	if err != nil {
		return nil, graphio.Summary{}, err
	}
	series.Reading.Notes = append(series.Reading.Notes, in.notes...)
	summary := series.Summary()
	describeSeries(say, series.Reading, summary)
	return series, summary, nil
}
