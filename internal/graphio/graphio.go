// Package graphio reads edge lists, event logs and embeddings as people have
// saved them. A file is read right or refused with the cause: whatever had to
// be inferred is reported in a Reading, and whatever can be read two ways is
// an error that names the option that settles it.
//
// A file passes through these stages, each a package:
//
//	decode   bytes into text: compression and encodings
//	dialect  text into a table.Table: separator, quotes, title and header
//	         (parquet, xlsx, jsonrows and graphxml make one of their formats, and archive lists a zip or tar)
//	roles    which column is what
//	dates    what the times mean, and the windows that hold them
//
// This package reads the rows into a log of links, and cuts that into a Series of steps.
package graphio

import (
	"cmp"
	"io"

	"github.com/linkcast/linkcast/internal/graphio/dates"
	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/dialect"
	"github.com/linkcast/linkcast/internal/graphio/option"
	"github.com/linkcast/linkcast/internal/graphio/roles"
)

// MaxSteps is the limit on a series. That on a line is package dialect's, and those on ids, nodes and edges are package graph's.
const MaxSteps = 100_000

// Limits that keep a small file from making a huge series.
const (
	maxLinkSteps   = 500_000_000 // links that last, counted in each of their steps; about a minute's work
	maxLinksInRow  = 10_000      // from a row that has lists in several cells
	shortestRow    = 4           // bytes, as in "a,b\n": what such a link counts for against Options.MaxBytes
	maxTotalWeight = 1e300       // so that no sum over MaxSteps steps overflows
)

// Options say how to read files. The zero value infers all that it can.
type Options = option.Options

// OptionNames lists, in order, the names that Options.Set takes.
func OptionNames() []string { return option.Names() }

// SnapshotOptionNames lists those of OptionNames that bear on ReadSnapshot.
func SnapshotOptionNames() []string { return option.SnapshotNames() }

// Compression names the format that a file's first bytes announce, or is "" for none.
func Compression(head []byte) string { return decode.Compression(head) }

// Decompress undoes any compression, which it knows by the first bytes. Other data passes as it is.
func Decompress(r io.Reader) (io.Reader, error) { return decode.Decompress(r) }

// stages are the stages of reading, set up with the options of one call.
type stages struct {
	options  *Options
	decoder  *decode.Decoder
	dialect  *dialect.Parser
	choices  roles.Choices
	calendar *dates.Calendar
	split    string // between several ends in a cell; empty if the user has named none
}

func newStages(o *Options) (*stages, error) {
	if err := o.Kind.Check(); err != nil {
		return nil, err
	}
	split, ok := dialect.ParseSeparator(o.Split)
	if !ok && o.Split != option.None {
		return nil, o.Invalid("split", o.Split, "semicolon, comma, bar, space, one ASCII character, or none")
	}
	if !ok {
		split = ""
	}
	calendar, timeErr := dates.NewCalendar(o)
	choices, columnsErr := roles.ParseChoices(o)
	decoder, encodingErr := decode.New(o)
	parser, dialectErr := dialect.New(o, choices.Headings())
	return &stages{o, decoder, parser, choices, calendar, split}, cmp.Or(timeErr, columnsErr, encodingErr, dialectErr)
}
