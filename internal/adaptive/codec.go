package adaptive

import (
	"encoding/binary"
	"errors"
	"math"
	"unsafe"
)

// ModelBytes is the size of a Model, in memory and stored.
const ModelBytes = int(unsafe.Sizeof(Model{}))

// AppendBinary appends the model's numbers in order, as little-endian float32.
func (m *Model) AppendBinary(data []byte) ([]byte, error) {
	return binary.Append(data, binary.LittleEndian, m)
}

var errDamaged = errors.New("the adaptive model is damaged")

// UnmarshalBinary reads what AppendBinary wrote.
func (m *Model) UnmarshalBinary(data []byte) error {
	if len(data) != ModelBytes {
		return errDamaged
	}
	for at := 0; at < len(data); at += 4 {
		if x := float64(math.Float32frombits(binary.LittleEndian.Uint32(data[at:]))); math.IsNaN(x) || math.IsInf(x, 0) {
			return errDamaged
		}
	}
	_, err := binary.Decode(data, binary.LittleEndian, m)
	return err
}
