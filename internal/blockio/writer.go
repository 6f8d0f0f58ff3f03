// Package blockio writes and reads a stream of values in checksummed blocks. A
// reader verifies each block before it hands out a byte of it, so that what decodes
// the values never meets damaged lengths or indexes.
//
// A block is its length and a CRC-32C, both little-endian uint32, and then its
// bytes. The CRC runs on from block to block, so it also shows a block that is
// missing or out of order. An empty block ends the stream.
//
// Errors are sticky: after the first, writes do nothing and reads give zeros, and Close returns it.
package blockio

import (
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
)

const (
	headerBytes   = 8
	maxBlockBytes = 1 << 16 // small enough to stay in the cache between the checksum and its use
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Writer writes a stream. It must be closed.
type Writer struct {
	out   io.Writer
	block []byte // begins with room for the header
	crc   uint32
	err   error
}

// NewWriter starts a stream.
func NewWriter(out io.Writer) *Writer {
	return &Writer{out: out, block: make([]byte, headerBytes, headerBytes+maxBlockBytes)}
}

// Write implements io.Writer.
func (w *Writer) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		w.reserve(1)
		n := min(len(rest), cap(w.block)-len(w.block))
		w.block, rest = append(w.block, rest[:n]...), rest[n:]
	}
	if w.err != nil {
		return 0, w.err
	}
	return len(p), nil
}

// Int writes a number that is not negative, in one byte if it is below 128.
func (w *Writer) Int(n int) {
	w.reserve(binary.MaxVarintLen64)
	w.block = binary.AppendUvarint(w.block, uint64(n))
}

// Float writes a number to the bit.
func (w *Writer) Float(x float64) {
	w.reserve(8)
	w.block = binary.LittleEndian.AppendUint64(w.block, math.Float64bits(x))
}

// Bytes writes a slice with its length.
func (w *Writer) Bytes(p []byte) {
	w.Int(len(p))
	_, _ = w.Write(p) // Close returns the error
}

// reserve makes room for a value, so that no number lies in two blocks.
func (w *Writer) reserve(bytes int) {
	if cap(w.block)-len(w.block) < bytes {
		w.flush()
	}
}

func (w *Writer) flush() {
	w.crc = crc32.Update(w.crc, castagnoli, w.block[headerBytes:])
	binary.LittleEndian.PutUint32(w.block, uint32(len(w.block)-headerBytes))
	binary.LittleEndian.PutUint32(w.block[4:], w.crc)
	if w.err == nil {
		_, w.err = w.out.Write(w.block)
	}
	w.block = w.block[:headerBytes]
}

// Close ends the stream. It does not close the underlying writer.
func (w *Writer) Close() error {
	if len(w.block) > headerBytes {
		w.flush()
	}
	w.flush()
	return w.err
}
