package forecast

import (
	"fmt"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// roster is a snapshot in the network's own node numbers.
type roster struct {
	names   *names
	present []int32 // ascending
	place   []int32 // by node: its index in present, or −1
	edges   []graph.Edge
}

func (v *View) roster(snapshot *graph.Snapshot) roster {
	numbers, present, arrivals := v.number(snapshot)
	r := roster{names: v.names.with(arrivals), present: present, edges: graph.Renumber(snapshot.Edges, numbers)}
	r.place = engine.IndexByNode(present, len(r.names.ids))
	return r
}

// number returns the number of each of a snapshot's nodes, all present nodes
// ascending, and the ids that are new to the network.
func (v *View) number(snapshot *graph.Snapshot) (numbers, present []int32, arrivals []string) {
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
func (r roster) placeOf(id string) int32 {
	if node, known := r.names.number[id]; known {
		return r.place[node]
	}
	return -1
}

// frame joins the roster with an embedding of exactly its present nodes. Live
// and replayed steps both come through here, so they see the same bits.
func (r roster) frame(embedding *graph.Embedding) (engine.Frame, error) {
	if embedding == nil || len(embedding.Nodes) != len(r.present) {
		return engine.Frame{}, fmt.Errorf("the embedding does not cover the %d present nodes", len(r.present))
	}
	positions := make([]engine.Position, len(r.present))
	for _, p := range embedding.Nodes {
		place := r.placeOf(p.ID)
		if place < 0 {
			return engine.Frame{}, fmt.Errorf("the embedding has node %q, which is not present", p.ID)
		}
		positions[place] = engine.Position{LogScale: graph.LogScale(p.R, embedding.Radius), Theta: p.Theta}
	}
	return engine.Frame{Nodes: r.present, Positions: positions, Edges: r.edges, Temperature: embedding.Temperature}, nil
}
