package graph

import (
	"slices"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/radix"
)

// Builder collects nodes and edges in any order. The zero value builds a plain snapshot.
type Builder struct {
	Kind Kind // must not change once a node has been added

	index       Index
	nodes       []string
	sides       []Side    // by handle, if bipartite
	edges       []Edge    // between handles, U the source and V the target
	weights     []float64 // by edge, if weighted
	totalWeight float64
	dropped     Dropped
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
	b.index.Add(name, handle)
	b.nodes = Append(b.nodes, name)
	if b.Kind.Bipartite {
		b.sides = Append(b.sides, NoSide)
	}
	return handle, nil
}

// SetSide says which side a node is on, which only a node without edges needs.
// It does nothing unless the snapshot is bipartite.
func (b *Builder) SetSide(handle int32, side Side) error {
	if !b.Kind.Bipartite || side == NoSide {
		return nil
	}
	return b.sides[handle].Assign(side, b.nodes[handle])
}

// Link adds an edge of weight 1 between two handles from Node.
func (b *Builder) Link(source, target int32) error { return b.WeightedLink(source, target, 1) }

// WeightedLink adds an edge between two handles from Node. A self-loop or a
// weight of 0 makes no link. The weight is ignored unless the snapshot is weighted.
func (b *Builder) WeightedLink(source, target int32, weight float64) error {
	if err := b.check(source, target, weight); err != nil {
		return err
	}
	switch {
	case source == target:
		b.dropped.SelfLoops++
	case b.Kind.Weighted && weight == 0:
		b.dropped.ZeroWeights++
	case len(b.edges) == MaxEdges:
		return fault.New(fault.TooLarge, "too_many_edges", "a snapshot may have at most %d edges", MaxEdges)
	default:
		b.edges = Append(b.edges, Edge{U: source, V: target})
		if b.Kind.Weighted {
			b.weights, b.totalWeight = Append(b.weights, weight), b.totalWeight+weight
		}
	}
	return nil
}

// check tests an edge's weight, and puts its ends on their sides.
func (b *Builder) check(source, target int32, weight float64) error {
	if b.Kind.Weighted {
		if err := CheckWeight(weight); err != nil {
			return err
		}
		if err := checkTotalWeight(b.totalWeight + weight); err != nil {
			return err
		}
	}
	if err := b.SetSide(source, Left); err != nil {
		return err
	}
	return b.SetSide(target, Right)
}

// Edge adds an edge of weight 1 and both its ends.
func (b *Builder) Edge(source, target []byte) error { return b.WeightedEdge(source, target, 1) }

// WeightedEdge marks both ends present, and then does as WeightedLink does.
func (b *Builder) WeightedEdge(source, target []byte, weight float64) error {
	u, err := b.Node(source)
	if err != nil {
		return err
	}
	v, err := b.Node(target)
	if err != nil {
		return err
	}
	return b.WeightedLink(u, v, weight)
}

// Snapshot returns all that has been added so far. The builder stays usable.
func (b *Builder) Snapshot() (*Snapshot, Dropped) {
	nodes, rank := make([]string, len(b.nodes)), make([]int32, len(b.nodes))
	for i, handle := range radix.OrderStrings(b.nodes) {
		nodes[i], rank[handle] = b.nodes[handle], int32(i)
	}
	return b.assemble(nodes, rank)
}

// assemble takes the sorted nodes, and each handle's index among them.
func (b *Builder) assemble(nodes []string, number []int32) (*Snapshot, Dropped) {
	s, dropped := b.renumbered(number, len(nodes)), b.dropped
	s.Nodes = nodes
	if !b.Kind.Weighted {
		dropped.Repeats = len(b.edges) - s.Links()
	}
	return s, dropped
}

// renumbered returns the links and sides, with each handle replaced by its number.
func (b *Builder) renumbered(number []int32, nodes int) *Snapshot {
	s := &Snapshot{Kind: b.Kind}
	if b.Kind.Bipartite {
		s.Sides = make([]Side, nodes)
		for handle, side := range b.sides {
			s.Sides[number[handle]] = side
		}
	}
	if !b.Kind.Directed && !b.Kind.Weighted {
		s.Edges = slices.Compact(Renumber(b.edges, number))
		return s
	}
	s.Edges = make([]Edge, 0, len(b.edges))
	if b.Kind.Weighted {
		s.Weights = make([]float64, 0, len(b.edges))
	}
	for _, a := range b.sortedArcs(number, nodes) {
		s.addSorted(a)
	}
	return s
}
