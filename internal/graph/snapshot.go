// Package graph holds what users send: snapshots of a network and their
// embeddings, in one canonical form however they were written.
package graph

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/linkcast/linkcast/internal/fault"
)

// Limits on one snapshot.
const (
	MaxIDBytes = 1024
	MaxNodes   = 2_000_000
	MaxEdges   = 20_000_000 // counted before repeats are dropped
)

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
	Edges     []Edge     // indexes into Nodes, sorted, distinct
	Embedding *Embedding // as supplied, so possibly partial; nil if there is none
}

// Dropped counts the edges that were left out of a snapshot.
type Dropped struct {
	SelfLoops int `json:"self_loops"`
	Repeats   int `json:"repeats"` // the same edge again, in either direction
}

// Builder collects nodes and edges in any order. The zero value is ready to use.
type Builder struct {
	index Index
	nodes []string
	edges []Edge
	loops int
}

// Node marks a node present and returns its handle for Link. It does not retain id.
func (b *Builder) Node(id []byte) (int32, error) {
	if handle, known := b.index.Find(b.nodes, id); known {
		return handle, nil
	}
	name := string(id)
	if err := CheckID(name); err != nil {
		return 0, err
	}
	if len(b.nodes) == MaxNodes {
		return 0, fault.New(fault.TooLarge, "too_many_nodes", "a snapshot may have at most %d nodes", MaxNodes)
	}
	handle := int32(len(b.nodes))
	b.index.Add(id, handle)
	b.nodes = Append(b.nodes, name)
	return handle, nil
}

// Link adds an edge between two handles from Node.
func (b *Builder) Link(u, v int32) error {
	switch {
	case u == v:
		b.loops++
	case len(b.edges) == MaxEdges:
		return fault.New(fault.TooLarge, "too_many_edges", "a snapshot may have at most %d edges", MaxEdges)
	default:
		b.edges = Append(b.edges, Edge{U: u, V: v})
	}
	return nil
}

// Edge adds an edge and both its ends. A self-loop only marks its node present.
func (b *Builder) Edge(source, target []byte) error {
	u, err := b.Node(source)
	if err != nil {
		return err
	}
	v, err := b.Node(target)
	if err != nil {
		return err
	}
	return b.Link(u, v)
}

// Snapshot returns all that has been added so far. The builder stays usable.
func (b *Builder) Snapshot() (*Snapshot, Dropped) {
	nodes := slices.Clone(b.nodes)
	slices.Sort(nodes)
	rank := make([]int32, len(nodes))
	for i, id := range nodes {
		handle, _ := b.index.Find(b.nodes, []byte(id))
		rank[handle] = int32(i)
	}
	edges := slices.Compact(Renumber(b.edges, rank))
	return &Snapshot{Nodes: nodes, Edges: edges}, Dropped{SelfLoops: b.loops, Repeats: len(b.edges) - len(edges)}
}

// Append is append for a list that may grow to millions. It doubles the room,
// where append adds a quarter and so copies each item some five times.
func Append[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list))
	}
	return append(list, item)
}

// Renumber returns the edges with each end i replaced by number[i], sorted.
func Renumber(edges []Edge, number []int32) []Edge {
	nodes := 0
	if len(edges) > 0 {
		nodes = int(slices.Max(number)) + 1
	}
	// Filing by the lesser end leaves only short rows to sort.
	rows := NewAdjacency(nodes, func(add func(from, to int32)) {
		for _, e := range edges {
			e = NewEdge(number[e.U], number[e.V])
			add(e.U, e.V)
		}
	})
	sorted := make([]Edge, 0, len(edges))
	for u := range int32(nodes) {
		row := rows.Of(u)
		slices.Sort(row)
		for _, v := range row {
			sorted = append(sorted, Edge{U: u, V: v})
		}
	}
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
