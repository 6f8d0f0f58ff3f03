package forecast

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/linkcast/linkcast/internal/adaptive"
	"github.com/linkcast/linkcast/internal/graph"
)

// The first byte of Outcome.State says what follows. docs/adaptive.md gives the format.
const (
	shortlistOnly = 1
	withModel     = 2
)

// state is what a view needs of its newest step that would be slow to compute again.
type state struct {
	shortlist []graph.Edge    // the likeliest new links under the closed form
	model     *adaptive.Model // nil unless the network is adaptive
}

// learnedModel returns the model, or one that has learned nothing.
func (s state) learnedModel() *adaptive.Model {
	if s.model == nil {
		return new(adaptive.Model)
	}
	return s.model
}

func (s state) bytes() int64 { return 8 * int64(len(s.shortlist)) }

func (s state) encode() ([]byte, error) {
	out := binary.LittleEndian.AppendUint32([]byte{shortlistOnly}, uint32(len(s.shortlist)))
	for _, pair := range s.shortlist {
		out = binary.LittleEndian.AppendUint32(out, uint32(pair.U))
		out = binary.LittleEndian.AppendUint32(out, uint32(pair.V))
	}
	if s.model == nil {
		return out, nil
	}
	out[0] = withModel
	return s.model.AppendBinary(out)
}

var errDamagedState = errors.New("the stored state is damaged")

// decodeState reads what encode wrote for a network of so many nodes. No bytes are an empty state.
func decodeState(data []byte, nodes int) (state, error) {
	if len(data) == 0 {
		return state{}, nil
	}
	version := data[0]
	if version != shortlistOnly && version != withModel {
		return state{}, fmt.Errorf("the stored state has version %d, which only a later release reads", version)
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
	if version == withModel {
		s.model = new(adaptive.Model)
		if err := s.model.UnmarshalBinary(data[8*count:]); err != nil {
			return state{}, fmt.Errorf("%w: %w", errDamagedState, err)
		}
	}
	return s, nil
}
