package embed

import (
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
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

// newAdjacency returns the graph of some sorted edges.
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
	g.sumDegrees()
	return g
}

func (g *adjacency) sumDegrees() {
	g.degree = make([]float32, g.nodes())
	eachNode(g.nodes(), func(i int32) {
		var sum float32
		for _, a := range g.row(i) {
			sum += a.weight
		}
		g.degree[i] = sum
	})
}

// renumbered returns the graph whose node k is order[k]. Its rows are not sorted.
func (g *adjacency) renumbered(order []int32) *adjacency {
	r := &adjacency{first: make([]int32, len(g.first)), arcs: make([]arc, len(g.arcs)), degree: pick(g.degree, order), sides: pick(g.sides, order)}
	number := make([]int32, len(order))
	eachNode(g.nodes(), func(k int32) { number[order[k]], r.first[k+1] = k, int32(len(g.row(order[k]))) })
	for k := range order {
		r.first[k+1] += r.first[k]
	}
	eachNode(g.nodes(), func(i int32) {
		row := r.row(number[i])
		for k, a := range g.row(i) {
			row[k] = arc{number[a.to], a.weight}
		}
	})
	return r
}

// eachNode calls visit for the nodes below n, on all cores.
func eachNode(n int32, visit func(node int32)) {
	parallel.Ranges(int(n), taskNodes, func(from, to int) {
		for node := from; node < to; node++ {
			visit(int32(node))
		}
	})
}

// pick returns the values of some nodes, or nil if there are no values.
func pick[T any](values []T, nodes []int32) []T {
	if values == nil {
		return nil
	}
	picked := make([]T, len(nodes))
	eachNode(int32(len(nodes)), func(k int32) { picked[k] = values[nodes[k]] })
	return picked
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

// spreadNeighbours is a quicker drawNeighbours whose draws are evenly spaced, and so not independent.
func (g *adjacency) spreadNeighbours(drawn []int32, i int32, random *splitMix) {
	// Each neighbour writes itself where its draws begin, and a later one overwrites it if it has none.
	for d := range drawn {
		drawn[d] = -1
	}
	perWeight, begin := float32(len(drawn))/g.degree[i], random.uniform()
	for _, a := range g.row(i) {
		if int(begin) >= len(drawn) {
			break
		}
		drawn[int(begin)] = a.to
		begin += a.weight * perWeight
	}
	last := drawn[0]
	for d, to := range drawn {
		if to >= 0 {
			last = to
		}
		drawn[d] = last
	}
}
