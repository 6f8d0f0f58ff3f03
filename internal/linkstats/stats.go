package linkstats

import (
	"iter"
	"math"
	"unsafe"

	"github.com/linkcast/linkcast/internal/graph"
)

// Stats sums up a history as of one step. It is immutable, and safe for any
// number of readers. The records that it returns must not be changed.
type Stats struct {
	Kind    graph.Kind
	Network Network

	newest     *step
	starts     []int32      // by lesser node: its first pair
	others     []int32      // by ever-linked pair, in order: its greater node
	directions []Directions // by pair, if directed
	weights    []Weights    // by pair and direction, if weighted
	roles      []role       // by node, as sender and then, if directed, as receiver
}

// Network sums up all links.
type Network struct {
	Sums[float64]
	SquaredLogWeight float64 // fades as LogWeight does
	// Least is the least weight so far, as a multiple of the Unit; 0 before the first.
	Least float32
	// Counts says that, at the newest step with links, every weight was a whole multiple of Least.
	Counts bool
}

// Pair is the records of one pair, by direction: 0 is forward, and 1 backward.
type Pair struct {
	*Directions
	Weights [2]*Weights
}

var neverLinked = Pair{new(Directions), [2]*Weights{new(Weights), new(Weights)}}

// Step is the number of steps that are summed up.
func (s *Stats) Step() int { return s.newest.count() }

// Nodes is the number of nodes seen by then.
func (s *Stats) Nodes() int { return max(len(s.starts)-1, 0) }

// Unit is the weight of which all others are kept as multiples, or 0 before the
// first. Since it is one of the network's own, the users' unit changes no sum.
func (s *Stats) Unit() float64 {
	if s.newest == nil {
		return 0
	}
	return s.newest.unit
}

// Weight turns ln(weight / Unit) back into the users' unit.
func (s *Stats) Weight(logWeight float64) float64 { return math.Exp(logWeight) * s.Unit() }

// Pair returns a pair's records, in O(log degree). Those that it lacks are zero values.
func (s *Stats) Pair(pair graph.Edge) Pair {
	if i, found := s.find(pair); found {
		return s.pairAt(i)
	}
	return neverLinked
}

// Pairs yields every pair that has ever linked, in order.
func (s *Stats) Pairs() iter.Seq2[graph.Edge, Pair] {
	return func(yield func(graph.Edge, Pair) bool) {
		for u := range int32(s.Nodes()) {
			for i := s.starts[u]; i < s.starts[u+1]; i++ {
				if !yield(graph.Edge{U: u, V: s.others[i]}, s.pairAt(int(i))) {
					return
				}
			}
		}
	}
}

// GreaterPartners returns, ascending, the nodes with greater numbers that a node has ever linked with.
func (s *Stats) GreaterPartners(node int32) []int32 { return s.others[s.starts[node]:s.starts[node+1]] }

// Sent sums up a node's outgoing links, or all its links if they have no direction.
func (s *Stats) Sent(node int32) Sums[float32] { return s.sums(node, 0) }

// Received sums up a node's incoming links, or all its links if they have no direction.
func (s *Stats) Received(node int32) Sums[float32] { return s.sums(node, 1) }

// All sums up a node's links in both directions.
func (s *Stats) All(node int32) Sums[float32] {
	sums := s.Sent(node)
	if s.Kind.Directed {
		received := s.Received(node)
		sums.merge(&received)
	}
	return sums
}

func (s *Stats) sums(node int32, end int) Sums[float32] {
	if int(node) >= s.Nodes() {
		return Sums[float32]{}
	}
	r := *s.role(node, end)
	return *r.at(int32(s.Step()))
}

// role takes 0 for the source of a link, and 1 for its target.
func (s *Stats) role(node int32, end int) *role {
	if s.Kind.Directed {
		return &s.roles[2*int(node)+end]
	}
	return &s.roles[node]
}

func (s *Stats) find(pair graph.Edge) (index int, found bool) {
	if int(pair.U) >= s.Nodes() {
		return 0, false
	}
	// A binary search whose only branch is the loop's own; slices.BinarySearch mispredicts at every level.
	index, length := int(s.starts[pair.U]), int(s.starts[pair.U+1]-s.starts[pair.U])
	for length > 1 {
		half := length / 2
		index += half & int((s.others[index+half]-pair.V-1)>>31)
		length -= half
	}
	return index, length == 1 && s.others[index] == pair.V
}

func (s *Stats) pairAt(i int) Pair {
	p, directions := neverLinked, directionsOf(s.Kind)
	if s.Kind.Directed {
		p.Directions = &s.directions[i]
	}
	if s.Kind.Weighted {
		for direction := range directions {
			p.Weights[direction] = &s.weights[directions*i+direction]
		}
	}
	return p
}

// Bytes is the memory that the Stats hold.
func (s *Stats) Bytes() int64 { return StatsBytes(s.Kind, s.Nodes(), len(s.others)) }

// StatsBytes is the memory of the Stats of so many nodes and ever-linked pairs.
func StatsBytes(kind graph.Kind, nodes, pairs int) int64 {
	directions, perPair := uintptr(directionsOf(kind)), uintptr(4)
	if kind.Directed {
		perPair += unsafe.Sizeof(Directions{})
	}
	if kind.Weighted {
		perPair += directions * unsafe.Sizeof(Weights{})
	}
	return int64(nodes)*int64(4+directions*unsafe.Sizeof(role{})) + int64(pairs)*int64(perPair)
}

// StepBytes bounds the memory that a History keeps for a snapshot.
func StepBytes(s *graph.Snapshot) int64 {
	return int64(unsafe.Sizeof(step{})) + 6*int64(len(s.Edges)) + 4*int64(len(s.Weights))
}
