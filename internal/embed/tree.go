package embed

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/embed/simd"
	"github.com/linkcast/linkcast/internal/parallel"
)

// tree stands in for "all other nodes" in a node's likelihood, with
// O(degree + log N) sources. It is a priority search tree over angles: a cell
// holds the greatest hub of its arc and leaves the rest to two halves, so an arc
// whose hub is out of a node's reach can be taken as one source, as in Barnes–Hut.
// Building it takes O(N log N).
type tree struct {
	cells   []cell        // in preorder
	members []simd.Source // in the order of their cells
	nodes   []int32       // of the members
	slot    []int32       // each node's index among members, or −1
	beta    float32
}

type cell struct {
	from, to  uint32  // the arc that the subtree spans
	clearance float32 // the least gap from which it may count as one source
	hubReach  float32 // 1/a of its greatest hub, in angle units
	first     int32   // its own members are members[first:first+own]
	own       int32
	next      int32 // the cell after the subtree
	aggregate simd.Source
}

// cellsFor returns the number of cells in a subtree of n nodes. All leaves are
// at one depth, so that subtrees can be laid out before they are built.
func cellsFor(n int) int {
	cells := 1
	for ; n > leafNodes; n /= 2 {
		cells = 2*cells + 1
	}
	return cells
}

// newTree makes room for so many members among so many nodes.
func newTree(members, nodes int, beta float32) *tree {
	return &tree{cells: make([]cell, cellsFor(members)), members: make([]simd.Source, members), slot: slices.Repeat([]int32{-1}, nodes), beta: beta}
}

// build takes the members, of which there must be some, in order of angle. It keeps and reorders them.
func (t *tree) build(byAngle []int32, points []point) {
	t.nodes = byAngle
	eachNode(int32(len(byAngle)), func(k int32) { t.members[k] = points[byAngle[k]].source() })
	t.buildCell(0, len(t.cells), 0, len(byAngle), points)
}

// move changes a member's position, but not its cell. Until the next build, it
// counts at its old position for nodes that take that cell as one source.
func (t *tree) move(node int32, to point) { t.members[t.slot[node]] = to.source() }

// buildCell makes cells[index:next] of members[first:end]. It returns their mass, the sum of
// a^−β, to which their far links are proportional, and its moment about angle 0.
func (t *tree) buildCell(index, next, first, end int, points []point) (mass, moment float64) {
	members, nodes := t.members[first:end], t.nodes[first:end]
	c := cell{from: members[0].Angle, to: members[len(members)-1].Angle, first: int32(first), next: int32(next)}
	hubToFront(members, nodes)
	c.hubReach = points[nodes[0]].reach / angleUnit
	c.clearance = openingRatio * float32(c.to-c.from)
	if next == index+1 {
		c.own = int32(len(members))
	} else {
		c.own = 1
		mass, moment = t.buildHalves(index+1, next, first+1, end, points)
	}
	for k, m := range members[:c.own] {
		t.slot[nodes[k]] = int32(first + k)
		own := math.Exp(float64(-t.beta * m.LogScale))
		mass += own
		moment += own * float64(m.Angle)
	}
	count := float32(len(members))
	c.aggregate = simd.Source{Angle: uint32(int64(moment / mass)), LogScale: -float32(math.Log(mass/float64(count))) / t.beta, Weight: count}
	t.cells[index] = c
	return mass, moment
}

func (t *tree) buildHalves(index, next, first, end int, points []point) (mass, moment float64) {
	second, middle := (index+next)/2, (first+end)/2
	if end-first < taskNodes {
		mass, moment = t.buildCell(index, second, first, middle, points)
		moreMass, moreMoment := t.buildCell(second, next, middle, end, points)
		return mass + moreMass, moment + moreMoment
	}
	var masses, moments [2]float64
	cells, members := [3]int{index, second, next}, [3]int{first, middle, end}
	parallel.For(2, func(half int) {
		masses[half], moments[half] = t.buildCell(cells[half], cells[half+1], members[half], members[half+1], points)
	})
	return masses[0] + masses[1], moments[0] + moments[1]
}

// hubToFront keeps the other members in order.
func hubToFront(members []simd.Source, nodes []int32) {
	best, least := 0, members[0].LogScale
	for k := range members {
		if members[k].LogScale < least {
			best, least = k, members[k].LogScale
		}
	}
	hub, node := members[best], nodes[best]
	copy(members[1:], members[:best])
	copy(nodes[1:], nodes[:best])
	members[0], nodes[0] = hub, node
}

// gather appends sources for all members but the node itself, as seen from any of the angles
// by a node of the given reach. Once it has limit sources it aggregates whatever is left,
// which bounds the work under supplied coordinates that put every node within reach.
func (t *tree) gather(sources []simd.Source, at *simd.Angles, node int32, reach float32, limit int) []simd.Source {
	var around [simd.Width + 2]int64 // the angles in order, and one more past each end of the circle
	for lane, angle := range at {
		key, rank := uint64(angle)*simd.Width+uint64(lane), uint64(1)
		for other, its := range at {
			rank += (uint64(its)*simd.Width + uint64(other) - key) >> 63
		}
		around[rank] = int64(angle)
	}
	around[0], around[simd.Width+1] = around[simd.Width]-1<<32, around[1]+1<<32

	reach *= openingChi
	cells, members, self, before := t.cells, t.members, t.slot[node], 0
	for index := 0; index < len(cells); {
		c := &cells[index]
		for around[before+1] < int64(c.from) {
			before++
		}
		gap := float32(min(int64(c.from)-around[before], around[before+1]-int64(c.to)))
		if gap > c.clearance && gap > reach*c.hubReach || len(sources) >= limit {
			sources = append(sources, c.aggregate)
			index = int(c.next)
			continue
		}
		for k := c.first; k < c.first+c.own; k++ {
			if k != self {
				sources = append(sources, members[k])
			}
		}
		index++
	}
	return sources
}
