package weight

import (
	"unsafe"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/online"
)

// AppendBinary appends, for each class, the regressions with their features' names, and the counts of stretches.
func (m *Model) AppendBinary(data []byte) ([]byte, error) {
	for class := range engine.Classes {
		data = online.AppendNumbers(online.Append(data, featureNames[:], m.regressions[class][:]), m.stretches[class][:])
	}
	return data, nil
}

// UnmarshalBinary reads what AppendBinary wrote.
func (m *Model) UnmarshalBinary(data []byte) error {
	for class := range engine.Classes {
		rest, err := online.Decode(data, featureNames[:], m.regressions[class][:])
		if err != nil {
			return err
		}
		data, err = online.DecodeNumbers(rest, m.stretches[class][:])
		if err != nil {
			return err
		}
	}
	if len(data) > 0 {
		return online.ErrDamaged
	}
	return nil
}

// Bytes is the memory that a Model holds.
func Bytes() int64 {
	return int64(unsafe.Sizeof(Model{})) + engine.Classes*quantiles*online.Bytes(width)
}

// LearnBytes bounds the memory that Learn takes for a step with so many linked pairs.
func LearnBytes(pairs int) int64 {
	const perLink = int64(unsafe.Sizeof(features{}) + 2*quantiles*unsafe.Sizeof(online.Example{}))
	return int64(pairs) + 2*int64(min(pairs, engine.Classes*examplesPerStratum))*perLink
}
