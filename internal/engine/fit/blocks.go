package fit

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// block is some ever-linked pairs of one class and outcome, laid out so that
// the likelihood's loops over them have no branch that is hard to predict.
type block struct {
	linked      bool
	weight      float64 // how many pairs each stands for
	pairs       []everLinkedPair
	earlierRuns []engine.AgedRun
}

type everLinkedPair struct {
	odds               float64
	from, to           int32 // the Ages of its latest run
	phi, phiDerivative float64
}

// The strata number an ever-linked case's class and outcome. The odd ones linked.
const strata = 4

func stratum(c *engine.Case) int {
	if c.Linked {
		return 2*int(c.Class) + 1
	}
	return 2 * int(c.Class)
}

// stratify returns, for each stratum, the indexes of its cases. New links follow as one more.
func stratify(cases []engine.Case) (indexes [strata + 1][]int32) {
	for i := range cases {
		s := min(stratum(&cases[i]), strata)
		indexes[s] = graph.Append(indexes[s], int32(i))
	}
	return indexes
}

// newBlocks lays out the ever-linked pairs among the cases. Of a stratum with
// more than limit pairs it takes evenly spaced ones, and weights them up.
func newBlocks(d Data, indexes [][]int32, limit int) []*block {
	var (
		blocks  []*block
		members [][]int32
	)
	for s, all := range indexes {
		taken := all
		if len(all) > limit {
			taken = make([]int32, limit)
			for i := range taken {
				taken[i] = all[i*len(all)/limit]
			}
		}
		for part := range slices.Chunk(taken, blockCases) {
			blocks = append(blocks, &block{linked: s%2 == 1, weight: float64(len(all)) / float64(len(taken))})
			members = append(members, part)
		}
	}
	step := int32(d.History.Step())
	parallel.For(len(blocks), func(k int) {
		pairs := make([]everLinkedPair, len(members[k]))
		for i, index := range members[k] {
			pairs[i].odds = d.Cases[index].Odds
			pairs[i].from, pairs[i].to = d.Cases[index].Link.Latest.Ages(step)
		}
		blocks[k].pairs = pairs
		linkAt := func(i int) *engine.Link { return d.Cases[members[k][i]].Link }
		blocks[k].earlierRuns = d.History.EarlierRuns(len(pairs), linkAt, d.LongLapsed.Pairs > 0)
	})
	return blocks
}

// updatePhi computes each pair's Φ and its derivative in λ.
func (b *block) updatePhi(tails []engine.PhiTail) {
	for i := range b.pairs {
		pair := &b.pairs[i]
		from, to := tails[pair.from], tails[pair.to]
		pair.phi, pair.phiDerivative = from.Phi-to.Phi, from.Derivative-to.Derivative
	}
	for _, run := range b.earlierRuns {
		pair, from, to := &b.pairs[run.Link], tails[run.From], tails[run.To]
		pair.phi += float64(run.Share) * (from.Phi - to.Phi)
		pair.phiDerivative += float64(run.Share) * (from.Derivative - to.Derivative)
	}
}

// evaluate sums the first branch of Eq. (2), and its derivatives, over the block.
func (b *block) evaluate(p engine.Parameters, derivatives bool) (e evaluation) {
	inverseAlpha := p.InverseAlpha()
	product := 1.0 // of many pairs' chances, so that they share one logarithm
	for i := range b.pairs {
		pair := &b.pairs[i]
		notPred := 1 / (1 + inverseAlpha*pair.odds)
		memory := p.Omega1 * pair.phi
		geometry := (1 - memory) * inverseAlpha * pair.odds * notPred
		chance, sign := (1-memory)*notPred, -1.0
		if b.linked {
			chance, sign = memory+geometry, 1
		}
		if chance < engine.MinProbability {
			chance, sign = engine.MinProbability, 0
		}
		product *= chance
		if product < 1e-290 {
			e.value, product = e.value+math.Log(product), 1
		}
		if derivatives {
			scale := sign * notPred / chance
			e.addScore(1, scale*(geometry-(1-p.Omega1)*pair.phi), -scale*geometry, scale*p.Omega1*pair.phiDerivative)
		}
	}
	e.value += math.Log(product)
	return e
}
