package forecast

import (
	"fmt"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// numbering is a snapshot in the network's own node numbers.
type numbering struct {
	names   *names
	present []int32 // ascending
	place   []int32 // by node: its index in present, or −1
	edges   []graph.Edge
	sides   []graph.Side // by place, as far as the snapshot shows them; nil unless bipartite
	// snapshot has those edges with their directions and weights.
	snapshot *graph.Snapshot
}

func (v *View) number(snapshot *graph.Snapshot) numbering {
	numbers, present, arrivals := v.numberNodes(snapshot)
	names := v.names.with(arrivals)
	return newNumbering(snapshot, names, numbers, present, engine.IndexByNode(present, len(names.ids)))
}

// newNumbering overwrites numbers. It sorts the edges by place, which has the order
// of the nodes, so that its cost follows the snapshot and not all nodes ever seen.
func newNumbering(snapshot *graph.Snapshot, names *names, numbers, present, place []int32) numbering {
	for i, node := range numbers {
		numbers[i] = place[node]
	}
	s := snapshot.Renumbered(numbers, len(present))
	for i, e := range s.Edges {
		s.Edges[i] = graph.Edge{U: present[e.U], V: present[e.V]}
	}
	n := numbering{names: names, present: present, place: place, edges: s.Edges, sides: s.Sides, snapshot: s}
	s.Sides = nil
	return n
}

// numberNodes returns the number of each of a snapshot's nodes, all present nodes
// ascending, and the ids that are new to the network.
func (v *View) numberNodes(snapshot *graph.Snapshot) (numbers, present []int32, arrivals []string) {
	numbers = make([]int32, len(snapshot.Nodes))
	for i, id := range snapshot.Nodes {
		node, known := v.names.number[id]
		if !known {
			node = int32(len(v.names.ids) + len(arrivals))
			arrivals = append(arrivals, id)
		}
		numbers[i] = node
	}
	if !v.settings.KeepNodes {
		return numbers, slices.Sorted(slices.Values(numbers)), arrivals
	}
	present = make([]int32, len(v.names.ids)+len(arrivals))
	for node := range present {
		present[node] = int32(node)
	}
	return numbers, present, arrivals
}

// placeOf returns an id's index among the present nodes, or −1.
func (n numbering) placeOf(id string) int32 {
	if node, known := n.names.number[id]; known {
		return n.place[node]
	}
	return -1
}

// frame joins the snapshot with an embedding of exactly its present nodes. Live
// and replayed steps both come through here, so they see the same bits.
func (n numbering) frame(embedding *graph.Embedding) (engine.Frame, error) {
	if embedding == nil || len(embedding.Nodes) != len(n.present) {
		return engine.Frame{}, fmt.Errorf("the embedding does not cover the %d present nodes", len(n.present))
	}
	positions := make([]engine.Position, len(n.present))
	for _, p := range embedding.Nodes {
		place := n.placeOf(p.ID)
		if place < 0 {
			return engine.Frame{}, fmt.Errorf("the embedding has node %q, which is not present", p.ID)
		}
		positions[place] = engine.Position{LogScale: graph.LogScale(p.R, embedding.Radius), Theta: p.Theta}
	}
	return engine.Frame{Nodes: n.present, Positions: positions, Edges: n.edges, Temperature: embedding.Temperature, Sides: n.sides}, nil
}
