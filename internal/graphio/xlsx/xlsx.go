// Package xlsx reads one sheet of an Excel workbook as a table. A cell gives its value and not
// its appearance: a formula its last result, a number all its digits, and a date the ISO form.
package xlsx

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/dialect"
	"github.com/linkcast/linkcast/internal/graphio/option"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
	"github.com/linkcast/linkcast/internal/phrase"
)

// topRows of each sheet are searched for a header that names the two ends.
const topRows = 30

// Open returns the table in a zip archive that is a workbook.
func Open(whole *io.SectionReader, decoder *decode.Decoder, grid *dialect.Parser, o *option.Options) (_ *table.Table, err error) {
	defer decode.BlameFile("xlsx", &err)
	size, err := checkParts(whole, decoder)
	if err != nil {
		return nil, err
	}
	// With both limits at its size, no part goes to a temporary file.
	file, err := excelize.OpenReader(io.NewSectionReader(whole, 0, whole.Size()), excelize.Options{UnzipSizeLimit: size, UnzipXMLSizeLimit: size})
	if err != nil {
		return nil, err
	}
	b := &workbook{file: file, decoder: decoder}
	if err := b.markDates(); err != nil {
		return nil, err
	}
	name, others, err := b.chooseSheet(o)
	if err != nil {
		return nil, err
	}
	rows, err := b.rows(name)
	if err != nil {
		return nil, err
	}
	t, err := grid.Grid("xlsx", rows)
	if err == nil && len(others) > 0 && o.Sheet == "" {
		t.Note("the sheet %q was read, and not %s; %s names another", name, quotedList(others), o.Name("sheet"))
	}
	return t, err
}

type workbook struct {
	file     *excelize.File
	decoder  *decode.Decoder
	date1904 bool
}

// chooseSheet takes the sheet that the user names, or the only one with content, or the only one whose header names the ends.
func (b *workbook) chooseSheet(o *option.Options) (name string, others []string, err error) {
	all := b.file.GetSheetList()
	if o.Sheet != "" {
		if i := slices.IndexFunc(all, func(name string) bool { return strings.EqualFold(name, o.Sheet) }); i >= 0 {
			return all[i], nil, nil
		}
		if number, err := strconv.Atoi(o.Sheet); err == nil && 1 <= number && number <= len(all) {
			return all[number-1], nil, nil
		}
		return "", nil, o.Invalid("sheet", o.Sheet, "one of "+quotedList(all))
	}
	var filled, withEnds []string
	for _, name := range all {
		if visible, _ := b.file.GetSheetVisible(name); !visible {
			continue
		}
		hasContent, namesEnds, err := b.survey(name)
		if err != nil {
			return "", nil, err
		}
		if hasContent {
			filled = append(filled, name)
		}
		if namesEnds {
			withEnds = append(withEnds, name)
		}
	}
	candidates := filled
	if len(withEnds) > 0 {
		candidates = withEnds
	}
	switch len(candidates) {
	case 0:
		return "", nil, fault.New(fault.Invalid, "no_edges", "the workbook has no visible sheet with content")
	case 1:
		name = candidates[0]
		return name, slices.DeleteFunc(filled, func(other string) bool { return other == name }), nil
	default:
		example := candidates[0]
		if strings.ContainsFunc(example, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) { // it would not stand in a query as it is
			example = strconv.Itoa(slices.Index(all, example) + 1)
		}
		return "", nil, fault.New(fault.Invalid, "several_sheets", "the sheets %s could each hold the edges; choose one by name or number, as with %s, or save each as a file of its own to read them all",
			quotedList(candidates), o.With("sheet", example))
	}
}

func (b *workbook) survey(sheet string) (hasContent, namesEnds bool, err error) {
	rows, err := b.rows(sheet)
	for seen := 0; err == nil && seen < topRows && !namesEnds; seen++ {
		var cells [][]byte
		cells, _, err = rows.Next()
		hasContent, namesEnds = hasContent || len(cells) > 0, vocab.NamesEnds(table.TidyCells(cells))
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return hasContent, namesEnds, err
}

func quotedList(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(name)
	}
	return phrase.List(quoted)
}
