package xlsx

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/archive"
	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/xmlscan"
)

const (
	// elementBytes is about what excelize keeps for an element of a part that it decodes whole, such as the shared strings.
	elementBytes = 100
	// maxRowElements allows a row of the greatest width, with a few runs of text in each cell.
	maxRowElements = 4 * excelize.MaxColumns
)

// otherSpreadsheets are known by one of their parts.
var otherSpreadsheets = map[string]string{
	"xl/workbook.bin": "a binary Excel workbook (xlsb)", "content.xml": "an OpenDocument file (such as ods)", "Index/Document.iwa": "a Numbers document",
}

func isWorkbookPart(m archive.Member) bool { return strings.EqualFold(m.Name, "xl/workbook.xml") }

// IsSpreadsheet reports whether a zip archive is one document, and not a folder of files.
func IsSpreadsheet(members []archive.Member) bool {
	return slices.ContainsFunc(members, func(m archive.Member) bool { return isWorkbookPart(m) || otherSpreadsheets[m.Name] != "" })
}

// checkParts holds a workbook to the limits before excelize unpacks it, and returns its unpacked size.
// It also finds malformed XML, at which excelize would end a sheet in silence.
func checkParts(whole *io.SectionReader, decoder *decode.Decoder) (size int64, err error) {
	parts, err := archive.Zip(whole)
	if err != nil {
		return 0, err
	}
	if !slices.ContainsFunc(parts, isWorkbookPart) {
		kind := "a zip archive within an archive, or one among other files that is not named .zip"
		for _, part := range parts {
			kind = cmp.Or(otherSpreadsheets[part.Name], kind)
		}
		return 0, decode.Unsupported(kind)
	}
	size = archive.TotalSize(parts)
	if err := cmp.Or(decoder.Charge(size), decoder.Hold(size)); err != nil {
		return 0, err
	}
	for _, part := range parts {
		if extension := strings.ToLower(path.Ext(part.Name)); extension == ".xml" || extension == ".rels" {
			if err := checkPart(part, decoder); err != nil {
				return 0, fault.At(err, "in the workbook's part %.100q", part.Name)
			}
		}
	}
	return size, nil
}

func checkPart(part archive.Member, decoder *decode.Decoder) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	in := xmlscan.New(bufio.NewReader(content), false)
	streamed, elements := strings.HasPrefix(strings.ToLower(part.Name), "xl/worksheets/"), 0
	for {
		token, err := in.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		start, ok := token.(xml.StartElement)
		switch {
		case !ok:
		case !streamed:
			err = decoder.Hold(elementBytes)
		case start.Name.Local == "row":
			elements = 0
		case start.Name.Local == "c" || start.Name.Local == "r": // a cell, or a run of its text
			elements++
		}
		if elements > maxRowElements {
			err = fault.New(fault.TooLarge, "line_too_long", "a row has more cells than a sheet has columns")
		}
		if err != nil {
			return err
		}
	}
}
