package parquet

import (
	"encoding/binary"
	"errors"
	"math/bits"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/delta"
	"github.com/parquet-go/parquet-go/format"
)

// The layouts in this file are those of Encodings.md in Apache's parquet-format. An index
// that is out of range panics, which decode.BlameFile reports as damage.

var errTooManyValues = errors.New("a page has more values than it declares")

// paddingValues may follow a page's last value, since writers fill up their last block of packed bits.
const paddingValues = 1024

// levelWidths returns the bits of a repetition level and of a definition level.
func levelWidths(leaf parquet.LeafColumn) [2]int {
	return [2]int{bits.Len(uint(leaf.MaxRepetitionLevel)), bits.Len(uint(leaf.MaxDefinitionLevel))}
}

// checkValues holds the encodings in which few bytes can stand for many values to the page's
// count. It returns the bytes that values will repeat from those before them.
func checkValues(page []byte, levelWidths [2]int, encoding format.Encoding, count int64) (repeated int64, err error) {
	for _, width := range levelWidths {
		if width > 0 {
			length := binary.LittleEndian.Uint32(page)
			if !runsFit(page[4:][:length], width, count) {
				return 0, errTooManyValues
			}
			page = page[4:][length:]
		}
	}
	fits := true
	switch {
	case len(page) == 0:
	case encoding == format.RLEDictionary || encoding == format.PlainDictionary: //nolint:staticcheck // Spark still writes it
		fits = runsFit(page[1:], int(page[0]), count)
	case encoding == format.RLE:
		fits = runsFit(page[4:], 1, count)
	case encoding == format.DeltaBinaryPacked || encoding == format.DeltaLengthByteArray:
		_, fits = deltasFit(page, count)
	case encoding == format.DeltaByteArray: // the lengths of shared prefixes, and then those of the suffixes
		return sharedPrefixBytes(page, count)
	}
	if !fits {
		return 0, errTooManyValues
	}
	return 0, nil
}

// runsFit reports whether runs of the hybrid of run-length encoding and packed bits have at most count values.
func runsFit(runs []byte, width int, count int64) bool {
	for room := uint64(count + paddingValues); len(runs) > 0; {
		header, n := binary.Uvarint(runs)
		values, size := header>>1, uint64(width+7)/8
		if header&1 == 1 { // groups of eight
			values, size = 8*min(values, room+1), min(values, room+1)*uint64(width)
		}
		if n <= 0 || values > room {
			return false
		}
		room, runs = room-values, runs[min(uint64(n)+size, uint64(len(runs))):]
	}
	return true
}

// deltasFit reports whether delta-encoded integers are at most count, and returns what follows them.
func deltasFit(page []byte, count int64) (rest []byte, fits bool) {
	next := func() uint64 {
		value, n := binary.Uvarint(page)
		page = page[max(n, 1):]
		return value
	}
	blockValues, miniblocks, total, _ := next(), next(), next(), next()
	if total > uint64(count) || miniblocks == 0 || miniblocks > blockValues || blockValues > 1<<16 {
		return nil, false
	}
	inMiniblock := int64(blockValues / miniblocks)
	for left := int64(total) - 1; left > 0; { // the header has the first value
		next() // the block's least delta
		widths := page[:miniblocks]
		page = page[miniblocks:]
		for _, width := range widths {
			if left > 0 {
				page, left = page[min(inMiniblock*int64(width)/8, int64(len(page))):], left-inMiniblock
			}
		}
	}
	return page, true
}

func sharedPrefixBytes(page []byte, count int64) (total int64, err error) {
	suffixes, fits := deltasFit(page, count)
	if fits {
		_, fits = deltasFit(suffixes, count)
	}
	if !fits {
		return 0, errTooManyValues
	}
	lengths, err := new(delta.BinaryPackedEncoding).DecodeInt32(nil, page)
	for _, length := range lengths {
		total += int64(max(length, 0))
	}
	return total, err
}
