package closedform

import (
	"encoding/binary"
	"errors"

	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
)

// Part names the closed form's part of a step's state: its likeliest new links,
// which would take a pass over all pairs to find again.
const Part = "closed_form"

// PairBytes is the size of a pair in that part: two little-endian uint32 node numbers, the lesser first.
const PairBytes = 8

var errDamaged = errors.New("the list of likeliest new links is damaged")

func encodeShortlist(pairs []graph.Edge) []byte {
	data := make([]byte, 0, PairBytes*len(pairs))
	for _, pair := range pairs {
		data = binary.LittleEndian.AppendUint32(data, uint32(pair.U))
		data = binary.LittleEndian.AppendUint32(data, uint32(pair.V))
	}
	return data
}

// Shortlist reads the likeliest new links from the state of a network with so many nodes.
func Shortlist(stored model.State, nodes int) ([]graph.Edge, error) {
	data := stored[Part]
	if len(data)%PairBytes != 0 {
		return nil, errDamaged
	}
	pairs := make([]graph.Edge, len(data)/PairBytes)
	for i := range pairs {
		u, v := binary.LittleEndian.Uint32(data[PairBytes*i:]), binary.LittleEndian.Uint32(data[PairBytes*i+4:])
		if u >= v || v >= uint32(nodes) {
			return nil, errDamaged
		}
		pairs[i] = graph.Edge{U: int32(u), V: int32(v)}
	}
	return pairs, nil
}
