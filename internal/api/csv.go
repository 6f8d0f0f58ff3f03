package api

import (
	"encoding/csv"
	"io"
	"mime"
	"strconv"
	"strings"
)

// table writes CSV cell by cell, so that text and numbers cannot be mixed up.
type table struct {
	out *csv.Writer
	row []string
	err error // why the rows could not all be had
}

// tableWriter returns what writes the table that fill makes.
func tableWriter(fill func(*table)) func(io.Writer) error {
	return func(w io.Writer) error {
		t := &table{out: csv.NewWriter(w)}
		fill(t)
		if t.err != nil {
			return t.err
		}
		t.out.Flush()
		return t.out.Error()
	}
}

func (t *table) header(names ...string) { t.text(names...).end() }

// text adds cells of text. One that a spreadsheet would run as a formula gets an apostrophe in front.
func (t *table) text(cells ...string) *table {
	for _, cell := range cells {
		if start := strings.TrimLeft(cell, " "); start != "" && strings.ContainsRune("=+-@\t\r\n＝＋－＠", []rune(start)[0]) {
			cell = "'" + cell
		}
		t.row = append(t.row, cell)
	}
	return t
}

func (t *table) numbers(cells ...float64) *table {
	for _, cell := range cells {
		t.row = append(t.row, strconv.FormatFloat(cell, 'g', -1, 64))
	}
	return t
}

func (t *table) integers(cells ...int) *table {
	for _, cell := range cells {
		t.row = append(t.row, strconv.Itoa(cell))
	}
	return t
}

func (t *table) blank(cells int) *table { return t.text(make([]string, cells)...) }

func (t *table) end() {
	_ = t.out.Write(t.row) // tableWriter reports any error
	t.row = t.row[:0]
}

// wantsCSV goes by the parameter format, or without one by the Accept header.
func (r *request) wantsCSV() bool {
	if r.query.Has("format") {
		return r.query.Get("format") == "csv"
	}
	return prefersCSV(r.Header.Get("Accept"))
}

// prefersCSV reports whether an Accept header ranks CSV above JSON.
func prefersCSV(accept string) bool {
	if !strings.Contains(strings.ToLower(accept), "text/csv") {
		return false
	}
	quality := map[string]float64{}
	for choice := range strings.SplitSeq(accept, ",") {
		mediaType, parameters, _ := mime.ParseMediaType(choice)
		quality[mediaType] = 1
		if q, err := strconv.ParseFloat(parameters["q"], 64); err == nil {
			quality[mediaType] = q
		}
	}
	return quality["text/csv"] > quality["application/json"]
}
