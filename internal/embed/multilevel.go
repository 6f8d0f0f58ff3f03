package embed

import (
	"context"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/embed/simd"
	"github.com/linkcast/linkcast/internal/parallel"
)

// arrange returns first angles for a graph that has links. It merges linked
// nodes into ever larger groups, and then parts them again, ordering each level
// round the circle so that the logs of the links' lengths have a small sum. This
// moves whole communities, which sweeps over single nodes cannot.
func arrange(ctx context.Context, g *adjacency) ([]uint32, error) {
	random := newSplitMix(0, -3)
	angles := finestLevel(g).arrange(ctx, &random, restartArcs)
	return angles, ctx.Err()
}

func (l *level) arrange(ctx context.Context, random *splitMix, restartBelow int) []uint32 {
	if len(l.arcs) == 0 || ctx.Err() != nil {
		return l.spaced(make([]uint32, l.nodes()))
	}
	if len(l.arcs) < restartBelow {
		return l.bestOfRestarts(ctx)
	}
	coarse := l.coarsen(random)
	return l.refine(ctx, l.interpolate(coarse, coarse.arrange(ctx, random, restartBelow)), coldRounds, random)
}

func (l *level) bestOfRestarts(ctx context.Context) []uint32 {
	angles, costs := make([][]uint32, restarts), make([]float64, restarts)
	parallel.For(restarts, func(restart int) {
		own, random := *l, newSplitMix(restart, 0)
		angles[restart] = own.arrange(ctx, &random, 0)
		costs[restart] = own.cost(angles[restart])
	})
	return angles[slices.Index(costs, slices.Min(costs))]
}

// vCycle repeats the last two levels of an arrangement from given angles, so
// that small groups move as one. A warm start would otherwise stay for good in
// the first local optimum that it found, and forecasts that average over steps
// would never see the other angles that suit a node as well.
func vCycle(ctx context.Context, g *adjacency, angles []uint32, random splitMix) []uint32 {
	fine := finestLevel(g)
	coarse := fine.coarsen(&random)
	groupAngles, heaviest := make([]uint32, coarse.nodes()), make([]float32, coarse.nodes())
	for i, group := range fine.parent {
		if fine.volume[i] >= heaviest[group] {
			groupAngles[group], heaviest[group] = angles[i], fine.volume[i]
		}
	}
	groupAngles = coarse.refine(ctx, groupAngles, warmRounds, &random)
	return fine.refine(ctx, fine.interpolate(coarse, groupAngles), warmRounds, &random)
}

// refine improves the order of the nodes. It gives up early when ctx ends.
func (l *level) refine(ctx context.Context, angles []uint32, rounds int, random *splitMix) []uint32 {
	logWidth := make([]float32, l.nodes())
	for i, width := range l.width {
		logWidth[i] = log32(width)
	}
	l.spaced(angles)
	for round := 0; round < rounds && ctx.Err() == nil; round++ {
		l.relax(angles, logWidth, random.below(math.MaxInt32))
		l.spaced(angles)
	}
	return angles
}

// spaced keeps the nodes' order and gives each its width.
func (l *level) spaced(angles []uint32) []uint32 {
	passed := 0.0
	for _, key := range sortByAngle(angles) {
		width := float64(l.width[key.node()])
		angles[key.node()] = uint32(int64((passed + width/2) / angleUnit))
		passed += width
	}
	return angles
}

// interpolate puts each node within its group's arc, on the side to which its links pull.
func (l *level) interpolate(coarse *level, groupAngles []uint32) []uint32 {
	angles := make([]uint32, l.nodes())
	for i, group := range l.parent {
		centre, width := groupAngles[group], coarse.width[group]
		pull, total := float32(0), float32(1e-30)
		for _, a := range l.row(int32(i)) {
			x := float32(int32(groupAngles[l.parent[a.to]]-centre)) * angleUnit / width
			pull += a.weight * x / (1 + x*x)
			total += a.weight
		}
		angles[i] = centre + toAngle(float64(width*pull/total))
	}
	return angles
}

// relax moves each node to the trial angle at which its links are shortest. In a
// large level, runs of nodes move together so that all cores have work.
func (l *level) relax(angles []uint32, logWidth []float32, seed int) {
	if len(angles) < serialLevel {
		var m relaxer
		for node := range l.nodes() {
			angles[node] = m.bestAngle(l, node, angles, logWidth, newSplitMix(seed, node))
		}
		return
	}
	moves := make([]uint32, len(angles)/32)
	for first := 0; first < len(angles); first += len(moves) {
		parallel.Ranges(min(len(moves), len(angles)-first), 128, func(from, to int) {
			var m relaxer
			for k := from; k < to; k++ {
				node := int32(first + k)
				moves[k] = m.bestAngle(l, node, angles, logWidth, newSplitMix(seed, node))
			}
		})
		copy(angles[first:], moves)
	}
}

// relaxer is one core's scratch space.
type relaxer struct {
	trials     simd.Angles
	attraction simd.Sums
	links      []simd.Source
}

// bestAngle tries angles beside a node's neighbours. No link counts as shorter
// than the wider of its ends.
func (m *relaxer) bestAngle(l *level, node int32, angles []uint32, logWidth []float32, random splitMix) uint32 {
	if len(l.row(node)) == 0 {
		return angles[node]
	}
	var neighbours [simd.Width - 1]int32
	l.drawNeighbours(neighbours[:], node, &random)
	m.trials[0] = angles[node]
	for k, other := range neighbours {
		m.trials[k+1] = random.near(angles[other], l.width[node]+l.width[other])
	}
	m.links = m.links[:0]
	for _, a := range l.row(node) {
		m.links = append(m.links, simd.Source{Angle: angles[a.to], LogScale: -max(logWidth[node], logWidth[a.to]), Weight: a.weight})
	}
	simd.Attract(&m.attraction, &m.trials, m.links)
	return m.trials[slices.Index(m.attraction[:], slices.Min(m.attraction[:]))]
}

// cost is the weighted sum of the links' log lengths.
func (l *level) cost(angles []uint32) (sum float64) {
	for node := range l.nodes() {
		for _, a := range l.row(node) {
			if a.to > node {
				sum += float64(a.weight) * math.Log(1+math.Abs(float64(int32(angles[node]-angles[a.to]))))
			}
		}
	}
	return sum
}
