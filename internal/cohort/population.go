package cohort

import (
	"math/rand/v2"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// population is the eligible pairs that ever link, and what the draws of the others need.
type population struct {
	origin, later *engine.History
	nodes         []int32
	counts        [Targets]engine.Counts
	strata        [numStrata]candidates
	newLinkRates  []float32 // by node, up to a factor
}

// thinning makes candidates of only some long-lapsed pairs, evenly spaced from a random start.
type thinning struct{ skip, stride int32 }

func newThinning(later *engine.History, size Size, rng *rand.Rand) thinning {
	stride := int32((later.EverLinked() - len(later.Edges())) / candidatesPerMember / max(size.Stratum, 1))
	if stride <= 1 {
		return thinning{stride: 1}
	}
	return thinning{rng.Int32N(stride), stride}
}

// next returns how many pairs the next one stands for, or 0 if it is passed over.
func (t *thinning) next() int32 {
	if t.skip > 0 {
		t.skip--
		return 0
	}
	t.skip = t.stride - 1
	return t.stride
}

func newPopulation(origin, later *engine.History, size Size, rng *rand.Rand) *population {
	nodes, longLapsed := later.PresentSince(origin.Step()), newThinning(later, size, rng)
	rows, others := later.ScanParts(nodes), engine.NewNodeSet(linkable(origin, nodes), later.Nodes())
	parts := make([]*population, len(rows))
	seed := uint64(origin.Step())<<32 | uint64(later.Step())
	parallel.For(len(parts), func(k int) {
		parts[k] = &population{origin: origin, later: later, nodes: nodes, newLinkRates: make([]float32, origin.Nodes())}
		starts := rand.New(rand.NewPCG(seed, uint64(k)))
		for stratum := range numStrata {
			parts[k].strata[stratum] = newCandidates(size, starts)
		}
		parts[k].addAll(rows[k], others, longLapsed)
	})
	p := parts[0]
	for _, part := range parts[1:] {
		for stratum := range p.strata {
			p.strata[stratum].pairs = append(p.strata[stratum].pairs, part.strata[stratum].pairs...)
		}
		for node, rate := range part.newLinkRates {
			p.newLinkRates[node] += rate
		}
		for target := range p.counts {
			p.counts[target].Add(part.counts[target])
		}
	}
	for target := range p.counts {
		counts := &p.counts[target]
		counts[engine.NeverLinked].Pairs = origin.PairsAmong(nodes) - counts[engine.Linked].Pairs - counts[engine.Lapsed].Pairs
	}
	return p
}

// linkable returns those of some nodes whose links count at the origin: in a bipartite network, those with a side by then.
func linkable(origin *engine.History, nodes []int32) []int32 {
	if !origin.Bipartite() {
		return nodes
	}
	return slices.DeleteFunc(slices.Clone(nodes), func(node int32) bool { return origin.Side(node) == graph.NoSide })
}

// addAll counts the links within a set that lie in some rows of the later history, and lists the candidates among them.
func (p *population) addAll(rows []int32, among engine.NodeSet, longLapsed thinning) {
	lastLongLapsed, passedOver := int32(p.origin.Step()-longLapse), int64(0)
	batch, batchLinks := make([]candidate, 0, batchPairs), make([]*engine.Link, 0, batchPairs)
	for _, node := range rows {
		if !among.Has(node) {
			continue
		}
		row := p.later.Row(node)
		for i := range row {
			link, weight := &row[i], int32(1)
			if !among.Has(link.Other()) {
				continue
			}
			if link.Latest.Last <= lastLongLapsed {
				weight = longLapsed.next()
			}
			if weight == 0 {
				passedOver++
				continue
			}
			batch, batchLinks = append(batch, candidate{Edge: graph.Edge{U: node, V: link.Other()}, weight: weight}), append(batchLinks, link)
			if len(batch) == batchPairs {
				p.addBatch(batch, batchLinks)
				batch, batchLinks = batch[:0], batchLinks[:0]
			}
		}
	}
	p.addBatch(batch, batchLinks)
	for target := range p.counts {
		p.counts[target][engine.Lapsed].Pairs += passedOver
	}
}

func (p *population) addBatch(batch []candidate, links []*engine.Link) {
	p.later.PrefetchRuns(links)
	for i, c := range batch {
		p.add(c, links[i])
	}
}

func (p *population) add(c candidate, link *engine.Link) {
	horizon := p.later.Step() - p.origin.Step()
	outcome, sinceLast, sinceFirst := p.follow(link)
	class := engine.NeverLinked
	if sinceLast >= 0 {
		class = engine.Class(min(sinceLast, int32(engine.Lapsed)))
		rate := float32(c.weight) * (1/float32(1+sinceFirst) + activityWeight/float32(1+sinceLast))
		p.newLinkRates[c.U] += rate
		p.newLinkRates[c.V] += rate
	}
	if outcome == (Outcome{}) {
		c.silence = sinceLast
	}
	p.strata[stratumOf(class, outcome, horizon)].add(c)
	for target := range Target(Targets) {
		p.counts[target][class].Pairs++
		if outcome.Met(target, horizon) {
			p.counts[target][class].Links++
		}
	}
}

// follow reads a link of the later history. It also returns the ages, at the origin, of the pair's last
// link and its first, or −1 if it had none by then. The second is only a lower bound past maxFirstAge.
func (p *population) follow(link *engine.Link) (o Outcome, sinceLast, sinceFirst int32) {
	origin := int32(p.origin.Step())
	sinceLast, sinceFirst = -1, -1
	for run := range p.later.Runs(link) {
		if run.Last > origin {
			o = o.With(int(max(run.First-origin, 1)), int(run.Last-origin))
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
