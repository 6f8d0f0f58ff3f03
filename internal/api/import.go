package api

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"strings"
	"unicode"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/store"
	"github.com/linkcast/linkcast/internal/wire"
)

// importFiles stores a whole series as pending steps, or none of it.
func (a *api) importFiles(r *request) (reply, error) {
	first := r.integer("first_step", 1, 1, maxStep-graphio.MaxSteps)
	document := client.Import{Network: r.network, DryRun: r.switchedOn("dry_run")}
	continuity := r.continuity()
	series, err := r.readSeries()
	if err != nil {
		return reply{}, err
	}
	upload := a.Service.NewUpload(r.network, r.lease)
	if err := upload.CheckLength(series.Len()); err != nil {
		return reply{}, err
	}
	document.Reading, document.Summary = wire.Reading(series.Reading), wire.SeriesSummary(series.Summary())
	for step := range series.All() {
		label, intake := printable(step.Label), intakeOf(step)
		document.Steps = append(document.Steps, client.ImportedStep{
			Step: first + step.Number - 1, Label: label, Nodes: len(step.Snapshot.Nodes), Edges: step.Snapshot.Links(), CutShort: step.CutShort,
			Start: intake.Period.Start, End: intake.Period.End,
		})
		if !document.DryRun {
			err = upload.Add(step.Snapshot, label, intake)
		}
		if err := cmp.Or(err, r.Context().Err()); err != nil {
			return reply{}, err
		}
	}
	if document.DryRun {
		return jsonReply(document), nil
	}
	receipt, err := upload.Store(r.Context(), first, "", continuity)
	if err != nil {
		return reply{}, err
	}
	document.Added = receipt.Added
	r.response.Header().Set("Location", networkPath(r.network))
	if receipt.Last.Status == store.Ready {
		return jsonReply(document), nil
	}
	return jsonReply(document).withStatus(http.StatusAccepted), nil
}

// continuity says how closely the series must follow the stored steps.
func (r *request) continuity() store.Continuity {
	switch {
	case r.switchedOn("allow_gap"):
		return store.AllowGap
	case r.query.Has("start"):
		return store.Exactly
	default: // its first window may open at its first event
		return store.Nearly
	}
}

func (r *request) readSeries() (*graphio.Series, error) {
	options, err := r.fileOptions(graphio.OptionNames())
	if err != nil {
		return nil, err
	}
	sources, compression, err := r.sources()
	if err != nil {
		return nil, err
	}
	series, err := graphio.ReadSeries(sources, options)
	if err != nil {
		return nil, err
	}
	for i, file := range series.Reading.Files {
		series.Reading.Files[i].Compression = cmp.Or(compression[file.Name], file.Compression)
	}
	return series, nil
}

// sources returns the body as one file, or the files of a form, and by name the
// compression that each came in. Those of a form are held in memory, since they
// are read in the order of their names.
func (r *request) sources() (sources []graphio.Source, compression map[string]string, err error) {
	compression = map[string]string{}
	add := func(name string, text io.Reader) {
		sources, compression[name] = append(sources, graphio.ReaderSource(name, text)), r.incoming.compression
	}
	if r.mediaType() != "multipart/form-data" {
		file, err := r.openFile(r.api.MaxBody)
		if err != nil {
			return nil, nil, err
		}
		add("upload", file)
		return sources, compression, r.checkLineEnds(file)
	}
	err = r.eachPart(func(part *multipart.Part, file *bufio.Reader) error {
		if part.FileName() == "" {
			return fault.New(fault.Invalid, "unknown_field", "every part must be a file; options go in the query")
		}
		if len(sources) == 2*graphio.MaxSteps {
			return fault.New(fault.TooLarge, "too_many_steps", "a form may have at most %d files", len(sources))
		}
		content, err := io.ReadAll(file)
		add(part.FileName(), bytes.NewReader(content))
		return err
	})
	return sources, compression, err
}

func intakeOf(step graphio.Step) store.Intake {
	intake := store.Intake{Dropped: step.Dropped, Directed: step.Snapshot.Kind.Directed, Period: period.Of(step.Start, step.End)}
	if step.CutShort {
		intake.Warnings = []forecast.Warning{{Code: store.WarnCutShort, Message: "the log ends before this window does, so the snapshot may be incomplete"}}
	}
	return intake
}

// printable makes a label of a file's name, which may be anything.
func printable(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return unicode.ReplacementChar
		}
		return c
	}, fmt.Sprintf("%.*s", maxLabelBytes/4, name))
}
