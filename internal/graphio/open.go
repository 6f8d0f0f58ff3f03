package graphio

import (
	"io"

	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/table"
)

// open returns a file's table, and the text that it is read from. It is the one place that tells formats apart.
func (s *stages) open(file io.Reader) (*decode.Text, *table.Table, error) {
	text, err := s.decoder.Unpack(file)
	if err != nil {
		return nil, nil, err
	}
	if err := s.decoder.Transcode(text); err != nil {
		return nil, nil, err
	}
	t, err := s.dialect.Text(text)
	return text, t, err
}
