package parquet

import (
	"bytes"
	"cmp"
	"errors"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/decode"
)

const (
	valueBytes  = 10       // a decoded number or offset, and its two levels
	columnBytes = 12 << 10 // the buffers of an open column
)

// pageCheck walks the pages of one column in one row group.
type pageCheck struct {
	codec   format.CompressionCodec
	leaf    parquet.LeafColumn
	decoder *decode.Decoder
	plain   []byte

	dictionary, largestPage int64 // memory that is held for them
}

// checkPages refuses pages that hold more than they declare, or than there is room for. It
// holds the memory that reading them will take, and returns how much that is.
func checkPages(whole *io.SectionReader, chunk *format.ColumnMetaData, leaf parquet.LeafColumn, decoder *decode.Decoder) (held int64, err error) {
	rest, err := readAt(whole, cmp.Or(chunk.DictionaryPageOffset, chunk.DataPageOffset), chunk.TotalCompressedSize, decoder)
	c := &pageCheck{codec: chunk.Codec, leaf: leaf, decoder: decoder}
	for err == nil && len(rest) > 0 {
		var header format.PageHeader
		protocol := new(thrift.CompactProtocol)
		walk := thriftWalk{Reader: protocol.NewReaderFromBytes(rest)}
		if walk.value(thrift.STRUCT, 0) != nil || thrift.Unmarshal(protocol, rest[:walk.BytesRead()], &header) != nil {
			return 0, errors.New("a page's header cannot be read")
		}
		rest = rest[walk.BytesRead():]
		if header.UncompressedPageSize < 0 || header.CompressedPageSize < 0 || int(header.CompressedPageSize) > len(rest) {
			return 0, errors.New("a page lies outside its column")
		}
		err, rest = c.page(&header, rest[:header.CompressedPageSize]), rest[header.CompressedPageSize:]
	}
	return c.dictionary + c.largestPage + columnBytes, cmp.Or(err, decoder.Hold(columnBytes))
}

func (c *pageCheck) page(header *format.PageHeader, content []byte) error {
	v1, v2, size := header.DataPageHeader.V, header.DataPageHeaderV2.V, int(header.UncompressedPageSize)
	count := int64(max(0, v1.NumValues, v2.NumValues, header.DictionaryPageHeader.V.NumValues))
	memory, held := int64(size)+count*(valueBytes+int64(c.leaf.Node.Type().Length()/8)), &c.largestPage
	if header.Type == format.DictionaryPage {
		held = &c.dictionary
	}
	if err := c.hold(held, memory); err != nil {
		return err
	}
	levels := levelWidths(c.leaf)
	encoding, compressed := v1.Encoding, true
	if header.Type == format.DataPageV2 { // its levels stand before the compressed part, and have no lengths in front
		for i, length := range [2]int32{v2.RepetitionLevelsByteLength, v2.DefinitionLevelsByteLength} {
			if levels[i] > 0 && !runsFit(content[:length], levels[i], count) {
				return errTooManyValues
			}
			content, size, levels[i] = content[length:], size-int(length), 0
		}
		encoding, compressed = v2.Encoding, !v2.IsCompressed.Valid || v2.IsCompressed.V
	}
	if compressed && c.codec != format.Uncompressed && len(content) > 0 {
		if err := c.decompress(content, size); err != nil {
			return err
		}
		content = c.plain
	}
	if header.Type == format.DictionaryPage {
		return nil
	}
	repeated, err := checkValues(content, levels, encoding, count)
	return cmp.Or(err, c.hold(held, memory+repeated))
}

// hold raises what is held for one kind of page.
func (c *pageCheck) hold(held *int64, memory int64) error {
	more := max(0, memory-*held)
	*held += more
	return c.decoder.Hold(more)
}

// pageZstd decodes no more than fits the buffer that it is given.
var pageZstd, _ = zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderConcurrency(0))

// decompress fills plain, and fails unless the content unpacks to at most size bytes.
func (c *pageCheck) decompress(content []byte, size int) (err error) {
	if cap(c.plain) <= size {
		c.plain = make([]byte, size+1)
	}
	room, n := c.plain[:size+1:size+1], 0
	var stream io.Reader
	switch c.codec {
	case format.Snappy:
		n, err = snappy.DecodedLen(content)
		if err == nil && n <= size {
			_, err = snappy.Decode(room, content)
		}
	case format.Zstd:
		room, err = pageZstd.DecodeAll(content, room[:0])
		n = len(room)
	case format.Lz4Raw:
		n, err = lz4.UncompressBlock(content, room)
	case format.Gzip:
		stream, err = gzip.NewReader(bytes.NewReader(content))
	case format.Brotli:
		stream = brotli.NewReader(bytes.NewReader(content))
	default:
		return fault.New(fault.Malformed, "unsupported_format", "the Parquet file is compressed with %s; write it with snappy, zstd or gzip", c.codec)
	}
	if stream != nil && err == nil {
		n, _ = io.ReadFull(stream, room) // the library meets any error again
	}
	if err != nil || n > size {
		return errors.New("a page does not unpack to the size that it declares")
	}
	c.plain = c.plain[:n]
	return nil
}
