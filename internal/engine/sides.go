package engine

import "github.com/linkcast/linkcast/internal/graph"

// sideRecord is a node's side, and the step that first showed it.
type sideRecord struct {
	side graph.Side
	step int32
}

// Bipartite reports whether only pairs across two sides exist.
func (h *History) Bipartite() bool { return h.settings.Bipartite }

// Side returns a node's side. It is NoSide until a step shows one, and always so
// in a network that is not bipartite.
func (h *History) Side(node int32) graph.Side {
	if int(node) >= len(h.sides) {
		return graph.NoSide
	}
	return h.sides[node].side
}

// Sides returns the side of each of some nodes, or nil if the network is not bipartite.
func (h *History) Sides(nodes []int32) []graph.Side { return h.sidesAt(h.Step(), nodes) }

// CanLink reports whether a pair counts in fits, scores and rankings. In a
// bipartite network its nodes must be known to be on opposite sides.
func (h *History) CanLink(pair graph.Edge) bool {
	return !h.settings.Bipartite || Opposite(h.Side(pair.U), h.Side(pair.V))
}

// SameSide reports whether two nodes are known to be on one side, and so never link.
func (h *History) SameSide(pair graph.Edge) bool {
	side := h.Side(pair.U)
	return side != graph.NoSide && side == h.Side(pair.V)
}

// Opposite reports whether one side is the left and the other the right.
func Opposite(a, b graph.Side) bool { return a != b && a != graph.NoSide && b != graph.NoSide }

// PairsAmong counts the pairs of some nodes for which CanLink holds.
func (h *History) PairsAmong(nodes []int32) int64 {
	if !h.settings.Bipartite {
		return int64(len(nodes)) * int64(len(nodes)-1) / 2
	}
	var count [graph.Right + 1]int64
	for _, node := range nodes {
		count[h.Side(node)]++
	}
	return count[graph.Left] * count[graph.Right]
}

func (h *History) addSides(f PreparedFrame) {
	if !h.settings.Bipartite {
		return
	}
	h.sides = padded(h.sides, span(f.Nodes), sideRecord{})
	for i, side := range f.Sides {
		if record := &h.sides[f.Nodes[i]]; record.side == graph.NoSide && side != graph.NoSide {
			*record = sideRecord{side, int32(f.Step)}
		}
	}
}

// sidesAt is Sides as it was after a step.
func (h *History) sidesAt(step int, nodes []int32) []graph.Side {
	if !h.settings.Bipartite {
		return nil
	}
	sides := make([]graph.Side, len(nodes))
	for i, node := range nodes {
		if int(node) < len(h.sides) && int(h.sides[node].step) <= step {
			sides[i] = h.sides[node].side
		}
	}
	return sides
}
