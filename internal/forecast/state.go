package forecast

import (
	"cmp"
	"encoding/binary"
	"errors"
	"maps"
	"slices"

	"github.com/linkcast/linkcast/internal/forecast/closedform"
	"github.com/linkcast/linkcast/internal/forecast/learned"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/format"
)

// The first byte of Outcome.State is its version, which package format lists.
//
//   - StateShortlist is a uint32 count of pairs, and then the closed form's part.
//   - StateRawModel is the same, followed by the adaptive model's part.
//   - StateParts, which is written, is any number of parts in the order of their
//     names. Each name, and then its content, follows its length as a uint32.

var errDamagedState = errors.New("the stored state is damaged")

func encodeState(state model.State) []byte {
	data := []byte{format.StateParts}
	for _, name := range slices.Sorted(maps.Keys(state)) {
		for _, field := range [][]byte{[]byte(name), state[name]} {
			data = append(binary.LittleEndian.AppendUint32(data, uint32(len(field))), field...)
		}
	}
	return slices.Clone(data) // without spare room, since a writer keeps several
}

// decodeState reads any version. No bytes are a nil state.
func decodeState(data []byte) (model.State, error) {
	if len(data) == 0 {
		return nil, nil
	}
	switch version, data := data[0], data[1:]; version {
	case format.StateShortlist, format.StateRawModel:
		shortlist, rest, err := cutCounted(data, closedform.PairBytes)
		state := model.State{closedform.Part: shortlist}
		if version == format.StateRawModel {
			state[learned.Part] = rest
		}
		return state, err
	case format.StateParts:
		return decodeParts(data)
	default:
		return nil, cmp.Or(format.Check(format.ModelState, int(version)), errDamagedState)
	}
}

func decodeParts(data []byte) (model.State, error) {
	state := model.State{}
	for len(data) > 0 {
		name, rest, err := cutCounted(data, 1)
		if err != nil {
			return nil, err
		}
		state[string(name)], data, err = cutCounted(rest, 1)
		if err != nil {
			return nil, err
		}
	}
	return state, nil
}

// cutCounted cuts off a uint32 count and so many items of the given size.
func cutCounted(data []byte, size int64) (items, rest []byte, err error) {
	if len(data) < 4 {
		return nil, nil, errDamagedState
	}
	length, data := size*int64(binary.LittleEndian.Uint32(data)), data[4:]
	if length > int64(len(data)) {
		return nil, nil, errDamagedState
	}
	return data[:length], data[length:], nil
}
