package graphio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/graphio/roles"
	"github.com/linkcast/linkcast/internal/phrase"
)

// Reading says how files were read. Text from the files is quoted in Notes,
// but stands as it is in the names of files and columns.
type Reading struct {
	Files      []FileReading `json:"files"`
	Rows       int           `json:"rows"`
	StepsFrom  string        `json:"steps_from"`            // files, step_column or windows
	TimeFormat string        `json:"time_format,omitempty"` // in words
	TimeZone   string        `json:"time_zone,omitempty"`
	Window     string        `json:"window,omitempty"`
	// SuggestedWindow suits a dated log that was read without a window, and so as one step. The first note then says so.
	SuggestedWindow string `json:"suggested_window,omitempty"`
	// SuggestedSettings are those of directed, weighted and bipartite that the files show the signs of.
	SuggestedSettings []SuggestedSetting `json:"suggested_settings,omitempty"`
	// Corrected says that the files are read otherwise than the first release read them, which Options.Legacy brings back.
	Corrected bool     `json:"corrected,omitempty"`
	Notes     []string `json:"notes"` // what was dropped, assumed or doubtful; never nil
}

// SuggestedSetting is a setting of the network that would suit the files.
type SuggestedSetting struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// Values of Reading.StepsFrom.
const (
	FromFiles      = "files"
	FromStepColumn = "step_column"
	FromWindows    = "windows"
)

// FileReading says how one file was read.
type FileReading struct {
	Name        string   `json:"name,omitempty"`
	FormatName  string   `json:"format,omitempty"` // such as Parquet; empty for delimited text
	Compression string   `json:"compression,omitempty"`
	Encoding    string   `json:"encoding"`
	Separator   string   `json:"separator"`
	HeaderLine  int      `json:"header_line"` // 0 without a header
	Columns     []Column `json:"columns"`
	Rows        int      `json:"rows"`
	Embedding   string   `json:"embedding,omitempty"` // the file that gave its coordinates
}

// Column is a column of a file and what it was taken for.
type Column struct {
	Name string     `json:"name,omitempty"` // from the header
	Role roles.Role `json:"role"`
}

// Format describes the file's form in one line that is safe to print.
func (f FileReading) Format() string {
	parts := []string{f.Encoding, "separated by " + f.Separator, "no header"}
	if f.HeaderLine > 0 {
		parts[2] = fmt.Sprintf("header on line %d", f.HeaderLine)
	}
	if f.FormatName != "" && f.HeaderLine == 0 {
		parts = []string{f.FormatName}
	} else if f.FormatName != "" {
		parts = []string{f.FormatName, parts[2]}
	}
	if f.Compression != "" {
		parts = slices.Insert(parts, 0, f.Compression)
	}
	return strings.Join(parts, ", ")
}

// Roles describes the columns that were used in one line that is safe to print.
func (f FileReading) Roles() string {
	var parts []string
	for i, c := range f.Columns {
		if c.Role != roles.Ignored {
			parts = append(parts, fmt.Sprintf("%s = column %s", c.Role, phrase.Column(i, c.Name)))
		}
	}
	return strings.Join(parts, ", ")
}

// maxNotes bounds the notes on a folder of many files.
const maxNotes = 50

// note adds a note, unless it is there already.
func (r *Reading) note(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	switch {
	case slices.Contains(r.Notes, text) || len(r.Notes) > maxNotes:
	case len(r.Notes) == maxNotes:
		r.Notes = append(r.Notes, "further notes were left out")
	default:
		r.Notes = append(r.Notes, text)
	}
}
