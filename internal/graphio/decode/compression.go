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
	"github.com/ulikunitz/xz"
)

// Decompress undoes gzip, bzip2, zstd or xz, which it knows by their first bytes. Other data passes as it is.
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

// Compression names the format that a file's first bytes announce: gzip, bzip2, zstd, xz, or "" for none.
func Compression(head []byte) string {
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return "gzip"
	case bzip2Magic.Match(head):
		return "bzip2"
	case bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")):
		return "zstd"
	case bytes.HasPrefix(head, []byte("\xfd7zXZ\x00")):
		return "xz"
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
	case "xz":
		d.plain, err = openXZ(head, source)
	default:
		return nil
	}
	if err != nil {
		return d.blame(err)
	}
	t.Reader, t.Compression = bufio.NewReaderSize(d, bufferBytes), d.format
	return nil
}

// openXZ first holds the dictionary to the size of zstd's window, since the library allocates whatever the file asks for.
func openXZ(head []byte, source io.Reader) (io.Reader, error) {
	const (
		streamHeaderBytes = 12
		lzma2Filter       = "\x21\x01" // its id, and the length of its one property
		largestDictionary = 30         // that property for 128 MiB
	)
	if block := head[min(streamHeaderBytes, len(head)):]; len(block) > 0 && block[0] > 0 {
		const checksumBytes = 4
		header := block[:min(4*(int(block[0])+1)-checksumBytes, len(block))]
		if at := bytes.LastIndex(header[:len(header)-1], []byte(lzma2Filter)); at >= 0 && header[at+len(lzma2Filter)] > largestDictionary {
			return nil, errors.New("its dictionary is larger than 128 MiB")
		}
	}
	return xz.NewReader(bufio.NewReaderSize(source, bufferBytes))
}

// Head returns the first bytes of a file without its compression, as far as they can be read.
func Head(file io.Reader) []byte {
	t, err := decompressed(file)
	if err != nil {
		return nil
	}
	head, _ := t.Head()
	return head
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
	return Damaged(d.format, err)
}
