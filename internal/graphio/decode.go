package graphio

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/linkcast/linkcast/internal/fault"
)

const (
	sniffBytes    = 1024
	bufferBytes   = 64 << 10
	maxZstdWindow = 128 << 20
	byteOrderMark = "\uFEFF"
)

// text is a file, decompressed, in an encoding that agrees with ASCII.
type text struct {
	*bufio.Reader
	compression string
	encoding    string // empty if nothing declared one: the ids then decide
}

// Decompress undoes gzip, bzip2 or zstd, which it knows by their first bytes. Other data passes as it is.
func Decompress(r io.Reader) (io.Reader, error) { return decompressed(r) }

func decompressed(file io.Reader) (*text, error) {
	t := &text{Reader: bufio.NewReaderSize(file, bufferBytes)}
	for range 2 { // a client may compress a file that is compressed already
		if err := t.decompress(); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// decode undoes compression and any declared encoding, and refuses binary formats.
func (r *rules) decode(file io.Reader) (*text, error) {
	t, err := decompressed(file)
	if err != nil {
		return nil, err
	}
	t.Reader = bufio.NewReaderSize(&metered{t.Reader, r}, bufferBytes)
	head, err := t.head()
	if err != nil {
		return nil, err
	}
	for _, format := range binaryFormats {
		if len(head) > format.offset && bytes.HasPrefix(head[format.offset:], []byte(format.magic)) {
			return nil, unsupported(format.name)
		}
	}
	name, declared := markedEncoding(head)
	if name == "" && r.encoding != nil {
		name, declared = strings.ToLower(r.Encoding), r.encoding
	} else if name == "" {
		name, declared = unmarkedUTF16(head)
	}
	t.encoding = name
	if declared != nil && declared != unicode.UTF8 {
		t.Reader = bufio.NewReaderSize(declared.NewDecoder().Reader(t.Reader), bufferBytes)
	}
	return t, nil
}

// head returns the first bytes without consuming them.
func (t *text) head() ([]byte, error) {
	head, err := t.Peek(sniffBytes)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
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

func (t *text) decompress() error {
	head, err := t.head()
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
	t.Reader, t.compression = bufio.NewReaderSize(d, bufferBytes), d.format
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
	return malformed("damaged_file", "the %s data is cut short or damaged (%v); copy or download the file again", d.format, err)
}

// metered enforces Options.MaxBytes.
type metered struct {
	source io.Reader
	rules  *rules
}

func (m *metered) Read(p []byte) (int, error) {
	n, err := m.source.Read(p)
	m.rules.bytesRead += int64(n)
	if limit := m.rules.MaxBytes; limit > 0 && m.rules.bytesRead > limit {
		return 0, fault.New(fault.TooLarge, "body_too_large", "the input is larger than the limit of %d bytes, counted after decompression", limit)
	}
	return n, err
}

func markedEncoding(head []byte) (string, encoding.Encoding) {
	switch start := string(head[:min(len(head), 4)]); {
	case strings.HasPrefix(start, byteOrderMark):
		return "utf-8", unicode.UTF8
	case start == "\xff\xfe\x00\x00", start == "\x00\x00\xfe\xff":
		return "utf-32", utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case strings.HasPrefix(start, "\xff\xfe"), strings.HasPrefix(start, "\xfe\xff"):
		return "utf-16", unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM)
	}
	return "", nil
}

// unmarkedUTF16 knows UTF-16 by the zero byte beside each ASCII character.
func unmarkedUTF16(head []byte) (string, encoding.Encoding) {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := max(2, len(head)/8); {
	case zeros[1] >= enough && zeros[1] > 8*zeros[0]:
		return "utf-16le", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] >= enough && zeros[0] > 8*zeros[1]:
		return "utf-16be", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return "", nil
}

// codePages are names in common use that neither index of x/text has.
var codePages = map[string]string{
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874",
	"latin-1": "latin1", "utf16": "utf-16", "utf-8-sig": "utf-8", "macroman": "macintosh",
}

func (r *rules) parseEncoding() error {
	name := strings.ToLower(r.Encoding)
	if name == "" {
		return nil
	}
	if alias, ok := codePages[name]; ok {
		name = alias
	}
	if r.encoding, _ = htmlindex.Get(name); r.encoding == nil {
		r.encoding, _ = ianaindex.IANA.Encoding(name)
	}
	if r.encoding == nil || r.encoding == encoding.Replacement {
		return r.invalid("encoding", r.Encoding, "a name such as utf-8, utf-16le, windows-1250, windows-1251, shift_jis, gbk or euc-kr")
	}
	return nil
}
