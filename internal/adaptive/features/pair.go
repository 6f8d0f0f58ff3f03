package features

import (
	"math"
	"math/bits"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// pairVector is the part of a vector that every network has, by the columns of list.go.
type pairVector [pairColumns]float32

// Description is what Describe finds besides the features.
type Description struct {
	Offset float32 // from which a learner may start: the closed form's log odds, bounded
	Shared int     // the neighbours that the nodes share or, in a bipartite network, the paths of three links between them
}

// Describe fills in x, of the set's width, with a pair's features. link and terms must be the pair's.
func (s *State) Describe(x []float32, pair graph.Edge, link *engine.Link, terms engine.Terms) Description {
	return s.describe(x, pair, link, terms, nil)
}

func (s *State) describe(x []float32, pair graph.Edge, link *engine.Link, terms engine.Terms, index *neighbourIndex) Description {
	a, b := &s.nodes[pair.U], &s.nodes[pair.V]
	clear(x)
	v := (*pairVector)(x)
	v[Constant] = 1
	v.describeClosedForm(s.history.Parameters(), terms)
	v[angleNow] = ln(float32(a.angle(b))/math.Pi+1e-3) / 2
	v.describeSpectrum(s.spectrum, pair)

	if a.features[degreeMedium] < b.features[degreeMedium] {
		a, b = b, a
	}
	v.describeNodes(a, b)
	o, most := s.overlap(pair, index)
	v.describeOverlap(o, most)
	v[sharedNow] = ln1p(o.product.now)
	v[cosineNow] = 4 * o.product.now * a.inverseNorm.now * b.inverseNorm.now
	v[cosineFast] = 4 * o.product.fast * a.inverseNorm.fast * b.inverseNorm.fast
	v[cosineSlow] = 4 * o.product.slow * a.inverseNorm.slow * b.inverseNorm.slow
	if link != nil {
		v[phi] = 2 * float32(terms.Phi)
		v.describeHistory(s.summarise(link), a.active&b.active&s.decay.usual, s.decay, s.period)
	}
	for _, e := range s.extensions {
		e.Describe(x[e.from:e.to], pair)
	}
	copy(x[s.set.Pairwise():], s.network[:])

	d := Description{Offset: v[ClosedFormLogOdds], Shared: o.count}
	if terms.Class != engine.Linked {
		d.Offset += lullRebound * s.network[lull]
	}
	return d
}

func (v *pairVector) describeClosedForm(parameters engine.Parameters, terms engine.Terms) {
	p := parameters.Probability(terms)
	if terms.Class == engine.NeverLinked {
		p = max(p, minNewLinkFactor*(1-parameters.Omega2)*parameters.Pred(terms.Odds))
	}
	v[ClosedFormLogOdds] = min(max(ln(float32(p/(1-p))), -20), 10)
	v[geometry] = ln(float32(min(max(terms.Odds, 1e-8), 1e4)))
	v[geometryNear] = max(v[geometry]+3, 0)
	v[oneMinusC] = ln1p(float32(100*terms.OneMinusC/(1-parameters.Omega2+terms.OneMinusC))) / 2
}

func (v *pairVector) describeNodes(a, b *nodeState) {
	*(*[nodeColumns]float32)(v[busier:]) = a.features
	*(*[nodeColumns]float32)(v[quieter:]) = b.features
	for i, column := range minimised {
		v[minima+i] = min(a.features[column], b.features[column])
	}
	both, either := bits.OnesCount64(a.active&b.active), bits.OnesCount32(uint32(a.active|b.active))
	if a.side != 0 && a.side == b.side {
		v[sameSide] = 3
	}
	v[bothActive] = ln1p(both)
	v[activityOverlap] = 2 * float32(bits.OnesCount32(uint32(a.active&b.active))) / float32(either+1)
	v[ageGap] = ln1p(10 * float32(math.Abs(float64(a.features[nodeAge]-b.features[nodeAge]))))
}

// overlap sums over a pair's shared neighbours or, in a bipartite network, where there
// are none, its paths of length three. most is how many their degrees would allow.
func (s *State) overlap(pair graph.Edge, index *neighbourIndex) (o overlap, most int) {
	u, v := s.neighbours.degree(pair.U), s.neighbours.degree(pair.V)
	if s.history.Bipartite() {
		return s.neighbours.threePaths(pair, index), u * v
	}
	return s.neighbours.shared(pair, noNode, index), min(u, v)
}

func (v *pairVector) describeOverlap(o overlap, most int) {
	if o.count == 0 {
		return
	}
	v[sharedAny], v[sharedCount], v[sharedShare] = 1, ln1p(o.count), 3*float32(o.count)/float32(most+1)
	v[allocation], v[allocationNew] = ln1p(30*o.allocation), ln1p(30*o.novelty)
	v[allocationFast], v[allocationSlow] = ln1p(100*o.fast), ln1p(300*o.slow)
}

// describeHistory is also told the pair's chances: the steps at which both nodes had some link, lulls apart.
func (v *pairVector) describeHistory(p pairHistory, chances uint64, d *decay, period int) {
	v[shareFast], v[shareMedium], v[shareSlow] = 2*p.share[fast], 3*p.share[medium], 3*p.share[slow]
	v[shareSlowLog] = ln(p.share[slow] + 0.005)
	// A lull says little, so the pair's usual share stands in for the part of the step that did not take place.
	linked := func(age int) float32 { return max(bit(p.steps, age), (1-d.durations[age])*min(p.share[medium], 1)) }
	v[linkedAge1], v[linkedAge2] = linked(1), linked(2)
	v[lapsedFor], v[streak], v[pairAge] = ln1p(d.elapsed[p.last]), ln1p(p.streak), ln1p(p.first)
	v[linkCount], v[runCount] = ln1p(p.links), ln1p(p.runs)
	v[previousGap], v[previousStreak] = ln1p(p.gap), ln1p(p.earlierStreak)
	if p.last == 1 {
		v[justLapsed] = 1
	}
	if p.links == 1 {
		v[linkedOnce] = 1
	}
	misses := chances & below(p.first) &^ p.steps
	v[hitRate], v[hitRateLately] = logRatio(p.steps, misses), logRatio(p.steps&below(12), misses&below(12))
	v[missedChances] = ln1p(bits.OnesCount64(chances & below(p.last)))
	for age := period - 1; period > 0 && age < min(64, 4*period); age += period {
		v[linkedInCycle] += (bit(p.steps, age) - p.share[slow]) / 2
	}
}

func logRatio(hits, misses uint64) float32 {
	return ln((float32(bits.OnesCount64(hits)) + 0.5) / (float32(bits.OnesCount64(misses)) + 0.5))
}
