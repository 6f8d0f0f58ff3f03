package embed

import (
	"context"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/progress"
)

// arrange returns first angles for a graph that has links. It merges linked
// nodes into ever larger groups, and then parts them again, ordering each level
// round the circle so that the logs of the links' lengths have a small sum. This
// moves whole communities, which sweeps over single nodes cannot.
func arrange(ctx context.Context, g *adjacency, report progress.Func) ([]uint32, error) {
	random := newSplitMix(0, -3)
	angles := finestLevel(g).arrange(ctx, &random, restartArcs, report)
	return angles, ctx.Err()
}

func (l *level) arrange(ctx context.Context, random *splitMix, restartBelow int, report progress.Func) []uint32 {
	if len(l.arcs) == 0 || ctx.Err() != nil {
		return l.spaced(make([]uint32, l.nodes()))
	}
	if len(l.arcs) < restartBelow {
		return l.bestOfRestarts(ctx)
	}
	coarse := l.coarsen(random)
	share := float64(len(coarse.arcs)) / float64(len(l.arcs)) // of this level's work, that of the coarser ones
	groupAngles := coarse.arrange(ctx, random, restartBelow, report.Part(0, share))
	rounds := coldRounds
	if len(l.width) > largeGraph {
		rounds = largeRounds
	}
	return l.refine(ctx, l.interpolate(coarse, groupAngles), rounds, random, report.Part(share, 1))
}

func (l *level) bestOfRestarts(ctx context.Context) []uint32 {
	angles, costs := make([][]uint32, restarts), make([]float64, restarts)
	parallel.For(restarts, func(restart int) {
		own, random := *l, newSplitMix(restart, 0)
		angles[restart] = own.arrange(ctx, &random, 0, nil)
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
	groupAngles = coarse.refine(ctx, groupAngles, warmRounds, &random, nil)
	return fine.refine(ctx, fine.interpolate(coarse, groupAngles), warmRounds, &random, nil)
}

// refine improves the order of the nodes. It gives up early when ctx ends.
func (l *level) refine(ctx context.Context, angles []uint32, rounds int, random *splitMix, report progress.Func) []uint32 {
	order := orderByAngle(angles)
	local := &level{adjacency: l.renumbered(order), width: pick(l.width, order)} // neighbours lie together in memory
	r := newRelaxation(local, local.spaced(pick(angles, order)))
	for round := 0; round < rounds && ctx.Err() == nil; round++ {
		r.round(random.below(math.MaxInt32))
		local.spaced(r.angles)
		report.Report(float64(round+1) / float64(rounds))
	}
	eachNode(l.nodes(), func(k int32) { angles[order[k]] = r.angles[k] })
	return angles
}

// spaced keeps the nodes' order and gives each its width.
func (l *level) spaced(angles []uint32) []uint32 {
	passed := 0.0
	for _, node := range orderByAngle(angles) {
		width := float64(l.width[node])
		angles[node] = uint32(int64((passed + width/2) / angleUnit))
		passed += width
	}
	return angles
}

// interpolate puts each node within its group's arc, on the side to which its links pull.
func (l *level) interpolate(coarse *level, groupAngles []uint32) []uint32 {
	angles := make([]uint32, l.nodes())
	eachNode(l.nodes(), func(i int32) {
		group := l.parent[i]
		centre, width := groupAngles[group], coarse.width[group]
		pull, total := float32(0), float32(1e-30)
		for _, a := range l.row(i) {
			x := float32(int32(groupAngles[l.parent[a.to]]-centre)) * angleUnit / width
			pull += a.weight * x / (1 + x*x)
			total += a.weight
		}
		angles[i] = centre + toAngle(float64(width*pull/total))
	})
	return angles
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
