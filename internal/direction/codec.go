package direction

import (
	"unsafe"

	"github.com/linkcast/linkcast/internal/online"
)

// AppendBinary appends the regressions, with their features' names, and then each setting's losses.
func (m *Model) AppendBinary(data []byte) ([]byte, error) {
	data = online.Append(data, featureNames(), m.regressions[:])
	for class := range m.losses {
		data = online.AppendNumbers(data, m.losses[class][:])
	}
	return data, nil
}

// UnmarshalBinary reads what AppendBinary wrote.
func (m *Model) UnmarshalBinary(data []byte) error {
	data, err := online.Decode(data, featureNames(), m.regressions[:])
	for class := 0; class < len(m.losses) && err == nil; class++ {
		data, err = online.DecodeNumbers(data, m.losses[class][:])
	}
	if err == nil && len(data) > 0 {
		return online.ErrDamaged
	}
	return err
}

// Bytes is the memory that a Forecaster of so many nodes holds, with its Model but without its Stats.
func Bytes(nodes int, learns bool) int64 {
	if !learns {
		return 8 * int64(nodes)
	}
	return 4*int64(nodes)*int64(2+perNode) + situations*online.Bytes(width)
}

// LearnBytes bounds the memory that Learn takes for a step with so many linked pairs.
func LearnBytes(pairs int, learns bool) int64 {
	if !learns {
		return int64(pairs)
	}
	const perPair = int64(unsafe.Sizeof([2]features{}) + 4*unsafe.Sizeof(online.Example{}))
	return int64(pairs) + int64(min(pairs, strata*examplesPerStratum))*perPair
}
