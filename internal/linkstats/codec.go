package linkstats

import (
	"encoding/gob"
	"errors"
	"io"

	"github.com/linkcast/linkcast/internal/graph"
)

// encodedStep is a step in a checkpoint.
type encodedStep struct {
	Nodes   int
	Unit    float64
	Packed  []byte
	Firsts  []graph.Edge // of each block
	Offsets []int
}

// Encode writes the history for a checkpoint, one step at a time. The bytes
// have no version and no checksum of their own; the checkpoint's must cover them.
func (h *History) Encode(w io.Writer) error {
	encoder := gob.NewEncoder(w)
	for _, s := range h.newest.since(nil) {
		e := encodedStep{Nodes: s.nodes, Unit: s.unit, Packed: s.packed}
		for _, b := range s.blocks {
			e.Firsts, e.Offsets = append(e.Firsts, b.first), append(e.Offsets, b.offset)
		}
		if err := encoder.Encode(e); err != nil {
			return err
		}
	}
	return nil
}

// Reader is what Decode reads from. With ReadByte, no byte past the history's is consumed.
type Reader interface {
	io.Reader
	io.ByteReader
}

// Decode reads so many steps that Encode wrote. It unpacks no link, so the
// caller must verify its checksum before it uses the history.
func Decode(r Reader, kind graph.Kind, steps int) (*History, error) {
	h, decoder := NewHistory(kind), gob.NewDecoder(r)
	for range steps {
		var e encodedStep
		if err := decoder.Decode(&e); err != nil {
			return nil, err
		}
		if len(e.Firsts) != len(e.Offsets) {
			return nil, errors.New("the stored links are damaged")
		}
		s := &step{previous: h.newest, number: h.Step() + 1, nodes: e.Nodes, unit: e.Unit, packed: e.Packed, blocks: make([]block, len(e.Firsts))}
		for i := range s.blocks {
			s.blocks[i] = block{e.Firsts[i], e.Offsets[i]}
		}
		h = h.with(s)
	}
	return h, nil
}
