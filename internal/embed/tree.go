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
	cells   []cell   // in preorder
	members []member // in the order of their cells
	slot    []int32  // each node's index among members, or −1
}

type member struct {
	simd.Source
	node int32
	mass float64 // a^−β, to which its far links are proportional
}

type cell struct {
	from, to  uint32  // the arc that the subtree spans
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
func newTree(members, nodes int) *tree {
	return &tree{cells: make([]cell, cellsFor(members)), members: make([]member, members), slot: slices.Repeat([]int32{-1}, nodes)}
}

// build takes the members, of which there must be some, in order of angle.
func (t *tree) build(byAngle []angleKey, points []point, beta float32) {
	parallel.Ranges(len(byAngle), taskNodes, func(from, to int) {
		for k := from; k < to; k++ {
			node := byAngle[k].node()
			at := points[node]
			t.members[k] = member{simd.Source{Angle: at.angle, LogScale: at.logScale, Weight: 1}, node, at.mass}
		}
	})
	t.buildCell(0, len(t.cells), 0, len(byAngle), beta)
}

// buildCell makes cells[index:next] of members[first:end]. It returns their mass,
// and its moment about angle 0.
func (t *tree) buildCell(index, next, first, end int, beta float32) (mass, moment float64) {
	members := t.members[first:end]
	c := cell{from: members[0].Angle, to: members[len(members)-1].Angle, first: int32(first), next: int32(next)}
	hubToFront(members)
	c.hubReach = exp32(-members[0].LogScale) / angleUnit
	if next == index+1 {
		c.own = int32(len(members))
	} else {
		c.own = 1
		mass, moment = t.buildHalves(index+1, next, first+1, end, beta)
	}
	for k, m := range members[:c.own] {
		t.slot[m.node] = int32(first + k)
		mass += m.mass
		moment += m.mass * float64(m.Angle)
	}
	count := float32(len(members))
	c.aggregate = simd.Source{Angle: uint32(int64(moment / mass)), LogScale: -float32(math.Log(mass/float64(count))) / beta, Weight: count}
	t.cells[index] = c
	return mass, moment
}

func (t *tree) buildHalves(index, next, first, end int, beta float32) (mass, moment float64) {
	second, middle := (index+next)/2, (first+end)/2
	if end-first < taskNodes {
		mass, moment = t.buildCell(index, second, first, middle, beta)
		moreMass, moreMoment := t.buildCell(second, next, middle, end, beta)
		return mass + moreMass, moment + moreMoment
	}
	var masses, moments [2]float64
	cells, members := [3]int{index, second, next}, [3]int{first, middle, end}
	parallel.For(2, func(half int) {
		masses[half], moments[half] = t.buildCell(cells[half], cells[half+1], members[half], members[half+1], beta)
	})
	return masses[0] + masses[1], moments[0] + moments[1]
}

// hubToFront keeps the other members in order.
func hubToFront(members []member) {
	best, least := 0, members[0].LogScale
	for k := range members {
		if members[k].LogScale < least {
			best, least = k, members[k].LogScale
		}
	}
	hub := members[best]
	copy(members[1:], members[:best])
	members[0] = hub
}

// gather appends sources for all members but the node itself, as seen from any of
// the angles. Once it has limit sources it aggregates whatever is left, which bounds
// the work under supplied coordinates that put every node within reach.
func (t *tree) gather(sources []simd.Source, at *simd.Angles, node int32, logScale float32, limit int) []simd.Source {
	var around [simd.Width + 2]int64 // the angles in order, and one more past each end of the circle
	for lane, angle := range at {
		around[lane+1] = int64(angle)
	}
	slices.Sort(around[1 : simd.Width+1])
	around[0], around[simd.Width+1] = around[simd.Width]-1<<32, around[1]+1<<32

	reach, self, before := openingChi*exp32(-logScale), t.slot[node], 0
	for index := int32(0); int(index) < len(t.cells); {
		c := &t.cells[index]
		for around[before+1] < int64(c.from) {
			before++
		}
		gap := min(int64(c.from)-around[before], around[before+1]-int64(c.to))
		if float32(gap) > max(openingRatio*float32(c.to-c.from), reach*c.hubReach) || len(sources) >= limit {
			sources = append(sources, c.aggregate)
			index = c.next
			continue
		}
		for k := c.first; k < c.first+c.own; k++ {
			if k != self {
				sources = append(sources, t.members[k].Source)
			}
		}
		index++
	}
	return sources
}
