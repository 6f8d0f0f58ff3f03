package graphio

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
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
	type entry struct {
		prefix uint64 // the id's first bytes, which spare most comparisons a visit to it
		node   int32
	}
	order := make([]entry, len(l.nodes))
	for i, id := range l.nodes {
		var first [8]byte
		copy(first[:], id)
		order[i] = entry{binary.BigEndian.Uint64(first[:]), int32(i)}
	}
	slices.SortFunc(order, func(a, b entry) int {
		if a.prefix != b.prefix {
			return cmp.Compare(a.prefix, b.prefix)
		}
		return strings.Compare(l.nodes[a.node], l.nodes[b.node])
	})
	rank, sorted := make([]int32, len(l.nodes)), make([]string, 0, len(l.nodes))
	for _, e := range order {
		if id := l.nodes[e.node]; len(sorted) == 0 || id != sorted[len(sorted)-1] {
			sorted = append(sorted, id)
		}
		rank[e.node] = int32(len(sorted) - 1)
	}
	renumber(l.links, rank)
	l.nodes, l.index = sorted, nil
	return l.checkSides()
}

func renumber(links []link, number []int32) {
	for i := range links {
		row := &links[i]
		if row.source != noNode {
			row.source = number[row.source]
		}
		if row.target != noNode {
			row.target = number[row.target]
		}
	}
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
