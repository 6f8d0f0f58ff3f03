package embed

import "github.com/linkcast/linkcast/internal/embed/simd"

// updater is one core's scratch space.
type updater struct {
	*search
	trials     simd.Angles
	sources    []simd.Source
	attraction simd.Sums
	repulsion  simd.Repulsion
}

// update returns a better position for a node. Up to a constant, its log-likelihood is
//
//	−β Σ_links w·ln χ + Σ_others ln(1 − p).
func (u *updater) update(node int32, random splitMix, noise float32) point {
	at, row := u.points[node], u.links.row(node)
	u.propose(node, &random)

	u.sources = u.sources[:0]
	for _, a := range row {
		other := u.points[a.to]
		u.sources = append(u.sources, simd.Source{Angle: other.angle, LogScale: at.logScale + other.logScale - minLogChi, Weight: a.weight})
	}
	simd.Attract(&u.attraction, &u.trials, u.sources)
	others := u.trees[u.links.partners(u.links.part(node))]
	u.sources = others.gather(u.sources[:0], &u.trials, node, at.logScale, baseSources+sourcesPerLink*len(row))
	simd.Repel(&u.repulsion, &u.trials, u.sources, at.logScale, u.beta)

	// More links make the likelihood steeper, so it takes more noise to leave a local maximum.
	noise *= 1 + min(u.links.degree[node]/3, 15)
	var best int
	var bestScore, bestStep float32
	for lane := range simd.Width {
		step, gain := u.rescale(node, lane)
		score := gain - u.beta*u.attraction[lane] - u.repulsion.Cost[lane] + noise*random.gumbel()
		if lane == 0 || score > bestScore {
			best, bestScore, bestStep = lane, score, step
		}
	}
	return u.newPoint(u.trials[best], at.logScale+bestStep)
}

// propose fills the trials: the node's own angle, a third of them steps from it,
// and the rest within link range of its neighbours.
func (u *updater) propose(node int32, random *splitMix) {
	at := u.points[node]
	var neighbours [simd.Width - 1]int32
	u.links.drawNeighbours(neighbours[:], node, random)
	u.trials[0] = at.angle
	turn := random.below(len(neighbours))
	for k, neighbour := range neighbours {
		other := u.points[neighbour]
		spread := exp32(minLogSpread + (maxLogSpread-minLogSpread)*random.uniform() - at.logScale - other.logScale)
		if (k+turn)%3 == 0 {
			u.trials[k+1] = random.near(at.angle, spread/max(1, u.links.degree[node]/4))
		} else {
			u.trials[k+1] = random.near(other.angle, spread)
		}
	}
}

// rescale returns Newton's step in ln a at a trial angle, and what it gains. A
// weak prior about the typical scale keeps ln a finite where the likelihood has
// no maximum, as in a tree. The step is at most about 1/β.
func (u *updater) rescale(node int32, lane int) (step, gain float32) {
	excess := u.repulsion.Degree[lane] - u.target[node]
	slope := u.beta*excess - scalePrecision*(u.points[node].logScale-u.typical[node])
	curvature := u.beta*u.beta*max(u.repulsion.Variance[lane], excess, -excess) + scalePrecision
	return slope / curvature, slope * slope / curvature / 2
}
