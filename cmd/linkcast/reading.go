package main

import (
	"fmt"
	"slices"

	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/phrase"
)

// printer writes one line, as console.say and console.warn do.
type printer func(format string, args ...any)

// describeSeries says how files were read, and what steps they make.
func describeSeries(say printer, r graphio.Reading, sum graphio.Summary) {
	notes := r.Notes
	if r.SuggestedWindow != "" { // nothing else matters as much
		say("Note: %s", notes[0])
		notes = notes[1:]
	}
	describeFiles(say, r.Files)
	if r.TimeFormat != "" {
		say("  times    %s; time zone %s", r.TimeFormat, r.TimeZone)
	}
	say("  rows     %d, of which %d repeat a link within a step and %d are self-loops", r.Rows, sum.Dropped.Repeats, sum.Dropped.SelfLoops)
	origin := map[string]string{
		graphio.FromFiles: "one for each file", graphio.FromStepColumn: "by the step column", graphio.FromWindows: "in windows of " + r.Window,
	}[r.StepsFrom]
	say("  series   %s, %s: %s", phrase.Count(sum.Steps, "step"), origin, span(sum.FirstLabel, sum.LastLabel))
	say("  size     %d nodes in all; edges a step: %s", sum.Nodes, span(sum.MinEdges, sum.MaxEdges))
	for _, note := range notes {
		say("  note     %s", note)
	}
	for _, setting := range r.SuggestedSettings {
		say("  hint     %s; consider --%s for a new network", setting.Reason, setting.Name)
	}
}

// describeFiles describes each run of files that were read alike.
func describeFiles(say printer, files []graphio.FileReading) {
	for len(files) > 0 {
		first := files[0]
		alike := slices.IndexFunc(files, func(f graphio.FileReading) bool {
			return f.Format() != first.Format() || f.Roles() != first.Roles() || (f.Embedding == "") != (first.Embedding == "")
		})
		if alike < 0 {
			alike = len(files)
		}
		if alike == 1 {
			say("Read %s", first.Name)
		} else {
			say("Read %d files, %s", alike, span(first.Name, files[alike-1].Name))
		}
		say("  format   %s", first.Format())
		say("  columns  %s", first.Roles())
		if first.Embedding != "" {
			say("  geometry %s", span(first.Embedding, files[alike-1].Embedding))
		}
		files = files[alike:]
	}
}

func span[T comparable](first, last T) string {
	if first == last {
		return fmt.Sprint(first)
	}
	return fmt.Sprintf("%v to %v", first, last)
}
