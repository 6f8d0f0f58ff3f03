package cohort

import (
	"math"
	"math/rand/v2"
	"slices"
	"unsafe"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/sample"
)

// Size says how large a sample is drawn.
type Size struct {
	Stratum int // most pairs kept of each stratum of those that ever link, before or after the origin
	Draws   int // from the pairs that do not
}

// Everything is the size that keeps every pair.
var Everything = Size{Stratum: math.MaxInt, Draws: math.MaxInt}

// RoutineSize is that of the cohorts that every step follows. It grows slowly with the
// network, and shrinks as replays grow longer, so that the cohorts stay a small part of a step's work.
func RoutineSize(h *engine.History) Size {
	stratum := min(max(int(math.Sqrt(float64(h.EverLinked()))), minStratum), maxStratum)
	stratum = max(stratum*fullSizeSteps/max(h.Step(), fullSizeSteps), min(stratum, minShrunkStratum))
	return Size{Stratum: stratum, Draws: drawsPerStratum * stratum}
}

// Bytes estimates the memory that the cohorts of one step take while it runs, in a network of the
// given size: a rewound history, its population and their proposals, and the members at perMember bytes more each.
func Bytes(nodes, everLinked int, perMember int64) int64 {
	const perCandidate = 3*16 + 8 // in lists that grow by doubling and are then joined, and its size
	const perNode, maxCandidates = 200, 1 << 21
	members := min(int64(nodes)*int64(nodes)/2, (numStrata+drawsPerStratum)*int64(min(everLinked+minStratum, maxStratum)))
	perMember += int64(unsafe.Sizeof(Member{}) + LastHorizon*unsafe.Sizeof(engine.Chance{}))
	return perNode*int64(nodes) + perCandidate*int64(min(everLinked, maxCandidates)) + int64(len(Horizons))*members*perMember
}

// The strata set rare outcomes apart, so that the sample has enough of each. A class has
// one for no link, and four by whether the first link came early and whether it was there at the end.
const (
	outcomeStrata = 5
	numStrata     = engine.Classes * outcomeStrata
)

func stratumOf(class engine.Class, o Outcome, horizon int) int {
	stratum := int(class) * outcomeStrata
	if o == (Outcome{}) {
		return stratum
	}
	if o.Within(horizon / 3) {
		stratum += 2
	}
	if o.At(horizon) {
		stratum++
	}
	return stratum + 1
}

// Draw follows the pairs from origin to later, which descends from it, in O(ever-linked
// pairs + sample). origin may come from Rewind. The sample depends only on the two histories.
func Draw(origin, later *engine.History, size Size) *Cohort {
	c := &Cohort{Horizon: later.Step() - origin.Step()}
	rng := rand.New(rand.NewPCG(uint64(origin.Step())<<8|uint64(c.Horizon), seedStream))
	p := newPopulation(origin, later, size, rng)
	c.Counts = p.counts
	if size == (Size{}) {
		return c
	}
	var drawn []sample.Pair
	for i := range p.strata {
		drawn = p.strata[i].draw(drawn, rng)
	}
	drawn = append(drawn, p.drawUnlinked(rng.Uint64(), size.Draws)...)

	c.Members = make([]Member, len(drawn))
	parallel.Ranges(len(drawn), MembersPerTask, func(from, to int) {
		for i := from; i < to; i++ {
			m := &c.Members[i]
			m.Pair = drawn[i]
			m.Terms = origin.Terms(m.Edge)
			m.ClosedForm = origin.AheadFrom(m.Edge, m.Terms, c.Horizon)
			if link := later.Link(m.Edge); link != nil {
				m.Outcome, _, _ = p.follow(link)
			}
		}
	})
	return c
}

// drawUnlinked samples the pairs that have no link up to the horizon.
func (p *population) drawUnlinked(seed uint64, draws int) []sample.Pair {
	var drawn []sample.Pair
	if sides := p.origin.Sides(p.nodes); sides != nil {
		drawn = sample.CrossPairs(seed, sides, p.proposals(sides, draws)...)
	} else {
		drawn = sample.Pairs(seed, len(p.nodes), p.proposals(nil, draws)...)
	}
	for i, d := range drawn {
		drawn[i].Edge = graph.Edge{U: p.nodes[d.U], V: p.nodes[d.V]}
	}
	return slices.DeleteFunc(drawn, func(d sample.Pair) bool { return p.later.Link(d.Edge) != nil })
}

// proposals favour pairs that are close or whose nodes are making links, since models give those the most.
func (p *population) proposals(sides []graph.Side, draws int) []sample.Share {
	if pairs := p.origin.PairsAmong(p.nodes); pairs <= int64(draws) {
		return []sample.Share{{Draws: int(pairs)}} // which asks for all of them
	}
	positions, weights, mean := p.origin.Positions(p.nodes), make([]float64, len(p.nodes)), 0.0
	for i, node := range p.nodes {
		weights[i] = float64(p.newLinkRates[node])
		mean += weights[i] / float64(len(p.nodes))
	}
	for i := range weights {
		weights[i] += idleWeight*mean + math.SmallestNonzeroFloat32
	}
	if sides != nil {
		return append(engine.BipartiteProposals(positions, sides, draws/2), sample.Share{Proposal: sample.NewCrossProduct(weights, sides), Draws: draws / 2})
	}
	return append(engine.GeometricProposals(positions, draws/2), sample.Share{Proposal: sample.NewProduct(weights), Draws: draws / 2})
}
