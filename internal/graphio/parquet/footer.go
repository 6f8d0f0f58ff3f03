package parquet

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"

	"github.com/linkcast/linkcast/internal/graphio/decode"
)

// The library allocates whatever a file's counts and sizes say. This file and pages.go
// check them first, so that a few damaged bytes cannot take all memory.

const (
	maxThriftDepth = 16  // Parquet's own structures go seven deep
	structBytes    = 200 // about what a structure of the footer takes once it is decoded
)

// checkFooter walks the file's metadata, and holds memory for it.
func checkFooter(whole *io.SectionReader, decoder *decode.Decoder) error {
	var trailer [8]byte // the footer's length, and the magic number again
	if _, err := whole.ReadAt(trailer[:], whole.Size()-int64(len(trailer))); err != nil || string(trailer[4:]) != "PAR1" {
		return errors.New("its footer is missing")
	}
	length := int64(binary.LittleEndian.Uint32(trailer[:]))
	footer, err := readAt(whole, whole.Size()-int64(len(trailer))-length, length, decoder)
	if err != nil {
		return err
	}
	w := thriftWalk{Reader: new(thrift.CompactProtocol).NewReaderFromBytes(footer)}
	if err := w.value(thrift.STRUCT, 0); err != nil {
		return errors.New("its footer cannot be read")
	}
	return decoder.Hold(w.structs * structBytes)
}

// readAt returns a part of the file, if that lies within it and there is room for it.
func readAt(whole *io.SectionReader, offset, length int64, decoder *decode.Decoder) ([]byte, error) {
	if offset < 0 || length < 0 || length > whole.Size()-offset {
		return nil, errors.New("a part lies outside the file")
	}
	if err := errors.Join(decoder.Hold(length), decoder.Hold(-length)); err != nil {
		return nil, err
	}
	part := make([]byte, length)
	_, err := io.ReadFull(io.NewSectionReader(whole, offset, length), part)
	return part, err
}

// thriftWalk passes over every item of a structure. It so proves that each list has the items that it declares.
type thriftWalk struct {
	thrift.Reader
	structs int64
}

func (w *thriftWalk) value(kind thrift.Type, depth int) (err error) {
	if depth > maxThriftDepth {
		return errors.New("nested too deeply")
	}
	switch kind {
	case thrift.TRUE, thrift.FALSE, thrift.I8:
		_, err = w.ReadInt8()
	case thrift.I16, thrift.I32, thrift.I64:
		_, err = w.ReadInt64()
	case thrift.DOUBLE:
		_, err = w.ReadFloat64()
	case thrift.BINARY:
		_, err = w.ReadBytes()
	case thrift.LIST, thrift.SET:
		var list thrift.List
		list, err = w.ReadList()
		for i := int32(0); err == nil && i < list.Size; i++ {
			err = w.value(list.Type, depth+1)
		}
	case thrift.STRUCT:
		err = w.fields(depth)
	default:
		err = errors.New("an unknown type")
	}
	return err
}

func (w *thriftWalk) fields(depth int) error {
	w.structs++
	for {
		field, err := w.ReadField()
		if err != nil || field.Type == thrift.STOP {
			return err
		}
		if field.Type == thrift.TRUE || field.Type == thrift.FALSE { // the type is the value
			continue
		}
		if err := w.value(field.Type, depth+1); err != nil {
			return err
		}
	}
}
