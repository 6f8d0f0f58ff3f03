package transfer

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"math"
	"os"
	"regexp"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/format"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/wire"
)

// The export format, which docs/storage.md specifies: a Manifest, then one client.Snapshot for each step, in JSON Lines.
const (
	archiveFormat  = "linkcast-export"
	archiveVersion = format.ExportWithPeriods
)

// Manifest opens an export.
type Manifest struct {
	Format   string                 `json:"format"`
	Version  int                    `json:"version"`
	Network  string                 `json:"network"`
	Settings client.SettingsRequest `json:"settings"`
	Watch    [][2]string            `json:"watch,omitempty"`
	Steps    int                    `json:"steps"` // so that a file that is cut short is noticed
}

var archiveOpening = regexp.MustCompile(`^\s*\{\s*"format"\s*:\s*"` + archiveFormat + `"`)

// IsArchive reports whether a file is an export, and returns a reader of the whole file.
func IsArchive(r io.Reader) (bool, io.Reader) {
	head, whole := graphio.Peek(r)
	return archiveOpening.Match(head), whole
}

// Archive is an export that has been checked from end to end.
type Archive struct {
	Manifest
	spool    *os.File
	kind     graph.Kind
	labelled []period.Period // by step, for a version that has no periods
}

// OpenArchive checks an export, compressed or not. It keeps a temporary copy
// until Close, so that r may be a pipe, and no more than a step is in memory.
func OpenArchive(r io.Reader) (*Archive, error) {
	spool, err := os.CreateTemp("", "linkcast-import-")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(spool.Name()) // where an open file can be removed, a crash then leaves nothing behind
	a := &Archive{spool: spool}
	if err := a.load(r); err != nil {
		a.Close()
		return nil, err
	}
	return a, nil
}

func (a *Archive) load(r io.Reader) error {
	if _, err := io.Copy(a.spool, r); err != nil {
		return err
	}
	var labels []string
	for step, err := range a.All() {
		if err != nil {
			return err
		}
		labels = append(labels, step.Label)
	}
	if a.Version == format.ExportJSONLines {
		a.labelled = period.FromLabels(labels)
	}
	return nil
}

// SettingsWith returns the export's settings with some chosen in their place. What its edges carry cannot be chosen.
func (a *Archive) SettingsWith(chosen forecast.SettingsRequest) (forecast.SettingsRequest, error) {
	request := wire.ParseSettingsRequest(a.Settings)
	request.Directed, request.Weighted, request.Bipartite = new(a.kind.Directed), new(a.kind.Weighted), new(a.kind.Bipartite) // which version 1 leaves out
	request = request.Overlay(chosen)
	settings, err := request.Resolve()
	if err == nil && settings.Kind() != a.kind {
		err = errors.New("an export's snapshots have their direction and weights already; leave out --directed and --weighted")
	}
	return request, err
}

// Close removes the temporary copy.
func (a *Archive) Close() {
	_ = a.spool.Close()
	_ = os.Remove(a.spool.Name())
}

// All yields the steps in order, and ends after an error.
func (a *Archive) All() iter.Seq2[graphio.Step, error] {
	return func(yield func(graphio.Step, error) bool) {
		lines, err := a.start()
		for number := 1; err == nil && number <= a.Steps; number++ {
			var step graphio.Step
			step, err = a.readStep(lines, number)
			if err == nil && !yield(step, nil) {
				return
			}
		}
		if err == nil {
			err = a.checkEnd(lines)
		}
		if err != nil {
			yield(graphio.Step{}, err)
		}
	}
}

// start reads the manifest, and returns a reader of the lines after it.
func (a *Archive) start() (*bufio.Reader, error) {
	plain, err := graphio.Decompress(io.NewSectionReader(a.spool, 0, math.MaxInt64))
	if err != nil {
		return nil, err
	}
	lines := bufio.NewReader(plain)
	line, err := lines.ReadBytes('\n')
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	var release struct{ Version int }
	if json.Unmarshal(line, &release) == nil && format.Check(format.Export, release.Version) != nil {
		return nil, damaged(1, "the export has version %d, and this release reads up to version %d; use a newer linkcast", release.Version, archiveVersion)
	}
	if a.Format != "" {
		return lines, nil
	}
	if err := decodeLine(line, 1, &a.Manifest); err != nil {
		return nil, err
	}
	settings, err := wire.ParseSettingsRequest(a.Settings).Resolve()
	a.kind = settings.Kind()
	return lines, err
}

func (a *Archive) readStep(lines *bufio.Reader, number int) (graphio.Step, error) {
	line, err := lines.ReadBytes('\n')
	if err != nil && !errors.Is(err, io.EOF) {
		return graphio.Step{}, err
	}
	if err != nil && !json.Valid(line) {
		return graphio.Step{}, damaged(number+1, "the export is cut short after %d of its %d steps; copy it again", number-1, a.Steps)
	}
	var sent client.Snapshot
	if err := decodeLine(line, number+1, &sent); err != nil {
		return graphio.Step{}, err
	}
	if sent.Step != number {
		return graphio.Step{}, damaged(number+1, "step %d stands where step %d should", sent.Step, number)
	}
	snapshot, err := wire.ParseSnapshot(sent, a.kind)
	when, timeErr := period.New(sent.Start, sent.End, sent.TimeZone)
	if err := cmp.Or(err, timeErr); err != nil {
		return graphio.Step{}, fault.At(err, "line %d", number+1)
	}
	if a.labelled != nil {
		when = a.labelled[number-1]
	}
	return graphio.Step{Number: number, Label: sent.Label, Snapshot: snapshot, Start: when.Start, End: when.End}, nil
}

// checkEnd reads to the end, which also has a compressed file's checksum verified.
func (a *Archive) checkEnd(lines *bufio.Reader) error {
	rest, err := io.ReadAll(io.LimitReader(lines, 4096))
	if err == nil && len(bytes.TrimSpace(rest)) > 0 {
		return damaged(a.Steps+2, "the export goes on after the %d steps that it says it has", a.Steps)
	}
	return err
}

func decodeLine[T any](line []byte, number int, into *T) error {
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		return damaged(number, "this is not what linkcast export writes: %.200v", err)
	}
	return nil
}

func damaged(line int, format string, args ...any) error {
	return fault.At(fault.New(fault.Malformed, "malformed_export", format, args...), "line %d", line)
}
