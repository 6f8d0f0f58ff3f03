package embed

import (
	"slices"

	"github.com/linkcast/linkcast/internal/embed/simd"
	"github.com/linkcast/linkcast/internal/parallel"
)

// relaxation shortens the links of a level whose nodes are numbered round the circle.
type relaxation struct {
	*level
	angles   []uint32
	before   []uint32 // the angles when the round began
	logWidth []float32
}

func newRelaxation(l *level, angles []uint32) *relaxation {
	r := &relaxation{level: l, angles: angles, before: make([]uint32, len(angles)), logWidth: make([]float32, len(angles))}
	eachNode(l.nodes(), func(i int32) { r.logWidth[i] = log32(l.width[i]) })
	return r
}

// round moves each node to the trial angle at which its links are shortest. A task
// sees its own nodes' moves at once, and those of other tasks in the next round.
func (r *relaxation) round(seed int) {
	copy(r.before, r.angles)
	parallel.Ranges(len(r.angles), taskNodes, func(from, to int) {
		task := relaxer{relaxation: r, first: int32(from), own: r.angles[from:to], random: newSplitMix(seed, int32(from))}
		for _, k := range task.random.permutation(to - from) {
			if node := task.first + k; len(r.row(node)) > 0 {
				task.own[k] = task.bestAngle(node)
			}
		}
	})
}

// relaxer is one task of a round.
type relaxer struct {
	*relaxation
	first      int32
	own        []uint32 // the angles of the task's nodes, from first on
	random     splitMix
	trials     simd.Angles
	attraction simd.Sums
	links      []simd.Source
}

func (r *relaxer) angle(node int32) uint32 {
	if k := uint(node - r.first); k < uint(len(r.own)) {
		return r.own[k]
	}
	return r.before[node]
}

// bestAngle tries angles beside a node's neighbours. No link counts as shorter
// than the wider of its ends.
func (r *relaxer) bestAngle(node int32) uint32 {
	var neighbours [simd.Width - 1]int32
	r.spreadNeighbours(neighbours[:], node, &r.random)
	r.trials[0] = r.angle(node)
	for k, other := range neighbours {
		r.trials[k+1] = r.random.near(r.angle(other), r.width[node]+r.width[other])
	}
	row, logWidth := r.row(node), r.logWidth[node]
	r.links = slices.Grow(r.links[:0], len(row))[:len(row)]
	for k, a := range row {
		r.links[k] = simd.Source{Angle: r.angle(a.to), LogScale: -max(logWidth, r.logWidth[a.to]), Weight: a.weight}
	}
	simd.Attract(&r.attraction, &r.trials, r.links, 0)
	return r.trials[least(r.attraction[:])]
}

// least returns the index of the first of the smallest values.
func least(values []float32) (index int) {
	for k, value := range values {
		if value < values[index] {
			index = k
		}
	}
	return index
}
