package embed

import (
	"math"
	"slices"
)

// level is a graph whose nodes are groups of the nodes of a finer one.
type level struct {
	*adjacency
	width  []float32 // each node's share of the circle, in radians
	volume []float32 // summed degree of the original nodes within
	parent []int32   // each node's group at the next level
}

// finestLevel weighs down the links of hubs, which say less about angles, and
// gives each node a width that grows with the square root of its degree.
func finestLevel(g *adjacency) *level {
	width, discount := make([]float32, g.nodes()), make([]float32, g.nodes())
	total := 0.0
	for i, degree := range g.degree {
		root := math.Sqrt(float64(degree))
		width[i], discount[i] = float32(root), float32(1/math.Sqrt(root))
		total += root
	}
	weighted := &adjacency{first: g.first, arcs: slices.Clone(g.arcs)}
	for i := range g.nodes() {
		width[i] *= float32(2 * math.Pi / total)
		row := weighted.row(i)
		for k, a := range row {
			row[k].weight *= discount[i] * discount[a.to]
		}
	}
	weighted.sumDegrees()
	return &level{adjacency: weighted, width: width, volume: weighted.degree}
}

// coarsen returns the next level, which has at most half as many linked nodes.
// Nodes without links make one group, so that they cost nothing further up.
func (l *level) coarsen(random *splitMix) *level {
	coarse := &level{}
	l.parent = slices.Repeat([]int32{-1}, int(l.nodes()))
	join := func(node, group int32) {
		l.parent[node] = group
		coarse.width[group] += l.width[node]
		coarse.volume[group] += l.volume[node]
	}
	isolated := int32(-1)
	for _, node := range l.lightestFirst(random) {
		if l.parent[node] >= 0 {
			continue
		}
		partner, linked := l.partner(node, coarse.volume, random)
		if !linked {
			if isolated < 0 {
				isolated = node
			}
			partner = isolated
		}
		if l.parent[partner] < 0 {
			coarse.width, coarse.volume = append(coarse.width, 0), append(coarse.volume, 0)
			join(partner, int32(len(coarse.width)-1))
		}
		if partner != node {
			join(node, l.parent[partner])
		}
	}
	coarse.adjacency = l.contract(len(coarse.width))
	return coarse
}

func (l *level) lightestFirst(random *splitMix) []int32 {
	keys := make([]uint32, l.nodes())
	for i, volume := range l.volume {
		keys[i] = math.Float32bits(volume * (1 + random.uniform())) // these sort as the floats do
	}
	order := make([]int32, len(keys))
	for k, key := range sortByAngle(keys) {
		order[k] = key.node()
	}
	return order
}

// partner returns the neighbour whose link is strongest for the size of its group.
func (l *level) partner(node int32, groupVolume []float32, random *splitMix) (best int32, found bool) {
	strongest := float32(-1)
	for _, a := range l.row(node) {
		volume := l.volume[a.to]
		if group := l.parent[a.to]; group >= 0 {
			volume = groupVolume[group]
		}
		if strength := a.weight / volume * (1 + 0.1*random.uniform()); strength > strongest {
			best, strongest = a.to, strength
		}
	}
	return best, strongest >= 0
}

// contract returns the graph between groups. Its rows are not sorted.
func (l *level) contract(groups int) *adjacency {
	head, next := slices.Repeat([]int32{-1}, groups), make([]int32, l.nodes())
	for i, group := range l.parent {
		head[group], next[i] = int32(i), head[group]
	}
	g := &adjacency{first: make([]int32, groups+1), arcs: make([]arc, 0, len(l.arcs)/2)}
	slot := slices.Repeat([]int32{-1}, groups) // where in g.arcs each group was last listed
	for group := range int32(groups) {
		for node := head[group]; node >= 0; node = next[node] {
			for _, a := range l.row(node) {
				switch other := l.parent[a.to]; {
				case other == group:
				case slot[other] >= g.first[group]:
					g.arcs[slot[other]].weight += a.weight
				default:
					slot[other] = int32(len(g.arcs))
					g.arcs = append(g.arcs, arc{other, a.weight})
				}
			}
		}
		g.first[group+1] = int32(len(g.arcs))
	}
	g.sumDegrees()
	return g
}
