package blockio

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"
)

// ErrDamaged says that a stream is not what a Writer wrote, or not what was asked of it.
var ErrDamaged = errors.New("the data is damaged or cut short")

// Reader reads the values of a stream, in the order and of the types that they were written.
type Reader struct {
	in     io.Reader
	buffer []byte
	rest   []byte // of the current block
	crc    uint32
	err    error
}

// NewReader starts to read a stream.
func NewReader(in io.Reader) *Reader { return &Reader{in: in, buffer: make([]byte, maxBlockBytes)} }

// Err returns the first error so far.
func (r *Reader) Err() error { return r.err }

// Read implements io.Reader. The end of the stream is ErrDamaged, since a caller knows how much to read.
func (r *Reader) Read(p []byte) (int, error) {
	if len(p) > 0 && !r.has(1) {
		return 0, r.err
	}
	n := copy(p, r.rest)
	r.rest = r.rest[n:]
	return n, nil
}

// ReadByte implements io.ByteReader.
func (r *Reader) ReadByte() (byte, error) {
	var b [1]byte
	_, err := r.Read(b[:])
	return b[0], err
}

// Int reads what Writer.Int wrote.
func (r *Reader) Int() int {
	if !r.has(1) {
		return 0
	}
	n, size := binary.Uvarint(r.rest)
	if size <= 0 || n > math.MaxInt {
		r.fail(ErrDamaged)
		return 0
	}
	r.rest = r.rest[size:]
	return int(n)
}

// Float reads what Writer.Float wrote.
func (r *Reader) Float() float64 {
	if !r.has(8) {
		return 0
	}
	bits := binary.LittleEndian.Uint64(r.rest)
	r.rest = r.rest[8:]
	return math.Float64frombits(bits)
}

// Bytes reads what Writer.Bytes wrote, into a new slice.
func (r *Reader) Bytes() []byte {
	p := make([]byte, r.Int())
	if _, err := io.ReadFull(r, p); err != nil {
		return nil
	}
	return p
}

// Close checks that the stream ends here. It does not close the underlying reader.
func (r *Reader) Close() error {
	if len(r.rest) == 0 {
		r.nextBlock()
	}
	if len(r.rest) > 0 {
		r.fail(ErrDamaged)
	}
	return r.err
}

// has reports whether so many bytes are there to be read, and fails if not.
func (r *Reader) has(bytes int) bool {
	if len(r.rest) == 0 {
		r.nextBlock()
	}
	if len(r.rest) < bytes {
		r.fail(ErrDamaged)
	}
	return r.err == nil
}

func (r *Reader) nextBlock() {
	var header [headerBytes]byte
	if !r.fill(header[:]) {
		return
	}
	size := binary.LittleEndian.Uint32(header[:])
	if size > maxBlockBytes {
		r.fail(ErrDamaged)
		return
	}
	if !r.fill(r.buffer[:size]) {
		return
	}
	r.rest = r.buffer[:size]
	r.crc = crc32.Update(r.crc, castagnoli, r.rest)
	if r.crc != binary.LittleEndian.Uint32(header[4:]) {
		r.fail(ErrDamaged)
	}
}

func (r *Reader) fill(p []byte) bool {
	if r.err != nil {
		return false
	}
	switch _, err := io.ReadFull(r.in, p); {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		r.fail(ErrDamaged)
	case err != nil:
		r.fail(err)
	}
	return r.err == nil
}

func (r *Reader) fail(err error) {
	r.rest = nil
	if r.err == nil {
		r.err = err
	}
}
