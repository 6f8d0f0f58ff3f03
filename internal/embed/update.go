package embed

import (
	"math"
	"slices"
	"sync"

	"github.com/linkcast/linkcast/internal/embed/simd"
)

// updater is one core's scratch space for finding a node's next position.
type updater struct {
	*search
	trials     simd.Angles
	spreads    simd.Sums // how far each trial may lie from the angle that it is near
	sources    []simd.Source
	attraction simd.Sums
	repulsion  simd.Repulsion
}

var updaters = sync.Pool{New: func() any { return new(updater) }}

func borrowUpdater(s *search) *updater {
	u := updaters.Get().(*updater)
	u.search = s
	return u
}

// release lets go of the search, which the pool would otherwise keep in memory after it has ended.
func (u *updater) release() {
	u.search = nil
	updaters.Put(u)
}

// move is where a node goes, and what its change of angle gains in log-likelihood.
type move struct {
	to   point
	gain float32
}

// update returns a better position for a node. Up to a constant, its log-likelihood is
//
//	−β Σ_links w·ln χ + Σ_others ln(1 − p).
func (u *updater) update(node int32, random splitMix, noise float32) move {
	at, row := u.points[node], u.links.row(node)
	u.sources = slices.Grow(u.sources[:0], len(row))[:len(row)]
	for k, a := range row {
		other := &u.points[a.to]
		u.sources[k] = simd.Source{Angle: other.angle, LogScale: at.logScale + other.logScale, Weight: a.weight}
	}
	u.propose(node, &random)
	// More links make the likelihood steeper, so it takes more noise to leave a local maximum.
	noise *= 1 + min(u.links.degree[node]/3, 15)
	simd.Attract(&u.attraction, &u.trials, u.sources, minLogChi)
	if u.replaceHopeless(node, &random, noise) {
		simd.Attract(&u.attraction, &u.trials, u.sources, minLogChi)
	}

	others := u.trees[u.links.partners(u.links.part(node))]
	u.sources = others.gather(u.sources[:0], &u.trials, node, at.reach, baseSources+sourcesPerLink*len(row))
	simd.Repel(&u.repulsion, &u.trials, u.sources, at.logScale, u.beta)

	var costs, steps simd.Sums
	for lane, angle := range &u.trials {
		step, gain := u.rescale(node, lane)
		steps[lane] = step
		costs[lane] = u.beta*u.attraction[lane] + u.repulsion.Cost[lane] - gain + u.leavingCost(node, angle) - noise*random.gumbel()
	}
	best := least(costs[:])
	return move{newPoint(u.trials[best], at.logScale+steps[best]), costs[0] - costs[best]}
}

// propose fills the trials: the node's own angle, a third of them steps from it,
// and the rest within link range of its neighbours.
func (u *updater) propose(node int32, random *splitMix) {
	at := u.points[node]
	var neighbours [simd.Width - 1]int32
	u.links.spreadNeighbours(neighbours[:], node, random)
	u.trials[0] = at.angle
	turn := random.below(3)
	for k, neighbour := range neighbours {
		other := &u.points[neighbour]
		u.spreads[k+1] = random.spread() * at.reach * other.reach
		if (k+turn)%3 == 0 {
			u.trials[k+1] = u.nearby(node, k+1, random)
		} else {
			u.trials[k+1] = random.near(other.angle, u.spreads[k+1])
		}
	}
}

// nearby returns an angle near the node's own: the more links, the nearer.
func (u *updater) nearby(node int32, lane int, random *splitMix) uint32 {
	return random.near(u.trials[0], u.spreads[lane]/max(1, u.links.degree[node]/4))
}

// replaceHopeless puts steps in the place of trials that stretch the links by more than the other
// nodes could make up for. Each trial in a new place would cost another descent of the tree.
func (u *updater) replaceHopeless(node int32, random *splitMix, noise float32) (replaced bool) {
	limit := u.attraction[0] + hopelessPerLink*u.links.degree[node] + (hopelessCost+noise)/u.beta
	for lane, length := range &u.attraction {
		if length > limit {
			u.trials[lane], replaced = u.nearby(node, lane, random), true
		}
	}
	return replaced
}

// leavingCost is the log-likelihood that a node must gain to be at an angle rather than at its last one.
func (u *updater) leavingCost(node int32, angle uint32) float32 {
	if u.home == nil || u.anchors[node] == Free {
		return 0
	}
	switch away := separation(angle, u.home[node]); {
	case away > settledAngle && u.anchors[node] == Settled:
		return math.MaxFloat32
	case away > jumpAngle:
		return jumpCost
	}
	return 0
}

// rescale returns Newton's step in ln a at a trial angle, and what it gains. A
// weak prior about the typical scale keeps ln a finite where the likelihood has
// no maximum, as in a tree. The step is at most about 1/β.
func (u *updater) rescale(node int32, lane int) (step, gain float32) {
	excess := u.repulsion.Degree[lane] - max(u.links.degree[node], minDegree)
	slope := u.beta*excess - u.precision*(u.points[node].logScale-u.typical[node])
	curvature := u.beta*u.beta*max(u.repulsion.Variance[lane], excess, -excess) + u.precision
	step = slope / curvature
	return step, slope * step / 2
}
