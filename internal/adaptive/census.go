package adaptive

import (
	"math/bits"
	"unsafe"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Census is what the model sees of a network at one step: how each node has
// behaved, who its partners are, and how busy the whole has been. It is immutable.
type Census struct {
	history  *engine.History
	profiles []profile // by node
	partners partners
	rhythm   rhythm
	clock    *clock
	period   int // of the network's cycle, in steps; 0 for none
	network  [networkInputs]float32
}

// profile describes one node.
type profile struct {
	inputs [nodeInputs]float32
	active uint64  // bit k is set if it had a link at age k
	appeal float32 // roughly in proportion to the new links that it will make
	side   int32   // see sides

	links, idle, settled int32 // as in its tally, for explanations
}

// tally sums the pasts of one node's links.
type tally struct {
	degree, fresh        [paces]float32 // faded means of its links, and of its first links
	now, before, inCycle float32        // links at ages 0 and 1, and a cycle before the coming step
	freshNow, endedNow   float32
	ends, returns        float32
	idle, settled, age   int32 // ages of its newest link, newest first link and oldest link
	active               uint64
}

// count adds one of a node's links to its tally.
func (c *Census) count(t *tally, p *past) {
	for pace := range paces {
		t.degree[pace] += p.share[pace]
		t.fresh[pace] += c.clock.single(p.first, pace)
	}
	if c.period > 0 {
		t.inCycle += at(p.steps, c.period-1)
	}
	t.now, t.before, t.endedNow = t.now+at(p.steps, 0), t.before+at(p.steps, 1), t.endedNow+at(p.steps&^(p.steps<<1), 1)
	if p.first == 0 {
		t.freshNow++
	}
	t.ends, t.returns = t.ends+p.ends, t.returns+p.returns
	t.idle, t.settled, t.age = min(t.idle, p.last), min(t.settled, p.first), max(t.age, p.first)
	t.active |= p.steps
}

// NewCensus takes O(nodes + recent runs of links). The history must have a step.
func NewCensus(h *engine.History) *Census {
	c := &Census{history: h, profiles: make([]profile, h.Nodes())}
	all := make([]int32, h.Nodes())
	tallies := make([]tally, h.Nodes())
	span := int32(min(h.Step(), reach))
	for node := range all {
		all[node], tallies[node].idle, tallies[node].settled = int32(node), span, span
	}
	r := newRhythm(h, h.Links(all))
	c.period, c.clock = r.period(), newClock(r.links)
	c.rhythm = r
	filing := newFiling(h.Nodes(), h.Links(all))
	for pair, link := range h.Links(all) {
		p := c.recall(link)
		c.count(&tallies[pair.U], &p)
		c.count(&tallies[pair.V], &p)
		filing.add(pair, tie{fast: p.share[fast], slow: p.share[slow], fresh: c.clock.left[p.first][medium]})
	}
	c.network, c.partners = r.inputs(c.period, len(h.Present())), filing.finish(tallies)
	c.eachNode(func(node int32) { c.profiles[node] = c.profile(node, &tallies[node]) })
	c.eachNode(c.describeCompany)
	for node, side := range c.partners.sides() {
		c.profiles[node].side = side
	}
	return c
}

func (c *Census) eachNode(task func(node int32)) {
	parallel.Ranges(len(c.profiles), 2048, func(from, to int) {
		for node := from; node < to; node++ {
			task(int32(node))
		}
	})
}

func (c *Census) profile(node int32, t *tally) profile {
	partners := len(c.partners.of(node))
	// Rates count from the node's first link, so that a newcomer does not look quiet.
	rate := func(sums [paces]float32, pace int) float32 {
		return sums[pace] / max(1-c.clock.left[t.age+1][pace], 1-retention[pace])
	}
	usual := rate(t.degree, medium)
	lately := c.clock.usual & below(min(t.age+1, 16))
	p := profile{active: t.active, appeal: t.fresh[fast] + t.fresh[medium] + t.fresh[slow] + 0.02*usual}
	p.links, p.idle, p.settled = int32(t.now), t.idle, t.settled
	p.inputs = [nodeInputs]float32{
		degreeNow:     ln1p(t.now),
		degreeBefore:  ln1p(t.before),
		degreeFast:    ln1p(5 * rate(t.degree, fast)),
		degreeMedium:  ln1p(5 * usual),
		degreeSlow:    ln1p(5 * rate(t.degree, slow)),
		idleFor:       ln1p(t.idle),
		activeNow:     at(t.active, 0),
		activeShare:   2 * float32(bits.OnesCount64(t.active&lately)) / float32(max(bits.OnesCount64(lately), 1)),
		newNow:        ln1p(t.freshNow),
		newFast:       ln1p(10 * t.fresh[fast]),
		newMedium:     ln1p(20 * t.fresh[medium]),
		newSlow:       ln1p(20 * t.fresh[slow]),
		settledFor:    ln1p(t.settled),
		endedNow:      ln1p(t.endedNow * c.clock.ticks[0]),
		turnover:      ln((0.2*t.ends + 0.05) / (t.degree[medium] + 0.5)),
		returning:     ln1p(t.returns),
		nodeAge:       ln1p(t.age),
		partnersSoFar: ln1p(partners),
		popularity:    float32(min(max(-c.history.Position(node).LogScale, -10), 10)),
	}
	if c.period > 0 {
		p.inputs[degreeInCycle] = ln1p(t.inCycle) - ln1p(usual)
	}
	return p
}

// describeCompany fills in what a node's recent partners are like. It reads no input that it writes.
func (c *Census) describeCompany(node int32) {
	var weight, size, trend, growth float32
	ties := c.partners.tiesOf(node)
	for i, other := range c.partners.of(node) {
		w, in := ties[i].fast+ties[i].slow+1e-3, &c.profiles[other].inputs
		weight, size = weight+w, size+w*in[partnersSoFar]
		trend, growth = trend+w*(in[degreeFast]-in[degreeSlow]), growth+w*in[newFast]
	}
	if in := &c.profiles[node].inputs; weight > 0 {
		in[companySize], in[companyTrend], in[companyGrowth] = size/weight/2, 2*trend/weight, growth/weight/2
	}
}

// CensusBytes is the memory that a census of so many nodes and ever-linked pairs holds.
func CensusBytes(nodes, everLinked int) int64 {
	return int64(nodes)*int64(unsafe.Sizeof(profile{})+unsafe.Sizeof(tie{})+4) + 2*int64(everLinked)*int64(unsafe.Sizeof(tie{})+4)
}
