package client

import (
	"bytes"
	"cmp"
	"context"
	"mime/multipart"
	"net/http"
	"net/url"
	"time"
)

// File is a file to import, compressed or not. Files are read in the order of their names.
type File struct {
	Name    string
	Content []byte
}

// Import says how files were read, and what became of them.
type Import struct {
	Network string         `json:"network"`
	DryRun  bool           `json:"dry_run"`
	Reading Reading        `json:"reading"`
	Summary SeriesSummary  `json:"summary"`
	Steps   []ImportedStep `json:"steps"`
	Added   int            `json:"added"` // steps that were not stored before
}

// Reading says how files were read.
type Reading struct {
	Files             []FileReading      `json:"files"`
	Rows              int                `json:"rows"`
	StepsFrom         string             `json:"steps_from"` // "files", "step_column" or "windows"
	TimeFormat        string             `json:"time_format,omitempty"`
	TimeZone          string             `json:"time_zone,omitempty"`
	Window            string             `json:"window,omitempty"`
	SuggestedWindow   string             `json:"suggested_window,omitempty"` // for a dated log that was read as one step
	SuggestedSettings []SuggestedSetting `json:"suggested_settings,omitempty"`
	Corrected         bool               `json:"corrected,omitempty"` // the first release read the files otherwise, as the option legacy does
	Notes             []string           `json:"notes"`               // what was dropped, assumed or doubtful
}

// SuggestedSetting is a setting of the network that the files show the signs of.
type SuggestedSetting struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// FileReading says how one file was read.
type FileReading struct {
	Name        string   `json:"name,omitempty"`
	Format      string   `json:"format,omitempty"` // such as Parquet; empty for delimited text
	Compression string   `json:"compression,omitempty"`
	Encoding    string   `json:"encoding"`
	Separator   string   `json:"separator"`
	HeaderLine  int      `json:"header_line"` // 0 without a header
	Columns     []Column `json:"columns"`
	Rows        int      `json:"rows"`
	Embedding   string   `json:"embedding,omitempty"` // the file that gave its coordinates
}

// Column is a column of a file, and what it was taken for.
type Column struct {
	Name string `json:"name,omitempty"`
	Role string `json:"role"`
}

// SeriesSummary describes a series as a whole.
type SeriesSummary struct {
	Steps          int     `json:"steps"`
	FirstLabel     string  `json:"first_label"`
	LastLabel      string  `json:"last_label"`
	Nodes          int     `json:"nodes"`     // distinct, over all steps
	MinEdges       int     `json:"min_edges"` // in a step
	MaxEdges       int     `json:"max_edges"`
	Dropped        Dropped `json:"dropped"`
	CutShort       bool    `json:"cut_short"`         // of the last step
	NodesComeAndGo bool    `json:"nodes_come_and_go"` // the setting KeepNodes would suit this series
}

// ImportedStep is one step of a series.
type ImportedStep struct {
	Step     int       `json:"step"`
	Label    string    `json:"label"`
	Start    time.Time `json:"start,omitzero"`
	End      time.Time `json:"end,omitzero"`
	Nodes    int       `json:"nodes"`
	Edges    int       `json:"edges"`
	CutShort bool      `json:"cut_short"` // the log ends before this window does
}

// Import stores a whole series, or none of it: an event log, a file with a step
// column, or a file for each step. The options are the route's query parameters,
// such as window, first_step and dry_run. The steps are then pending, so
// [Client.Await] the last.
func (c *Client) Import(ctx context.Context, network string, files []File, options url.Values) (Import, error) {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for _, file := range files {
		part, _ := form.CreateFormFile("files", cmp.Or(file.Name, "upload")) // writes to a buffer cannot fail
		_, _ = part.Write(file.Content)
	}
	_ = form.Close()
	return call[Import](ctx, c, request{
		method: http.MethodPost, path: networkPath(network) + "/import", query: options, contentType: form.FormDataContentType(), body: body.Bytes(),
	})
}
