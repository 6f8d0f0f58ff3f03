package graph

import (
	"cmp"
	"iter"
	"slices"
)

// Arc is a link as users write it: two nodes in order, given by index, and a weight.
type Arc struct {
	Source, Target int32
	Weight         float64 // 1 where the network has no weights
}

// Edge returns the arc's pair without its order.
func (a Arc) Edge() Edge { return NewEdge(a.Source, a.Target) }

// Direction is Forward or Backward, relative to the arc's Edge.
func (a Arc) Direction() Direction {
	if a.Source < a.Target {
		return Forward
	}
	return Backward
}

// Arcs yields the snapshot's links in the order of Edges. A pair that links in
// both directions gives two, forward first. In a two-sided network the source
// is the left node, and in any other undirected one it is the edge's U.
func (s *Snapshot) Arcs() iter.Seq[Arc] {
	return func(yield func(Arc) bool) {
		weights := s.Weights
		emit := func(source, target int32) bool {
			arc := Arc{Source: source, Target: target, Weight: 1}
			if s.Kind.Weighted {
				arc.Weight, weights = weights[0], weights[1:]
			}
			return yield(arc)
		}
		for i, e := range s.Edges {
			d := Forward
			if s.Kind.Directed {
				d = s.Directions[i]
			} else if s.Kind.Bipartite && s.Sides[e.U] == Right {
				d = Backward
			}
			if d&Forward != 0 && !emit(e.U, e.V) || d&Backward != 0 && !emit(e.V, e.U) {
				return
			}
		}
	}
}

// Links is the number of links that Arcs yields.
func (s *Snapshot) Links() int {
	links := len(s.Edges)
	for _, d := range s.Directions {
		if d == Both {
			links++
		}
	}
	return links
}

// NewSnapshot makes a snapshot of sorted, distinct nodes and of arcs between
// them, in any order. It applies the rules of Builder.WeightedLink to each arc.
func NewSnapshot(kind Kind, nodes []string, arcs []Arc) (*Snapshot, Dropped, error) {
	b := Builder{Kind: kind, nodes: nodes}
	if kind.Bipartite {
		b.sides = make([]Side, len(nodes))
	}
	for _, a := range arcs {
		if err := b.WeightedLink(a.Source, a.Target, a.Weight); err != nil {
			return nil, Dropped{}, err
		}
	}
	number := make([]int32, len(nodes))
	for i := range number {
		number[i] = int32(i)
	}
	s, dropped := b.assemble(nodes, number)
	return s, dropped, nil
}

// Renumbered returns the snapshot with node i moved to index number[i] among so
// many nodes. The result has no ids and no embedding.
func (s *Snapshot) Renumbered(number []int32, nodes int) *Snapshot {
	b := Builder{Kind: s.Kind, edges: s.Edges, weights: s.Weights, sides: s.Sides}
	if s.Kind.Directed {
		b.edges = make([]Edge, 0, s.Links())
		for a := range s.Arcs() {
			b.edges = append(b.edges, Edge{U: a.Source, V: a.Target})
		}
	}
	return b.renumbered(number, nodes)
}

// sortedArcs renumbers the builder's links, and sorts them by pair, direction
// and weight. Repeats are then added up in one order, however they were written.
func (b *Builder) sortedArcs(number []int32, nodes int) []Arc {
	arc := func(i int32) Arc {
		a := Arc{Source: number[b.edges[i].U], Target: number[b.edges[i].V], Weight: 1}
		if b.Kind.Weighted {
			a.Weight = b.weights[i]
		}
		if !b.Kind.Directed && a.Source > a.Target {
			a.Source, a.Target = a.Target, a.Source
		}
		return a
	}
	rows := NewAdjacency(nodes, func(add func(node, link int32)) {
		for i, e := range b.edges {
			add(min(number[e.U], number[e.V]), int32(i))
		}
	})
	arcs := make([]Arc, 0, len(b.edges))
	for node := range int32(nodes) {
		first := len(arcs)
		for _, i := range rows.Of(node) {
			arcs = append(arcs, arc(i))
		}
		slices.SortFunc(arcs[first:], compareInRow)
	}
	return arcs
}

// compareInRow orders arcs that have the same lesser node.
func compareInRow(a, b Arc) int {
	if order := max(a.Source, a.Target) - max(b.Source, b.Target); order != 0 {
		return int(order)
	}
	return cmp.Or(int(a.Source-b.Source), cmp.Compare(a.Weight, b.Weight))
}

// addSorted appends an arc that is not before any earlier one, in the order of sortedArcs.
func (s *Snapshot) addSorted(a Arc) {
	last := len(s.Edges) - 1
	repeat := last >= 0 && s.Edges[last] == a.Edge()
	switch {
	case !repeat:
		s.Edges = append(s.Edges, a.Edge())
		if s.Kind.Directed {
			s.Directions = append(s.Directions, a.Direction())
		}
	case s.Kind.Directed:
		repeat = s.Directions[last]&a.Direction() != 0
		s.Directions[last] |= a.Direction()
	}
	switch {
	case !s.Kind.Weighted:
	case repeat:
		s.Weights[len(s.Weights)-1] += a.Weight
	default:
		s.Weights = append(s.Weights, a.Weight)
	}
}
