package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/klauspost/compress/zstd"

	"github.com/linkcast/linkcast/internal/format"
)

var errCorrupt = errors.New("stored data is damaged")

// These constructors fail only on an invalid option.
var (
	compressor, _   = zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(1<<20), zstd.WithZeroFrames(true))
	decompressor, _ = zstd.NewReader(nil)
)

// compress makes a blob: the version, then one zstd frame with its checksum.
func compress(payload []byte) []byte { return compressAs(format.BlobZstd, payload) }

func compressAs(version byte, payload []byte) []byte {
	return compressor.EncodeAll(payload, append(make([]byte, 0, 1+compressor.MaxEncodedSize(len(payload))), version))
}

func decompress(blob []byte) ([]byte, error) { return decompressInto(nil, blob) }

// decompressInto overwrites buffer, if that is large enough.
func decompressInto(buffer, blob []byte) ([]byte, error) {
	if len(blob) == 0 {
		return nil, errCorrupt
	}
	if err := format.Check(format.Blob, int(blob[0])); err != nil {
		return nil, fmt.Errorf("%w, or %w", errCorrupt, err)
	}
	payload, err := decompressor.DecodeAll(blob[1:], buffer[:0])
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errCorrupt, err)
	}
	return payload, nil
}

// payloadWriter appends the elements that payloads are made of.
type payloadWriter struct{ data []byte }

func (w *payloadWriter) integer(n int) { w.data = binary.AppendUvarint(w.data, uint64(n)) }

func (w *payloadWriter) number(x float64) {
	w.data = binary.LittleEndian.AppendUint64(w.data, math.Float64bits(x))
}

func (w *payloadWriter) flag(set bool) {
	if set {
		w.integer(1)
	} else {
		w.integer(0)
	}
}

func (w *payloadWriter) ids(ids []string) {
	w.integer(len(ids))
	for _, id := range ids {
		w.integer(len(id))
	}
	for _, id := range ids {
		w.data = append(w.data, id...)
	}
}

// payloadReader is the inverse of payloadWriter. After a fault it returns
// zeros, and end reports the fault.
type payloadReader struct {
	data   []byte
	broken bool
}

func (r *payloadReader) fail() { r.data, r.broken = nil, true }

func (r *payloadReader) end() error {
	if r.broken || len(r.data) > 0 {
		return errCorrupt
	}
	return nil
}

// integer reads a whole number that may be at most limit.
func (r *payloadReader) integer(limit int) int {
	n, size := binary.Uvarint(r.data)
	if size <= 0 || limit < 0 || n > uint64(limit) {
		r.fail()
		return 0
	}
	r.data = r.data[size:]
	return int(n)
}

// count reads the length of a list, each of whose items takes a byte or more.
func (r *payloadReader) count() int { return r.integer(len(r.data)) }

func (r *payloadReader) flag() bool { return r.integer(1) == 1 }

func (r *payloadReader) number() float64 {
	if len(r.data) < 8 {
		r.fail()
		return 0
	}
	bits := binary.LittleEndian.Uint64(r.data)
	r.data = r.data[8:]
	return math.Float64frombits(bits)
}

// ids returns strings that share one allocation.
func (r *payloadReader) ids() []string {
	ends := make([]int, r.count())
	total := 0
	for i := range ends {
		total += r.count()
		ends[i] = total
	}
	if total > len(r.data) {
		r.fail()
		return nil
	}
	text, start := string(r.data[:total]), 0
	r.data = r.data[total:]
	ids := make([]string, len(ends))
	for i, end := range ends {
		ids[i], start = text[start:end], end
	}
	return ids
}
