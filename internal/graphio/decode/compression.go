package decode

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"regexp"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/linkcast/linkcast/internal/fault"
)

// Decompress undoes gzip, bzip2 or zstd, which it knows by their first bytes. Other data passes as it is.
func Decompress(r io.Reader) (io.Reader, error) { return decompressed(r) }

func decompressed(file io.Reader) (*Text, error) {
	t := &Text{Reader: bufio.NewReaderSize(file, bufferBytes)}
	for range 2 { // a client may compress a file that is compressed already
		if err := t.decompress(); err != nil {
			return nil, err
		}
	}
	return t, nil
}

var bzip2Magic = regexp.MustCompile(`^BZh[1-9](1AY&SY|\x17rE8P)`)

// Compression names the format that a file's first bytes announce: gzip, bzip2, zstd, or "" for none.
func Compression(head []byte) string {
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return "gzip"
	case bzip2Magic.Match(head):
		return "bzip2"
	case bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")):
		return "zstd"
	default:
		return ""
	}
}

func (t *Text) decompress() error {
	head, err := t.Head()
	if err != nil {
		return err
	}
	d := &decompressor{format: Compression(head), source: t.Reader}
	switch source := readerFunc(d.readSource); d.format {
	case "gzip":
		d.plain, err = gzip.NewReader(source)
	case "bzip2":
		d.plain = bzip2.NewReader(source)
	case "zstd": // with a concurrency of 1 it starts no goroutine, and needs no Close
		d.plain, err = zstd.NewReader(source, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	default:
		return nil
	}
	if err != nil {
		return d.blame(err)
	}
	t.Reader, t.Compression = bufio.NewReaderSize(d, bufferBytes), d.format
	return nil
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// decompressor tells a damaged file from a failure to read it.
type decompressor struct {
	format        string
	source, plain io.Reader
	sourceErr     error
}

func (d *decompressor) readSource(p []byte) (int, error) {
	n, err := d.source.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		d.sourceErr = err
	}
	return n, err
}

func (d *decompressor) Read(p []byte) (int, error) {
	n, err := d.plain.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = d.blame(err)
	}
	return n, err
}

func (d *decompressor) blame(err error) error {
	if d.sourceErr != nil {
		return d.sourceErr
	}
	return fault.New(fault.Malformed, "damaged_file", "the %s data is cut short or damaged (%v); copy or download the file again", d.format, err)
}
