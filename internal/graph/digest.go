package graph

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"slices"
)

// Digest identifies a snapshot's content: its nodes, its edges with their
// directions, weights and sides, and its supplied embedding, which must be
// canonical. Digests are stored and compared across releases, so the bytes hashed
// here (docs/storage.md) never change.
func (s *Snapshot) Digest() string {
	hash := sha256.New()
	w := digestWriter{bufio.NewWriter(hash)}
	if s.Kind != (Kind{}) {
		w.integer(1<<63 | uint64(s.Kind.Bits())) // no count of nodes has the top bit set
	}
	w.integer(uint64(len(s.Nodes)))
	for _, id := range s.Nodes {
		w.text(id)
	}
	w.integer(uint64(len(s.Edges)))
	w.edges(s.Edges)
	for _, direction := range s.Directions {
		_ = w.out.WriteByte(byte(direction))
	}
	for _, weight := range s.Weights {
		w.number(weight)
	}
	for _, side := range s.Sides {
		_ = w.out.WriteByte(byte(side))
	}
	if e := s.Embedding; e != nil {
		w.number(e.Radius)
		w.number(e.Temperature)
		w.integer(uint64(len(e.Nodes)))
		for _, p := range e.Nodes {
			w.text(p.ID)
			w.number(p.R)
			w.number(p.Theta)
		}
	}
	_ = w.out.Flush()
	return hex.EncodeToString(hash.Sum(nil))
}

// digestWriter feeds a hash, to which writes cannot fail.
type digestWriter struct{ out *bufio.Writer }

func (w digestWriter) integer(n uint64) {
	_, _ = w.out.Write(binary.BigEndian.AppendUint64(w.out.AvailableBuffer(), n))
}

func (w digestWriter) edges(edges []Edge) {
	for some := range slices.Chunk(edges, w.out.Size()/8) {
		_ = w.out.Flush()
		buffer := w.out.AvailableBuffer()
		for _, e := range some {
			buffer = binary.BigEndian.AppendUint64(buffer, uint64(e.U)<<32|uint64(e.V))
		}
		_, _ = w.out.Write(buffer)
	}
}

func (w digestWriter) text(s string) {
	w.integer(uint64(len(s)))
	_, _ = w.out.WriteString(s)
}

func (w digestWriter) number(x float64) {
	if x == 0 {
		x = 0 // −0 is the same coordinate
	}
	w.integer(math.Float64bits(x))
}
