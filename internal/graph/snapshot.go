// Package graph holds what users send: snapshots of a network and their
// embeddings, in one canonical form however they were written.
package graph

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/radix"
)

// Limits on one snapshot.
const (
	MaxIDBytes = 1024
	MaxNodes   = 2_000_000
	MaxEdges   = 20_000_000 // counted before repeats are dropped
)

// TaskItems is the number of nodes or edges in one task of a light loop that runs on all cores.
// So many take a tenth of a millisecond or more, beside which starting a task costs little.
const TaskItems = 32 << 10

// Edge joins two nodes, given by index, with U < V.
type Edge struct{ U, V int32 }

// NewEdge returns the edge between two distinct nodes given in either order.
func NewEdge(a, b int32) Edge { return Edge{U: min(a, b), V: max(a, b)} }

// Compare orders edges by U, then V.
func (e Edge) Compare(other Edge) int {
	return cmp.Compare(int64(e.U)<<32|int64(e.V), int64(other.U)<<32|int64(other.V))
}

// Snapshot is a network at one step. Equal content gives equal values.
type Snapshot struct {
	Nodes     []string   // the present nodes, sorted bytewise, distinct
	Edges     []Edge     // the pairs that link in either direction: indexes into Nodes, sorted, distinct
	Embedding *Embedding // as supplied, so possibly partial; nil if there is none

	// Kind says which of the lists below are filled in. Arcs reads them together.
	Kind       Kind
	Directions []Direction // of each edge
	Weights    []float64   // of each link in the order of Arcs; positive and finite
	Sides      []Side      // of each node
}

// Dropped counts the edges that were left out of a snapshot.
type Dropped struct {
	SelfLoops int `json:"self_loops"`
	// Repeats are the same edge again: in either direction, unless the network is
	// directed. A weighted network has none, since its repeats add up.
	Repeats     int `json:"repeats"`
	ZeroWeights int `json:"zero_weights,omitempty"`
}

// Append is append for a list that may grow to millions. It doubles the capacity,
// where append adds a quarter and so copies each item some five times.
func Append[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list))
	}
	return append(list, item)
}

// Renumber returns the edges with each end i replaced by number[i], sorted.
func Renumber(edges []Edge, number []int32) []Edge {
	keys := make([]uint64, len(edges))
	parallel.Ranges(len(edges), TaskItems, func(from, to int) {
		for i, e := range edges[from:to] {
			e = NewEdge(number[e.U], number[e.V])
			keys[from+i] = uint64(e.U)<<32 | uint64(e.V)
		}
	})
	radix.Sort(keys)
	sorted := make([]Edge, len(edges))
	parallel.Ranges(len(edges), TaskItems, func(from, to int) {
		for i, key := range keys[from:to] {
			sorted[from+i] = Edge{U: int32(key >> 32), V: int32(key)}
		}
	})
	return sorted
}

// CheckID refuses a node id that is empty, too long or not UTF-8.
func CheckID(id string) error {
	switch {
	case id == "":
		return fault.New(fault.Invalid, "invalid_node_id", "a node id is empty")
	case len(id) > MaxIDBytes:
		return fault.New(fault.TooLarge, "node_id_too_long", "node id %.40q… has %d bytes; the limit is %d", id, len(id), MaxIDBytes)
	case !utf8.ValidString(id):
		return fault.New(fault.Invalid, "invalid_node_id", "node id %q is not valid UTF-8", id)
	}
	return nil
}
