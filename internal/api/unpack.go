package api

import (
	"bufio"
	"bytes"
	"io"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio"
)

// file prepares a file of the body for a parser. It leaves no compression for
// the parser to undo, so that all the text is counted and charged to the lease.
func (w *bodyReader) file(source io.Reader) (*bufio.Reader, error) {
	text := bufio.NewReader(source)
	w.compression = graphio.Compression(peek(text))
	if w.compression != "" {
		plain, err := w.unpack(text)
		if err != nil {
			return nil, err
		}
		text = bufio.NewReader(plain)
		if graphio.Compression(peek(text)) != "" {
			return nil, fault.New(fault.Malformed, "damaged_file", "the file is compressed more than twice; compress it once")
		}
	}
	if w.err != nil {
		return nil, w.err
	}
	return bufio.NewReaderSize(metered{source: text, incoming: w, cost: parseCost, text: true}, sniffBytes), nil
}

// unpack takes in all of source and measures it unpacked before any is parsed,
// which refuses a body that is too large many times sooner.
func (w *bodyReader) unpack(source io.Reader) (io.Reader, error) {
	packed, err := io.ReadAll(metered{source: source, incoming: w, cost: 2})
	if err != nil {
		return nil, err
	}
	plain, err := graphio.Decompress(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	switch size, err := io.Copy(io.Discard, io.LimitReader(plain, w.limit+1)); {
	case err != nil:
		return nil, err
	case size > w.limit:
		return nil, w.tooLarge()
	default:
		return graphio.Decompress(bytes.NewReader(packed))
	}
}
