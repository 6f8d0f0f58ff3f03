// Package decode is the first stage of reading: from a file's bytes to text, through compression and encodings.
package decode

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/option"
)

// ByteOrderMark may open a text, and each of several that were joined.
const ByteOrderMark = "\uFEFF"

const (
	sniffBytes    = 1024      // enough for any magic number; tar's lies furthest in, at byte 257
	bufferBytes   = 64 << 10  // large enough that reads cost little beside parsing
	maxZstdWindow = 128 << 20 // what the zstd program accepts by default
)

// Text is a file, decompressed, in an encoding that agrees with ASCII.
type Text struct {
	*bufio.Reader
	Compression string // empty for none
	Encoding    string // empty if nothing declared one: the ids then decide

	inPlace *io.SectionReader // the file as it came, if any part of it can be read
	meter   *metered
}

// Head returns the first bytes without consuming them.
func (t *Text) Head() ([]byte, error) {
	head, err := t.Peek(sniffBytes)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
}

// Decoder opens the files of one call, and holds them all together to Options.MaxBytes.
type Decoder struct {
	options   *option.Options
	encoding  encoding.Encoding // nil to infer
	bytesRead int64

	bytesHeld, bytesKept int64 // in memory: in all, and for longer than one file
	open, kept           []io.Closer
}

// New checks the options that bear on decoding.
func New(o *option.Options) (*Decoder, error) {
	named, err := namedEncoding(o)
	return &Decoder{options: o, encoding: named}, err
}

// Open undoes compression and any declared encoding, and refuses binary formats.
func (d *Decoder) Open(file io.Reader) (*Text, error) {
	t, err := d.Unpack(file)
	if err != nil {
		return nil, err
	}
	return t, d.Transcode(t)
}

// Unpack undoes compression, and counts what is then read against the limit.
func (d *Decoder) Unpack(file io.Reader) (*Text, error) {
	inPlace, _ := InPlace(file)
	t, err := decompressed(file)
	if err != nil {
		return nil, err
	}
	t.inPlace, t.meter = inPlace, &metered{source: t.Reader, decoder: d}
	t.Reader = bufio.NewReaderSize(t.meter, bufferBytes)
	return t, nil
}

// Transcode makes an unpacked file yield UTF-8 where its encoding is declared. It refuses binary formats.
func (d *Decoder) Transcode(t *Text) error {
	head, err := t.Head()
	if err != nil {
		return err
	}
	for _, format := range binaryFormats {
		if len(head) > format.offset && bytes.HasPrefix(head[format.offset:], []byte(format.magic)) {
			return Unsupported(format.name)
		}
	}
	name, declared := markedEncoding(head)
	if name == "" && d.encoding != nil {
		name, declared = strings.ToLower(d.options.Encoding), d.encoding
	} else if name == "" {
		name, declared = unmarkedUTF16(head)
	}
	t.Encoding = name
	if declared != nil && declared != unicode.UTF8 {
		t.Reader = bufio.NewReaderSize(declared.NewDecoder().Reader(t.Reader), bufferBytes)
	}
	return nil
}

// Charge counts n more bytes of unpacked input, and fails once they pass the limit.
func (d *Decoder) Charge(n int64) error {
	d.bytesRead += n
	if err := d.Expect(0); err != nil {
		return err
	}
	return d.account()
}

func (d *Decoder) account() error {
	if d.options.Accountant == nil {
		return nil
	}
	return d.options.Accountant.Account(d.bytesRead, d.bytesHeld)
}

func (d *Decoder) tooLarge() error {
	return fault.New(fault.TooLarge, "body_too_large", "the input is larger than the limit of %d bytes, counted after decompression", d.options.MaxBytes)
}

// metered charges what is read to a decoder.
type metered struct {
	source  io.Reader
	decoder *Decoder // nil once the file is known to be charged in another way
	charged int64
}

func (m *metered) Read(p []byte) (int, error) {
	n, err := m.source.Read(p)
	if m.decoder == nil {
		return n, err
	}
	m.charged += int64(n)
	if err := m.decoder.Charge(int64(n)); err != nil {
		return 0, err
	}
	return n, err
}
