package adaptive

import (
	"math"
	"math/bits"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// Stored weights refer to the inputs by position, so a release that changes their
// order or meaning, here or in the census, must give the stored form a new version.

// What is known of a node.
const (
	degreeNow = iota
	degreeBefore
	degreeFast
	degreeMedium
	degreeSlow
	idleFor
	activeNow
	activeShare
	newNow
	newFast
	newMedium
	newSlow
	settledFor
	endedNow
	turnover
	returning
	nodeAge
	partnersSoFar
	popularity
	degreeInCycle
	companySize
	companyTrend
	companyGrowth
	nodeInputs
)

// What is known of the whole network.
const (
	linksNow = iota
	freshNow
	linksUsual
	freshUsual
	nodesNow
	lull
	season
	networkInputs
)

// What is known of a pair.
const (
	constant = iota
	closedFormOdds

	geometry
	geometryNear
	angleNow
	spent

	phi
	shareFast
	shareMedium
	shareSlow
	shareSlowLog
	linkedBefore
	linkedEarlier
	lapsedFor
	justLapsed
	streak
	linkCount
	runCount
	pairAge
	justMet
	hitRate
	hitRateLately
	missedChances
	linkedInCycle

	sharedAny
	sharedCount
	sharedDiluted
	sharedFast
	sharedSlow
	sharedFresh
	sharedShare

	bothActive
	inStep
	ageGap
	sameSide

	busier    // the inputs of the node with more recent links
	quieter   = busier + nodeInputs
	lesser    = quieter + nodeInputs // the lesser of the two nodes' values, for each of contrasted
	wholeNet  = lesser + len(contrasted)
	allInputs = wholeNet + networkInputs
)

var contrasted = [...]int{degreeNow, idleFor, newFast, newMedium, newSlow, nodeAge, turnover}

// width is allInputs, rounded up to whole blocks.
const width = 96

// inputs describe a pair. Most are logarithms of counts, so all have about one scale.
type inputs [width]float32

// leastOpenness bounds how far the closed form's C lowers the starting point.
// Past ω2 it says "never", from which no correction would find its way back.
const leastOpenness = 0.02

// rebound raises the starting point after a lull, in which the closed form
// learns that nothing links, by this power of the lull's depth.
const rebound = 0.3

// describe fills in a pair's inputs, and returns the log odds that the model
// corrects and the number of partners that the two share.
func (c *Census) describe(x *inputs, pair graph.Edge, link *engine.Link, terms engine.Terms) (start float32, shared int) {
	*x = inputs{constant: 1}
	parameters := c.history.Parameters()
	p := parameters.Probability(terms)
	if link == nil {
		p = max(p, leastOpenness*(1-parameters.Omega2)*parameters.Pred(terms.Odds))
	}
	start = min(max(ln(float32(p/(1-p))), -20), 10)
	x[closedFormOdds] = start
	if terms.Class != engine.Linked {
		start += rebound * c.network[lull]
	}
	x[geometry] = ln(float32(min(max(terms.Odds, 1e-8), 1e4)))
	x[geometryNear] = max(x[geometry]+3, 0)
	x[spent] = ln1p(float32(100*terms.OneMinusC/(1-parameters.Omega2+terms.OneMinusC))) / 2
	x[angleNow] = ln(float32(c.history.Angle(pair))/math.Pi+1e-3) / 2

	a, b := &c.profiles[pair.U], &c.profiles[pair.V]
	if a.inputs[degreeMedium] < b.inputs[degreeMedium] {
		a, b = b, a
	}
	x.describeNodes(a, b)
	o := c.partners.shared(pair)
	x.describeOverlap(o, min(len(c.partners.of(pair.U)), len(c.partners.of(pair.V))))
	if link != nil {
		x[phi] = 2 * float32(terms.Phi)
		x.describePast(c.recall(link), a.active&b.active&c.clock.usual, c.clock, c.period)
	}
	copy(x[wholeNet:allInputs], c.network[:])
	return start, o.count
}

func (x *inputs) describeNodes(a, b *profile) {
	copy(x[busier:], a.inputs[:])
	copy(x[quieter:], b.inputs[:])
	for i, input := range contrasted {
		x[lesser+i] = min(a.inputs[input], b.inputs[input])
	}
	both, either := bits.OnesCount64(a.active&b.active), bits.OnesCount32(uint32(a.active|b.active))
	if a.side != 0 && a.side == b.side {
		x[sameSide] = 3
	}
	x[bothActive] = ln1p(both)
	x[inStep] = 2 * float32(bits.OnesCount32(uint32(a.active&b.active))) / float32(either+1)
	x[ageGap] = ln1p(10 * float32(math.Abs(float64(a.inputs[nodeAge]-b.inputs[nodeAge]))))
}

func (x *inputs) describeOverlap(o overlap, most int) {
	if o.count == 0 {
		return
	}
	x[sharedAny], x[sharedCount], x[sharedShare] = 1, ln1p(o.count), 3*float32(o.count)/float32(most+1)
	x[sharedDiluted], x[sharedFresh] = ln1p(30*o.diluted), ln1p(30*o.fresh)
	x[sharedFast], x[sharedSlow] = ln1p(100*o.fast), ln1p(300*o.slow)
}

// describePast is also told the steps at which both nodes had some link, lulls apart.
func (x *inputs) describePast(p past, chances uint64, clock *clock, period int) {
	x[shareFast], x[shareMedium], x[shareSlow] = 2*p.share[fast], 3*p.share[medium], 3*p.share[slow]
	x[shareSlowLog] = ln(p.share[slow] + 0.005)
	// A step that hardly took place says little: the pair's habit stands in for the rest of it.
	linked := func(age int) float32 { return max(at(p.steps, age), (1-clock.ticks[age])*min(p.share[medium], 1)) }
	x[linkedBefore], x[linkedEarlier] = linked(1), linked(2)
	x[lapsedFor], x[streak], x[pairAge] = ln1p(clock.elapsed[p.last]), ln1p(p.streak), ln1p(p.first)
	x[linkCount], x[runCount] = ln1p(p.links), ln1p(p.runs)
	if p.last == 1 {
		x[justLapsed] = 1
	}
	if p.links == 1 {
		x[justMet] = 1
	}
	misses := chances & below(p.first) &^ p.steps
	x[hitRate], x[hitRateLately] = logRatio(p.steps, misses), logRatio(p.steps&below(12), misses&below(12))
	x[missedChances] = ln1p(bits.OnesCount64(chances & below(p.last)))
	for age := period - 1; period > 0 && age < min(64, 4*period); age += period {
		x[linkedInCycle] += (at(p.steps, age) - p.share[slow]) / 2
	}
}

func logRatio(hits, misses uint64) float32 {
	return ln((float32(bits.OnesCount64(hits)) + 0.5) / (float32(bits.OnesCount64(misses)) + 0.5))
}
