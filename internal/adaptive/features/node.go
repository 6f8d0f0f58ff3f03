package features

import (
	"math"
	"math/bits"

	"github.com/linkcast/linkcast/internal/engine"
)

// nodeState describes one node.
type nodeState struct {
	features    [nodeColumns]float32
	theta       float64  // when it was last present
	active      uint64   // bit k is set if it had a link at age k
	newLinkRate float32  // roughly in proportion to the new links that it will make
	inverseNorm strength // one over the Euclidean norms of its links' strengths
	side        int32    // see sides

	// For explanations: its links now and a cycle before the coming step, their changes at the newest step, and two ages.
	links, inCycle, gained, ended, returned, idle, sinceNew int32
}

// angle is the history's Angle, without a visit to the nodes' trajectories.
func (n *nodeState) angle(other *nodeState) float64 {
	return engine.Separation(&engine.Point{Theta: n.theta}, &engine.Point{Theta: other.theta})
}

// nodeSums adds up the histories of one node's links.
type nodeSums struct {
	degree, newLinks              [rates]float32 // decayed means of its links, and of its first links
	now, before, inCycle          float32        // links at ages 0 and 1, and a cycle before the coming step
	newNow, endedNow, returnedNow float32
	squares                       [rates]float32 // of its links' shares
	ends, returns                 float32
	idle, sinceNew, age           int32 // ages of its newest link, newest first link and oldest link
	active                        uint64
}

// addLink adds one of a node's links to its sums.
func (s *State) addLink(t *nodeSums, p *pairHistory) {
	for rate := range rates {
		t.degree[rate] += p.share[rate]
		t.squares[rate] += p.share[rate] * p.share[rate]
		t.newLinks[rate] += s.decay.single(p.first, rate)
	}
	if s.period > 0 {
		t.inCycle += bit(p.steps, s.period-1)
	}
	t.now, t.before, t.endedNow = t.now+bit(p.steps, 0), t.before+bit(p.steps, 1), t.endedNow+bit(p.steps&^(p.steps<<1), 1)
	if p.first == 0 {
		t.newNow++
	} else {
		t.returnedNow += bit(p.steps&^(p.steps>>1), 0)
	}
	t.ends, t.returns = t.ends+p.ends, t.returns+p.returns
	t.idle, t.sinceNew, t.age = min(t.idle, p.last), min(t.sinceNew, p.first), max(t.age, p.first)
	t.active |= p.steps
}

func (s *State) newNodeState(node int32, t *nodeSums) nodeState {
	// Means count from the node's first link, so that a newcomer does not look quiet.
	degree := func(rate int) float32 { return t.degree[rate] / max(1-s.decay.left[t.age+1][rate], 1-retention[rate]) }
	usual := degree(medium)
	lately := s.decay.usual & below(min(t.age+1, 16))
	position := s.history.Position(node)
	n := nodeState{theta: position.Theta, active: t.active, newLinkRate: t.newLinks[fast] + t.newLinks[medium] + t.newLinks[slow] + 0.02*usual}
	n.links, n.inCycle, n.idle, n.sinceNew = int32(t.now), int32(t.inCycle), t.idle, t.sinceNew
	n.gained, n.ended, n.returned = int32(t.newNow), int32(t.endedNow), int32(t.returnedNow)
	n.features = [nodeColumns]float32{
		degreeNow:      ln1p(t.now),
		degreeBefore:   ln1p(t.before),
		degreeFast:     ln1p(5 * degree(fast)),
		degreeMedium:   ln1p(5 * usual),
		degreeSlow:     ln1p(5 * degree(slow)),
		idleFor:        ln1p(t.idle),
		activeNow:      bit(t.active, 0),
		activeShare:    2 * float32(bits.OnesCount64(t.active&lately)) / float32(max(bits.OnesCount64(lately), 1)),
		newNow:         ln1p(t.newNow),
		newFast:        ln1p(10 * t.newLinks[fast]),
		newMedium:      ln1p(20 * t.newLinks[medium]),
		newSlow:        ln1p(20 * t.newLinks[slow]),
		sinceNewLink:   ln1p(t.sinceNew),
		endedNow:       ln1p(t.endedNow * s.decay.durations[0]),
		turnover:       ln((0.2*t.ends + 0.05) / (t.degree[medium] + 0.5)),
		returning:      ln1p(t.returns),
		returnedNow:    ln1p(t.returnedNow),
		lapsedCount:    ln1p(float32(s.neighbours.degree(node)) - t.now),
		strangers:      ln1p(max(len(s.history.Present())-1-s.neighbours.degree(node), 0)),
		nodeAge:        ln1p(t.age),
		neighbourCount: ln1p(s.neighbours.degree(node)),
		popularity:     float32(min(max(-position.LogScale, -10), 10)),
	}
	n.inverseNorm = strength{now: inverseRoot(t.now + 1), fast: inverseRoot(t.squares[fast] + 0.25), slow: inverseRoot(t.squares[slow] + 0.02)}
	if t.age == 0 {
		n.features[arrived] = 1
	}
	if s.period > 0 {
		n.features[degreeInCycle] = ln1p(t.inCycle) - ln1p(usual)
		for age := s.period - 1; age < min(64, 4*s.period); age += s.period {
			n.features[activeInCycle] += (bit(t.active, age) - n.features[activeShare]/2) / 2
		}
	}
	return n
}

// describeNeighbours fills in what a node's recent neighbours are like. It reads no feature that it writes.
func (s *State) describeNeighbours(node int32) {
	var weight, size, trend, growth float32
	strengths := s.neighbours.strengthsOf(node)
	for i, other := range s.neighbours.of(node) {
		w, x := strengths[i].fast+strengths[i].slow+1e-3, &s.nodes[other].features
		weight, size = weight+w, size+w*x[neighbourCount]
		trend, growth = trend+w*(x[degreeFast]-x[degreeSlow]), growth+w*x[newFast]
	}
	if x := &s.nodes[node].features; weight > 0 {
		x[neighbourSize], x[neighbourTrend], x[neighbourGrowth] = size/weight/2, 2*trend/weight, growth/weight/2
	}
}

func inverseRoot(x float32) float32 { return float32(1 / math.Sqrt(float64(x))) }
