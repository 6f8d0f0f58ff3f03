package embed

import "github.com/linkcast/linkcast/internal/embed/lanes"

const (
	// logClosest is the ln χ below which a link gains nothing more. Other nodes
	// still repel there, so none settles exactly on a neighbour.
	logClosest = -4
	// scalePull is the precision of a normal prior on ln a about its typical value.
	scalePull = 0.5
	// Trial angles are spread over e^widest to e^narrowest times a link's range.
	widest, narrowest = 1, -1.5
)

// visitor is one core's scratch space.
type visitor struct {
	*search
	trials   lanes.Angles
	sources  []lanes.Source
	stretch  lanes.Sums
	crowding lanes.Crowding
}

// visit returns a better place for a node. Up to a constant, its log-likelihood is
//
//	−β Σ_links w·ln χ + Σ_others ln(1 − p).
func (v *visitor) visit(node int32, random stream, heat float32) place {
	at, row := v.places[node], v.links.row(node)
	v.propose(node, &random)

	v.sources = v.sources[:0]
	for _, a := range row {
		other := v.places[a.to]
		v.sources = append(v.sources, lanes.Source{Angle: other.angle, LogScale: at.logScale + other.logScale - logClosest, Weight: a.weight})
	}
	lanes.Stretch(&v.stretch, &v.trials, v.sources)
	v.sources = v.field.gather(v.sources[:0], &v.trials, node, at.logScale, 2048+64*len(row))
	lanes.Crowd(&v.crowding, &v.trials, v.sources, at.logScale, v.beta)

	// More links make steeper walls round a place, and it takes more heat to cross them.
	heat *= 1 + min(v.links.degree[node]/3, 15)
	var best int
	var bestScore, bestStep float32
	for lane := range lanes.Width {
		step, gain := v.rescale(node, lane)
		score := gain - v.beta*v.stretch[lane] - v.crowding.Cost[lane] + heat*random.gumbel()
		if lane == 0 || score > bestScore {
			best, bestScore, bestStep = lane, score, step
		}
	}
	return v.newPlace(v.trials[best], at.logScale+bestStep)
}

// propose fills the trials: the node's own angle, a third of them steps from it,
// and the rest within link range of its neighbours.
func (v *visitor) propose(node int32, random *stream) {
	at := v.places[node]
	var neighbours [lanes.Width - 1]int32
	v.links.drawNeighbours(neighbours[:], node, random)
	v.trials[0] = at.angle
	turn := random.below(len(neighbours))
	for k, neighbour := range neighbours {
		other := v.places[neighbour]
		spread := exp32(narrowest + (widest-narrowest)*random.uniform() - at.logScale - other.logScale)
		if (k+turn)%3 == 0 {
			v.trials[k+1] = random.near(at.angle, spread/max(1, v.links.degree[node]/4))
		} else {
			v.trials[k+1] = random.near(other.angle, spread)
		}
	}
}

// rescale returns Newton's step in ln a at a trial angle, and what it gains. A
// weak pull towards the typical scale keeps ln a finite where the likelihood has
// no maximum, as in a tree. The step is at most about 1/β.
func (v *visitor) rescale(node int32, lane int) (step, gain float32) {
	excess := v.crowding.Degree[lane] - v.target[node]
	slope := v.beta*excess - scalePull*(v.places[node].logScale-v.typical[node])
	curvature := v.beta*v.beta*max(v.crowding.Variance[lane], excess, -excess) + scalePull
	return slope / curvature, slope * slope / curvature / 2
}
