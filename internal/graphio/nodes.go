package graphio

import (
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/radix"
)

func (l *log) node(id string) (int32, error) {
	if number, known := l.index[id]; known {
		return number, nil
	}
	if err := graph.CheckID(id); err != nil {
		return 0, err
	}
	if len(l.nodes) == graph.MaxNodes {
		return 0, tooManyNodes()
	}
	number := int32(len(l.nodes))
	l.nodes = append(l.nodes, id)
	if l.index != nil {
		l.index[id] = number
	}
	return number, nil
}

// sortNodes renumbers the nodes in the order of their ids.
func (l *log) sortNodes() error {
	order := radix.OrderStrings(l.nodes)
	rank, sorted := make([]int32, len(order)), make([]string, len(order))
	parallel.Ranges(len(order), graph.TaskItems, func(from, to int) {
		for i := from; i < to; i++ {
			sorted[i] = l.nodes[order[i]]
		}
	})
	distinct := 0
	for i, id := range sorted {
		if i == 0 || id != sorted[distinct-1] {
			sorted[distinct] = id
			distinct++
		}
		rank[order[i]] = int32(distinct - 1)
	}
	renumber(l.links, rank)
	l.nodes, l.index = sorted[:distinct], nil
	return l.checkSides()
}

func renumber(links []link, number []int32) {
	parallel.Ranges(len(links), graph.TaskItems, func(from, to int) {
		for i := from; i < to; i++ {
			row := &links[i]
			if row.source != noNode {
				row.source = number[row.source]
			}
			if row.target != noNode {
				row.target = number[row.target]
			}
		}
	})
}

// checkSides refuses a node that stands on both sides of a two-sided network. A loop shows no side.
func (l *log) checkSides() error {
	if !l.options.Kind.Bipartite {
		return nil
	}
	sides := make([]graph.Side, len(l.nodes))
	for i, row := range l.links {
		for side, node := range [...]int32{noNode, graph.Left: row.source, graph.Right: row.target} {
			if node == noNode || row.source == row.target {
				continue
			}
			if sides[node].Assign(graph.Side(side), l.nodes[node]) != nil {
				return l.at(i, fault.New(fault.Invalid, "node_on_both_sides",
					"node %.200q is on both sides of a two-sided network; if the two are numbered alike, give %s", l.nodes[node], l.options.With("bipartite", "true")))
			}
		}
	}
	return nil
}
