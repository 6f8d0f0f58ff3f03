package linkstats

import (
	"encoding/binary"
	"iter"
	"math"
	"slices"
	"sort"
	"unsafe"

	"github.com/linkcast/linkcast/internal/graph"
)

// Link is a pair that linked at some step. Without direction, every link counts as forward.
type Link struct {
	graph.Edge
	Direction graph.Direction
	// Weights are those of the forward and the backward link, as multiples of
	// Stats.Unit; 0 where there is none.
	Weights [2]float32
}

// Has reports whether the pair linked in one direction: 0 for forward, 1 for backward.
func (l Link) Has(direction int) bool { return l.Direction>>direction&1 != 0 }

// Ends returns the source and the target of one direction of a pair.
func Ends(pair graph.Edge, direction int) (source, target int32) {
	if direction == 0 {
		return pair.U, pair.V
	}
	return pair.V, pair.U
}

// step is one step's links, packed. Each is the distance of its U from that of
// the link before, the distance of its V with the direction in the low bits,
// and its weights. Distances start again from 0 in each block.
type step struct {
	previous *step
	number   int
	nodes    int     // that the network has seen by now
	unit     float64 // the median weight of the first step that had links; 0 until then, and without weights
	packed   []byte
	blocks   []block
}

type block struct {
	first  graph.Edge
	offset int
}

func newStep(previous *step, snapshot *graph.Snapshot, nodes int) *step {
	s := &step{previous: previous, number: previous.count() + 1, nodes: nodes}
	if previous != nil {
		s.unit = previous.unit
	}
	if s.unit == 0 && len(snapshot.Weights) > 0 {
		s.unit = slices.Sorted(slices.Values(snapshot.Weights))[len(snapshot.Weights)/2]
	}
	packed, weights := make([]byte, 0, 4*len(snapshot.Edges)+4*len(snapshot.Weights)), snapshot.Weights
	var last graph.Edge
	for i, e := range snapshot.Edges {
		if i%blockLinks == 0 {
			s.blocks, last = append(s.blocks, block{e, len(packed)}), graph.Edge{}
		}
		link := Link{Direction: graph.Forward}
		if snapshot.Kind.Directed {
			link.Direction = snapshot.Directions[i]
		}
		if e.U != last.U {
			last.V = e.U
		}
		packed = binary.AppendUvarint(packed, uint64(e.U-last.U))
		packed = binary.AppendUvarint(packed, uint64(e.V-last.V)<<2|uint64(link.Direction))
		for direction := range 2 {
			if snapshot.Kind.Weighted && link.Has(direction) {
				ratio := min(max(weights[0]/s.unit, 1/maxRatio), maxRatio)
				packed, weights = binary.LittleEndian.AppendUint32(packed, math.Float32bits(float32(ratio))), weights[1:]
			}
		}
		last = e
	}
	s.packed = slices.Clone(packed)
	return s
}

func (s *step) links() iter.Seq[Link] {
	return func(yield func(Link) bool) {
		for i := range s.blocks {
			if !s.unpack(i, yield) {
				return
			}
		}
	}
}

// unpack yields the links of one block, and reports whether it came to the end.
func (s *step) unpack(i int, yield func(Link) bool) bool {
	data := s.packed[s.blocks[i].offset:]
	var last graph.Edge
	for n := 0; n < blockLinks && len(data) > 0; n++ {
		skipU, sizeU := binary.Uvarint(data)
		skipV, sizeV := binary.Uvarint(data[sizeU:])
		data = data[sizeU+sizeV:]
		if skipU > 0 {
			last.U += int32(skipU)
			last.V = last.U
		}
		last.V += int32(skipV >> 2)
		link := Link{Edge: last, Direction: graph.Direction(skipV & 3)}
		for direction := range 2 {
			if s.unit > 0 && link.Has(direction) {
				link.Weights[direction], data = math.Float32frombits(binary.LittleEndian.Uint32(data)), data[4:]
			}
		}
		if !yield(link) {
			return false
		}
	}
	return true
}

func (s *step) find(pair graph.Edge) (link Link, found bool) {
	after := sort.Search(len(s.blocks), func(i int) bool { return s.blocks[i].first.Compare(pair) > 0 })
	if after > 0 {
		s.unpack(after-1, func(l Link) bool {
			link = l
			return l.Compare(pair) < 0
		})
	}
	return link, link.Edge == pair
}

func (s *step) bytes() int64 {
	return int64(unsafe.Sizeof(*s)) + int64(cap(s.packed)) + int64(cap(s.blocks))*int64(unsafe.Sizeof(block{}))
}
