package api

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"regexp"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/store"
)

// jsonOpening matches the start of JSON, also as a shell or Python may have
// mangled it or below a comment, so that it is never taken for an edge list.
// It does not match an edge list whose ids are in braces or brackets.
var jsonOpening = regexp.MustCompile(`(?m)^\s*'?(\{\s*(["'}]|[a-z]+\s*:)|\[\s*([{"'\]]|\[\s*["'\d]))|["']edges["']\s*:`)

const curlsDefaultType = "application/x-www-form-urlencoded"

// readSnapshot reads a body that is JSON, an edge list, or a form of files.
func (r *request) readSnapshot() (posted, error) {
	options, err := r.fileOptions(graphio.SnapshotOptionNames())
	if err != nil {
		return posted{}, err
	}
	if r.mediaType() == "multipart/form-data" {
		return r.readSnapshotForm(options)
	}
	file, err := r.openFile(r.api.MaxBody)
	if err != nil {
		return posted{}, err
	}
	if isSnapshotJSON(file, r.mediaType()) {
		return decodeSnapshot(file, options.Kind)
	}
	if len(peek(file)) == 0 && (r.mediaType() == "" || r.mediaType() == curlsDefaultType) {
		return posted{}, fault.New(fault.Malformed, "missing_body",
			`the request has no body, as when curl cannot read its file; for an empty snapshot, send {"edges": []} or an empty body as text/plain`)
	}
	return r.readEdgeList(file, options)
}

func (r *request) mediaType() string {
	mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	return mediaType
}

// fileOptions reads the named options from the query, and finds the kind of snapshot to build.
func (r *request) fileOptions(names []string) (graphio.Options, error) {
	options := graphio.Options{MaxBytes: r.api.MaxBody, Accountant: &unpackedMemory{request: r}}
	for _, name := range names {
		if r.query.Has(name) {
			r.note(options.Set(name, r.query.Get(name)))
		}
	}
	kind, err := r.kind()
	options.Kind = kind
	return options, err
}

// isSnapshotJSON tells the API's own JSON from the files that the reader takes, JSON records among them.
func isSnapshotJSON(file *bufio.Reader, mediaType string) bool {
	head, _ := io.ReadAll(withoutByteOrderMark(bufio.NewReader(bytes.NewReader(peek(file)))))
	if graphio.HasOwnFormat(head) || mediaType == "application/x-ndjson" || mediaType == "application/jsonl" {
		return false
	}
	return mediaType == "application/json" || strings.HasSuffix(mediaType, "+json") || jsonOpening.Match(head)
}

// checkLineEnds refuses a file sent with curl's -d, which joins its lines into one.
func (r *request) checkLineEnds(file *bufio.Reader) error {
	head := peek(file)
	if r.mediaType() != curlsDefaultType || bytes.ContainsAny(head, "\r\n") || r.incoming.compression != "" || graphio.HasOwnFormat(head) {
		return nil
	}
	if fields := bytes.FieldsFunc(head, func(c rune) bool { return strings.ContainsRune(" \t,;|", c) }); len(fields) <= 2 {
		return nil
	}
	return fault.New(fault.Malformed, "line_ends_missing",
		"line 1 has no end, as when curl's -d has joined a file's lines; use --data-binary, or end the line")
}

func (r *request) readEdgeList(file *bufio.Reader, options graphio.Options) (p posted, err error) {
	if err := r.checkLineEnds(file); err != nil {
		return p, err
	}
	empty := len(peek(file)) == 0
	var reading graphio.Reading
	p.snapshot, p.intake.Dropped, reading, err = graphio.ReadSnapshot(file, options)
	for _, note := range reading.Notes {
		p.intake.Warnings = append(p.intake.Warnings, forecast.Warning{Code: store.WarnReading, Message: note})
	}
	if empty {
		p.intake.Warnings = []forecast.Warning{{Code: store.WarnEmptyFile, Message: "the file is empty, so it was stored as a snapshot without links"}}
	}
	return p, err
}

func (r *request) readSnapshotForm(options graphio.Options) (p posted, err error) {
	var embedding *graph.Embedding
	err = r.eachPart(func(part *multipart.Part, file *bufio.Reader) (err error) {
		switch name := part.FormName(); {
		case name == "edges" && p.snapshot == nil && isSnapshotJSON(file, ""):
			p, err = decodeSnapshot(file, options.Kind)
		case name == "edges" && p.snapshot == nil:
			p, err = r.readEdgeList(file, options)
		case name == "embedding" && embedding == nil:
			embedding, err = graphio.ReadEmbedding(file, options)
		default:
			err = fault.New(fault.Invalid, "unknown_field", "the form takes one file edges and one file embedding; step and label go in the query")
		}
		return err
	})
	switch {
	case err != nil:
		return p, err
	case p.snapshot == nil:
		return p, fault.New(fault.Invalid, "missing_field", "the form has no file edges; add it, as with curl -F edges=@FILE")
	case embedding != nil:
		p.snapshot.Embedding = embedding
	}
	return p, nil
}

// eachPart calls read on the parts of a multipart body, in order.
func (r *request) eachPart(read func(*multipart.Part, *bufio.Reader) error) error {
	body, err := r.openBody(r.api.MaxBody)
	if err != nil {
		return err
	}
	_, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	form := multipart.NewReader(body, parameters["boundary"])
	for {
		part, err := form.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF is a form that was cut short
			_, err = io.Copy(io.Discard, body)
			return err
		}
		if err != nil {
			return brokenForm(err)
		}
		file, err := r.incoming.file(formPart{part})
		if err == nil {
			err = read(part, file)
		}
		if err != nil {
			return fault.At(err, "form field %.40q", part.FormName())
		}
	}
}

// formPart blames the client for a part that cannot be read.
type formPart struct{ part *multipart.Part }

func (f formPart) Read(p []byte) (int, error) {
	n, err := f.part.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = brokenForm(err)
	}
	return n, err
}

func brokenForm(err error) error {
	return fault.New(fault.Malformed, "invalid_multipart", "the multipart body cannot be read (%.200v); let the client build it, as curl -F does", err)
}
