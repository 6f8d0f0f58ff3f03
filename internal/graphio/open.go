package graphio

import (
	"io"

	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/graphxml"
	"github.com/linkcast/linkcast/internal/graphio/jsonrows"
	"github.com/linkcast/linkcast/internal/graphio/parquet"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/xlsx"
)

// open returns a file's table, and the text that it is read from. It is the one place that tells formats apart.
func (s *stages) open(file io.Reader) (*decode.Text, *table.Table, error) {
	s.decoder.Release()
	text, err := s.decoder.Unpack(file)
	if err != nil {
		return nil, nil, err
	}
	head, err := text.Head()
	if err != nil {
		return nil, nil, err
	}
	read := s.readText
	if format := decode.FormatOf(head); format == decode.Parquet || format == decode.Zip {
		read = func(text *decode.Text) (*table.Table, error) { return s.readBinary(format, text) }
	}
	t, err := read(text)
	return text, t, err
}

func (s *stages) readBinary(format decode.Format, text *decode.Text) (*table.Table, error) {
	whole, err := s.decoder.Whole(text)
	if err != nil {
		return nil, err
	}
	text.Encoding = "utf-8"
	if format == decode.Parquet {
		return parquet.Open(whole, s.decoder)
	}
	return xlsx.Open(whole, s.decoder, s.dialect, s.options)
}

func (s *stages) readText(text *decode.Text) (*table.Table, error) {
	if err := s.decoder.Transcode(text); err != nil {
		return nil, err
	}
	head, err := text.Head()
	if err != nil {
		return nil, err
	}
	switch format := decode.FormatOf(head); {
	case s.options.Separator != "" || s.options.SkipLines > 0: // the user says that it is delimited text
		return s.dialect.Text(text)
	case format == decode.JSON:
		return jsonrows.Open(text, s.decoder, s.dialect)
	case format == decode.XML:
		return graphxml.Open(text, s.decoder, s.options.Kind.Directed)
	default:
		return s.dialect.Text(text)
	}
}

// HasOwnFormat reports whether a file's first bytes show an archive, Parquet, a workbook, XML,
// or JSON that lists records. It is false for delimited text, and for JSON that is one object.
func HasOwnFormat(head []byte) bool {
	format := decode.FormatOf(head)
	return format != "" && (format != decode.JSON || jsonrows.ListsRecords(head))
}
