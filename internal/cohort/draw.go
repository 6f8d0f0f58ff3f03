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
// network, so that the cohorts stay a small part of a step's work.
func RoutineSize(h *engine.History) Size {
	stratum := min(max(int(math.Sqrt(float64(h.EverLinked()))), minStratum), maxStratum)
	return Size{Stratum: stratum, Draws: drawsPerStratum * stratum}
}

// Bytes estimates the memory that the cohorts of one step take while it runs, in a network of the
// given size: a rewound history and its population, and the members at perMember bytes more each.
func Bytes(nodes, everLinked int, perMember int64) int64 {
	const perPair = 2 * (8 + 8) // a pair and its size, in lists that grow by doubling
	members := min(int64(nodes)*int64(nodes)/2, (numStrata+drawsPerStratum)*int64(min(everLinked+minStratum, maxStratum)))
	perMember += int64(unsafe.Sizeof(Member{}) + LastHorizon*unsafe.Sizeof(engine.Chance{}))
	return engine.HistoryBytes(nodes, 0, everLinked) + perPair*int64(everLinked) + int64(len(Horizons))*members*perMember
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

// population is the eligible pairs that ever link, and what the draws of the others need.
type population struct {
	origin, later *engine.History
	nodes         []int32
	counts        [Targets]engine.Counts
	pairs         [numStrata][]graph.Edge
	sizes         [numStrata][]float64 // in proportion to which they are sampled
	newLinkRates  []float64            // by node, up to a factor
}

// Draw follows the pairs from origin to later, which descends from it, in O(ever-linked
// pairs + sample). origin may come from Rewind. The sample depends only on the two histories.
func Draw(origin, later *engine.History, size Size) *Cohort {
	p := newPopulation(origin, later)
	c := &Cohort{Horizon: later.Step() - origin.Step(), Counts: p.counts}
	seed := uint64(origin.Step())<<8 | uint64(c.Horizon)
	rng := rand.New(rand.NewPCG(seed, seedStream))
	if size == (Size{}) {
		return c
	}
	var drawn []sample.Pair
	for stratum, pairs := range p.pairs {
		sample.Systematic(rng, p.sizes[stratum], size.Stratum, func(i int, chance float64) {
			drawn = append(drawn, sample.Pair{Edge: pairs[i], Weight: 1 / chance})
		})
	}
	drawn = append(drawn, p.drawUnlinked(rng.Uint64(), size.Draws)...)

	c.Members = make([]Member, len(drawn))
	parallel.Ranges(len(drawn), MembersPerTask, func(from, to int) {
		for i := from; i < to; i++ {
			m := &c.Members[i]
			m.Pair = drawn[i]
			origin.RestoreGOld(m.Edge)
			m.Terms = origin.Terms(m.Edge)
			m.ClosedForm = origin.AheadFrom(m.Edge, m.Terms, c.Horizon)
			if link := later.Link(m.Edge); link != nil {
				m.Outcome, _, _ = p.follow(link)
			}
		}
	})
	return c
}

func newPopulation(origin, later *engine.History) *population {
	p := &population{origin: origin, later: later, nodes: later.PresentSince(origin.Step()), newLinkRates: make([]float64, origin.Nodes())}
	horizon := later.Step() - origin.Step()
	var everLinked int64
	for pair, link := range later.Links(p.nodes) {
		if !origin.CanLink(pair) {
			continue
		}
		outcome, sinceLast, sinceFirst := p.follow(link)
		class, size := engine.NeverLinked, 1.0
		if sinceLast >= 0 {
			class, everLinked = engine.Class(min(sinceLast, int32(engine.Lapsed))), everLinked+1
			rate := 1/float64(1+sinceFirst) + activityWeight/float64(1+sinceLast)
			p.newLinkRates[pair.U] += rate
			p.newLinkRates[pair.V] += rate
		}
		if outcome == (Outcome{}) { // the longer a pair has lapsed, the less its silence tells
			size = 1 / math.Sqrt(float64(1+sinceLast))
		}
		stratum := stratumOf(class, outcome, horizon)
		p.pairs[stratum], p.sizes[stratum] = graph.Append(p.pairs[stratum], pair), graph.Append(p.sizes[stratum], size)
		for target := range Target(Targets) {
			p.counts[target][class].Pairs++
			if outcome.Met(target, horizon) {
				p.counts[target][class].Links++
			}
		}
	}
	for target := range p.counts {
		p.counts[target][engine.NeverLinked].Pairs = origin.PairsAmong(p.nodes) - everLinked
	}
	return p
}

// follow reads a link of the later history. It also returns the ages, at the origin, of the pair's last
// link and its first, or −1 if it had none by then. The second is only a lower bound past maxFirstAge.
func (p *population) follow(link *engine.Link) (o Outcome, sinceLast, sinceFirst int32) {
	origin := int32(p.origin.Step())
	sinceLast, sinceFirst = -1, -1
	for run := range p.later.Runs(link) {
		if run.Last > origin {
			o.set(int(max(run.First-origin, 1)), int(run.Last-origin))
		}
		if run.First > origin {
			continue
		}
		if sinceLast < 0 {
			sinceLast = max(origin-run.Last, 0)
		}
		sinceFirst = origin - run.First
		if sinceFirst > maxFirstAge {
			break
		}
	}
	return o, sinceLast, sinceFirst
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
	positions, weights, mean := make([]engine.Position, len(p.nodes)), make([]float64, len(p.nodes)), 0.0
	for i, node := range p.nodes {
		positions[i], weights[i] = p.origin.Position(node), p.newLinkRates[node]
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
