package forecast

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// numbering is a snapshot in the network's own node numbers.
type numbering struct {
	names   *names
	present []int32 // ascending
	place   []int32 // by node: its index in present, or −1
	listed  []int32 // the place of each of the snapshot's nodes, which are sorted by id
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

// newNumbering keeps numbers, and overwrites it. It sorts the edges by place, which has the order
// of the nodes, so that its cost follows the snapshot and not all nodes ever seen.
func newNumbering(snapshot *graph.Snapshot, names *names, numbers, present, place []int32) numbering {
	for i, node := range numbers {
		numbers[i] = place[node]
	}
	s := snapshot.Renumbered(numbers, len(present))
	if len(present) < len(names.ids) { // or else places are numbers
		parallel.Ranges(len(s.Edges), graph.TaskItems, func(from, to int) {
			for i, e := range s.Edges[from:to] {
				s.Edges[from+i] = graph.Edge{U: present[e.U], V: present[e.V]}
			}
		})
	}
	n := numbering{names: names, present: present, place: place, listed: numbers, edges: s.Edges, sides: s.Sides, snapshot: s}
	s.Sides = nil
	return n
}

// numberNodes returns the number of each of a snapshot's nodes, all present nodes
// ascending, and the ids that are new to the network.
func (v *View) numberNodes(snapshot *graph.Snapshot) (numbers, present []int32, arrivals []string) {
	numbers = make([]int32, len(snapshot.Nodes))
	parallel.Ranges(len(numbers), graph.TaskItems, func(from, to int) {
		cursor := nameCursor{names: v.names}
		for i := from; i < to; i++ {
			numbers[i], _ = cursor.number(snapshot.Nodes[i])
		}
	})
	for i, node := range numbers {
		if node < 0 {
			numbers[i] = int32(len(v.names.ids) + len(arrivals))
			arrivals = graph.Append(arrivals, snapshot.Nodes[i])
		}
	}
	if !v.settings.KeepNodes {
		return numbers, ascending(numbers, len(v.names.ids)+len(arrivals)), arrivals
	}
	present = make([]int32, len(v.names.ids)+len(arrivals))
	for node := range present {
		present[node] = int32(node)
	}
	return numbers, present, arrivals
}

// ascending returns a sorted copy of distinct numbers that are below a limit.
func ascending(numbers []int32, limit int) []int32 {
	const sparse = 32 // from this many absent numbers for each present one, sorting is cheaper than a pass over all
	sorted := slices.Clone(numbers)
	if limit > sparse*len(numbers) {
		slices.Sort(sorted)
		return sorted
	}
	listed := make([]bool, limit)
	for _, number := range numbers {
		listed[number] = true
	}
	sorted = sorted[:0]
	for number, is := range listed {
		if is {
			sorted = append(sorted, int32(number))
		}
	}
	return sorted
}

// placeFinder returns a function that gives an id's index among the present nodes, or −1. It is fastest on sorted ids.
func (n numbering) placeFinder() func(id string) int32 {
	cursor := nameCursor{names: n.names}
	return func(id string) int32 {
		if node, known := cursor.number(id); known {
			return n.place[node]
		}
		return -1
	}
}

func (n numbering) idAt(place int32) string { return n.names.ids[n.present[place]] }

// placesByID returns all places in the order of their ids. Only those that the snapshot does not list need sorting.
func (n numbering) placesByID() []int32 {
	if len(n.listed) == len(n.present) {
		return n.listed
	}
	isListed := make([]bool, len(n.present))
	for _, place := range n.listed {
		isListed[place] = true
	}
	var kept []int32
	for place := range int32(len(n.present)) {
		if !isListed[place] {
			kept = append(kept, place)
		}
	}
	slices.SortFunc(kept, func(a, b int32) int { return strings.Compare(n.idAt(a), n.idAt(b)) })
	places := make([]int32, 0, len(n.present))
	for _, place := range n.listed {
		for len(kept) > 0 && n.idAt(kept[0]) < n.idAt(place) {
			places, kept = append(places, kept[0]), kept[1:]
		}
		places = append(places, place)
	}
	return append(places, kept...)
}

// frame joins the snapshot with an embedding of exactly its present nodes. Live
// and replayed steps both come through here, so they see the same bits.
func (n numbering) frame(embedding *graph.Embedding) (engine.Frame, error) {
	if embedding == nil || len(embedding.Nodes) != len(n.present) {
		return engine.Frame{}, fmt.Errorf("the embedding does not cover the %d present nodes", len(n.present))
	}
	positions := make([]engine.Position, len(n.present))
	placeOf := n.placeFinder()
	for _, p := range embedding.Nodes {
		place := placeOf(p.ID)
		if place < 0 {
			return engine.Frame{}, fmt.Errorf("the embedding has node %q, which is not present", p.ID)
		}
		positions[place] = engine.Position{LogScale: graph.LogScale(p.R, embedding.Radius), Theta: p.Theta}
	}
	return engine.Frame{Nodes: n.present, Positions: positions, Edges: n.edges, Temperature: embedding.Temperature, Sides: n.sides}, nil
}
