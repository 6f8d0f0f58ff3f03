package forecast

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/linkcast/linkcast/internal/graph"
)

// stateVersion is the first byte of Outcome.State. docs/storage.md gives the format.
const stateVersion = 1

// state is what a view needs of its newest step that would be slow to compute again.
type state struct {
	shortlist []graph.Edge // the likeliest new links
}

func (s state) bytes() int64 { return 8 * int64(len(s.shortlist)) }

func (s state) encode() []byte {
	out := binary.LittleEndian.AppendUint32([]byte{stateVersion}, uint32(len(s.shortlist)))
	for _, pair := range s.shortlist {
		out = binary.LittleEndian.AppendUint32(out, uint32(pair.U))
		out = binary.LittleEndian.AppendUint32(out, uint32(pair.V))
	}
	return out
}

var errDamagedState = errors.New("the stored state is damaged")

// decodeState reads what encode wrote for a network of so many nodes. No bytes are an empty state.
func decodeState(data []byte, nodes int) (state, error) {
	if len(data) == 0 {
		return state{}, nil
	}
	if data[0] != stateVersion {
		return state{}, fmt.Errorf("the stored state has version %d, which only a later release reads", data[0])
	}
	if len(data) < 5 {
		return state{}, errDamagedState
	}
	count, data := int(binary.LittleEndian.Uint32(data[1:])), data[5:]
	if count > len(data)/8 {
		return state{}, errDamagedState
	}
	s := state{shortlist: make([]graph.Edge, count)}
	for i := range s.shortlist {
		u, v := binary.LittleEndian.Uint32(data[8*i:]), binary.LittleEndian.Uint32(data[8*i+4:])
		if u >= v || v >= uint32(nodes) {
			return state{}, errDamagedState
		}
		s.shortlist[i] = graph.Edge{U: int32(u), V: int32(v)}
	}
	return s, nil
}
