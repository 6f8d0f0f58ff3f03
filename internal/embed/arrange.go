package embed

import (
	"context"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/embed/lanes"
	"github.com/linkcast/linkcast/internal/parallel"
)

const (
	coldRounds = 10 // of relaxation at each level
	warmRounds = 3
	// From the first level with fewer than branchArcs, the best of several tries is kept.
	branchArcs  = 20_000
	tries       = 8
	serialLevel = 8192 // a level with fewer nodes is relaxed on one core
)

// arrange returns first angles for a graph that has links. It merges linked
// nodes into ever larger groups, and then parts them again, ordering each level
// round the circle so that the logs of the links' lengths have a small sum. This
// moves whole communities, which sweeps over single nodes cannot.
func arrange(ctx context.Context, g *adjacency) ([]uint32, error) {
	random := newStream(0, -3)
	angles := finestLevel(g).arrange(ctx, &random, branchArcs)
	return angles, ctx.Err()
}

func (l *level) arrange(ctx context.Context, random *stream, branchBelow int) []uint32 {
	if len(l.arcs) == 0 || ctx.Err() != nil {
		return l.spaced(make([]uint32, l.nodes()))
	}
	if len(l.arcs) < branchBelow {
		return l.bestOfTries(ctx)
	}
	coarse := l.coarsen(random)
	return l.settle(ctx, l.inherit(coarse, coarse.arrange(ctx, random, branchBelow)), coldRounds, random)
}

func (l *level) bestOfTries(ctx context.Context) []uint32 {
	angles, costs := make([][]uint32, tries), make([]float64, tries)
	parallel.For(tries, func(try int) {
		own, random := *l, newStream(try, 0)
		angles[try] = own.arrange(ctx, &random, 0)
		costs[try] = own.cost(angles[try])
	})
	return angles[slices.Index(costs, slices.Min(costs))]
}

// regroup repeats the last two levels of an arrangement from given angles, so
// that small groups move as one. A warm start would otherwise stay for good in
// the first local optimum that it found, and forecasts that average over steps
// would never see the other places that suit a node as well.
func regroup(ctx context.Context, g *adjacency, angles []uint32, random stream) []uint32 {
	fine := finestLevel(g)
	coarse := fine.coarsen(&random)
	groupAngles, heaviest := make([]uint32, coarse.nodes()), make([]float32, coarse.nodes())
	for i, group := range fine.parent {
		if fine.volume[i] >= heaviest[group] {
			groupAngles[group], heaviest[group] = angles[i], fine.volume[i]
		}
	}
	groupAngles = coarse.settle(ctx, groupAngles, warmRounds, &random)
	return fine.settle(ctx, fine.inherit(coarse, groupAngles), warmRounds, &random)
}

// settle improves the order of the nodes. It gives up early when ctx ends.
func (l *level) settle(ctx context.Context, angles []uint32, rounds int, random *stream) []uint32 {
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
	for _, seat := range seating(angles) {
		width := float64(l.width[seat.node()])
		angles[seat.node()] = uint32(int64((passed + width/2) / angleUnit))
		passed += width
	}
	return angles
}

// inherit puts each node within its group's arc, on the side to which its links pull.
func (l *level) inherit(coarse *level, groupAngles []uint32) []uint32 {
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
		var m mover
		for node := range l.nodes() {
			angles[node] = m.bestAngle(l, node, angles, logWidth, newStream(seed, node))
		}
		return
	}
	moves := make([]uint32, len(angles)/32)
	for first := 0; first < len(angles); first += len(moves) {
		parallel.Ranges(min(len(moves), len(angles)-first), 128, func(from, to int) {
			var m mover
			for k := from; k < to; k++ {
				node := int32(first + k)
				moves[k] = m.bestAngle(l, node, angles, logWidth, newStream(seed, node))
			}
		})
		copy(angles[first:], moves)
	}
}

// mover is one core's scratch space.
type mover struct {
	trials  lanes.Angles
	stretch lanes.Sums
	links   []lanes.Source
}

// bestAngle tries places beside a node's neighbours. No link counts as shorter
// than the wider of its ends.
func (m *mover) bestAngle(l *level, node int32, angles []uint32, logWidth []float32, random stream) uint32 {
	if len(l.row(node)) == 0 {
		return angles[node]
	}
	var neighbours [lanes.Width - 1]int32
	l.drawNeighbours(neighbours[:], node, &random)
	m.trials[0] = angles[node]
	for k, other := range neighbours {
		m.trials[k+1] = random.near(angles[other], l.width[node]+l.width[other])
	}
	m.links = m.links[:0]
	for _, a := range l.row(node) {
		m.links = append(m.links, lanes.Source{Angle: angles[a.to], LogScale: -max(logWidth[node], logWidth[a.to]), Weight: a.weight})
	}
	lanes.Stretch(&m.stretch, &m.trials, m.links)
	return m.trials[slices.Index(m.stretch[:], slices.Min(m.stretch[:]))]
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
