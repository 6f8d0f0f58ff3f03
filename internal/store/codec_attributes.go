package store

import "github.com/linkcast/linkcast/internal/graph"

// attributes writes a snapshot's kind, and the directions, weights and sides that it has.
func (w *payloadWriter) attributes(s *graph.Snapshot) {
	w.integer(s.Kind.Bits())
	for _, direction := range s.Directions {
		w.integer(int(direction))
	}
	for _, weight := range s.Weights {
		w.number(weight)
	}
	for _, side := range s.Sides {
		w.integer(int(side))
	}
}

// attributes completes a snapshot whose nodes and edges have been read.
func (r *payloadReader) attributes(s *graph.Snapshot) {
	s.Kind = graph.KindOf(r.integer(graph.MaxKindBits))
	if s.Kind.Directed {
		s.Directions = make([]graph.Direction, len(s.Edges))
		for i := range s.Directions {
			s.Directions[i] = graph.Direction(r.integer(int(graph.Both)))
		}
	}
	if s.Kind.Weighted {
		s.Weights = make([]float64, s.Links())
		for i := range s.Weights {
			s.Weights[i] = r.number()
		}
	}
	if s.Kind.Bipartite {
		s.Sides = make([]graph.Side, len(s.Nodes))
		for i := range s.Sides {
			s.Sides[i] = graph.Side(r.integer(int(graph.Right)))
		}
	}
}
