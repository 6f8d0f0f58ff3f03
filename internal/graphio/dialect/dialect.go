// Package dialect finds the table in a text: its lines and comments, its separator
// and quotes, the title above it and its header.
package dialect

import (
	"slices"
	"strconv"

	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/option"
	"github.com/linkcast/linkcast/internal/graphio/table"
)

// MaxLineBytes is the limit on a line, and on a record of several lines.
const MaxLineBytes = 1 << 20

const (
	bufferBytes   = 64 << 10 // the scanner's first buffer
	lineOverhead  = 16       // bytes that a line of the sample is charged, so that empty ones count
	maxTitleRows  = 30       // how far down a file the table may start
	maxQuoteTries = 100      // times that a record is cut again to close a quote, each at the cost of its length
)

// Parser finds the tables in the files of one call.
type Parser struct {
	options         *option.Options
	chosenSeparator string   // empty to infer
	chosenHeadings  []string // a row that has one of these is the header
}

// New checks the options that bear on the dialect. The headings are those that the user has named.
func New(o *option.Options, headings []string) (*Parser, error) {
	separator, ok := ParseSeparator(o.Separator)
	switch {
	case !ok:
		return nil, o.Invalid("separator", o.Separator, "space, tab, comma, semicolon, bar, or one ASCII character")
	case !slices.Contains([]string{"", "yes", "no"}, o.Header):
		return nil, o.Invalid("header", o.Header, "yes or no")
	case o.Comments != "" && o.Comments != option.None:
		return nil, o.Invalid("comments", o.Comments, "none, or leave it out")
	case o.SkipLines < 0:
		return nil, o.Invalid("skip_lines", strconv.Itoa(o.SkipLines), "0 or more")
	}
	return &Parser{options: o, chosenSeparator: separator, chosenHeadings: headings}, nil
}

// Text returns the table of a delimited text.
func (p *Parser) Text(t *decode.Text) (*table.Table, error) {
	head, err := t.Head()
	if err != nil {
		return nil, err
	}
	if err := decode.RefuseOtherFormats(head); err != nil && p.options.SkipLines == 0 && p.options.Separator == "" {
		return nil, err
	}
	in := NewLines(t)
	in.noComments = p.options.Comments == option.None
	for more := true; more && in.Number < p.options.SkipLines; {
		_, more = in.Next()
	}
	f := &layout{Parser: p, Table: &table.Table{Separator: p.chosenSeparator}}
	if err := f.infer(in); err != nil {
		return nil, err
	}
	rows := &textReader{layout: f, in: in}
	rows.splitter = rows.newSplitter()
	rows.simple, f.Reader = rows.splitter.simple(), rows
	if f.counts != nil {
		f.Reader = &countedReader{layout: f, rows: rows}
	}
	return f.Table, nil
}

// Grid returns the table among rows that are cut into cells already, as those of a
// spreadsheet are. It finds their title and header as it does in text.
func (p *Parser) Grid(format string, r table.Reader) (*table.Table, error) {
	ahead, err := table.ReadAhead(r)
	if err != nil {
		return nil, err
	}
	f := &layout{Parser: p, Table: &table.Table{Reader: ahead, Format: format}, firstLine: p.options.SkipLines + 1}
	ahead.SkipTo(f.firstLine)
	all := ahead.Sample()
	f.placeTable(all, Lines{})
	ahead.SkipTo(f.firstLine)
	f.Profiles = f.Sample.Profiles()
	return f.Table, f.refuseOtherShapes(all)
}
