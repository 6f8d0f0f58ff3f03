package embed

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/radix"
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
	eachNode(g.nodes(), func(i int32) {
		width[i] *= float32(2 * math.Pi / total)
		row := weighted.row(i)
		for k, a := range row {
			row[k].weight *= discount[i] * discount[a.to]
		}
	})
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
	volumes := make([]float64, l.nodes())
	for i, volume := range l.volume {
		volumes[i] = float64(volume * (1 + random.uniform()))
	}
	return radix.Order(volumes)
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
	g := &adjacency{first: make([]int32, groups+1)}
	perTask := max(taskNodes, groups/contractTasks+1)
	rows := make([][]arc, parallel.Pieces(groups, perTask))
	parallel.Ranges(groups, perTask, func(from, to int) {
		var arcs []arc
		slot := slices.Repeat([]int32{-1}, groups) // where in arcs each group was last listed
		for group := int32(from); group < int32(to); group++ {
			first := int32(len(arcs))
			for node := head[group]; node >= 0; node = next[node] {
				for _, a := range l.row(node) {
					switch other := l.parent[a.to]; {
					case other == group:
					case slot[other] >= first:
						arcs[slot[other]].weight += a.weight
					default:
						slot[other] = int32(len(arcs))
						arcs = graph.Append(arcs, arc{other, a.weight})
					}
				}
			}
			g.first[group+1] = int32(len(arcs)) - first
		}
		rows[from/perTask] = arcs
	})
	for group := range groups {
		g.first[group+1] += g.first[group]
	}
	g.arcs = slices.Concat(rows...)
	g.sumDegrees()
	return g
}
