package embed

import (
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
)

// arc is an edge as seen from one end.
type arc struct {
	to     int32
	weight float32
}

// adjacency is a weighted graph in compressed rows.
type adjacency struct {
	first  []int32 // node i's arcs are arcs[first[i]:first[i+1]]
	arcs   []arc
	degree []float32    // summed weights
	sides  []graph.Side // nil unless the graph is bipartite
}

// newAdjacency returns the graph with each row sorted by neighbour.
func newAdjacency(nodes int, edges []graph.Edge, weights []float32) *adjacency {
	g := &adjacency{first: make([]int32, nodes+1), arcs: make([]arc, 2*len(edges))}
	for _, e := range edges {
		g.first[e.U+1]++
		g.first[e.V+1]++
	}
	for i := range nodes {
		g.first[i+1] += g.first[i]
	}
	next := slices.Clone(g.first)
	for k, e := range edges {
		weight := float32(1)
		if weights != nil {
			weight = weights[k]
		}
		g.arcs[next[e.U]], g.arcs[next[e.V]] = arc{e.V, weight}, arc{e.U, weight}
		next[e.U]++
		next[e.V]++
	}
	for i := range int32(nodes) {
		slices.SortFunc(g.row(i), func(a, b arc) int { return int(a.to - b.to) })
	}
	g.sumDegrees()
	return g
}

func (g *adjacency) sumDegrees() {
	g.degree = make([]float32, g.nodes())
	for i := range g.nodes() {
		for _, a := range g.row(i) {
			g.degree[i] += a.weight
		}
	}
}

func (g *adjacency) nodes() int32 { return int32(len(g.first) - 1) }

// part is 1 for a node on the right side, and otherwise 0. So a node without a
// side, which has no links either, counts with the left.
func (g *adjacency) part(i int32) int {
	if g.sides != nil && g.sides[i] == graph.Right {
		return 1
	}
	return 0
}

// partners returns the part whose nodes can link with those of the given one.
func (g *adjacency) partners(part int) int {
	if g.sides == nil {
		return part
	}
	return 1 - part
}

func (g *adjacency) row(i int32) []arc { return g.arcs[g.first[i]:g.first[i+1]] }

// weight is 0 where there is no edge. It needs sorted rows.
func (g *adjacency) weight(i, j int32) float32 {
	row := g.row(i)
	if k, found := slices.BinarySearchFunc(row, j, func(a arc, j int32) int { return int(a.to - j) }); found {
		return row[k].weight
	}
	return 0
}

// drawNeighbours fills drawn with neighbours of i, which must have some, in
// proportion to their weights and in the order of its row.
func (g *adjacency) drawNeighbours(drawn []int32, i int32, random *splitMix) {
	row, stride := g.row(i), g.degree[i]/float32(len(drawn))
	k, passed := 0, row[0].weight
	for d := range drawn {
		for mark := (float32(d) + random.uniform()) * stride; passed < mark && k+1 < len(row); passed += row[k].weight {
			k++
		}
		drawn[d] = row[k].to
	}
}
