package fit

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/parallel"
)

// block is some ever-linked pairs of one class and outcome, laid out so that
// the likelihood's loops over them have no branch that is hard to predict.
type block struct {
	linked bool
	weight float64 // how many pairs each stands for
	pairs  []everLinkedPair
	runs   []agedRun
}

type everLinkedPair struct{ odds, phi, phiDerivative float64 }

// agedRun is a run of links of one of the block's pairs, as indexes into engine.PhiTails.
type agedRun struct{ pair, from, to int32 }

// stratum numbers an ever-linked case's class and outcome from 0 to 3.
func stratum(c *engine.Case) int {
	if c.Linked {
		return 2*int(c.Class) + 1
	}
	return 2 * int(c.Class)
}

// newBlocks lays out the ever-linked pairs among the cases. Of a stratum with
// more than limit pairs it takes evenly spaced ones, and weights them up.
func newBlocks(h *engine.History, cases []engine.Case, limit int) []*block {
	var strata [4][]*engine.Case
	for i := range cases {
		if c := &cases[i]; c.Link != nil {
			strata[stratum(c)] = append(strata[stratum(c)], c)
		}
	}
	var (
		blocks  []*block
		members [][]*engine.Case
	)
	for _, all := range strata {
		taken := all
		if len(all) > limit {
			taken = make([]*engine.Case, limit)
			for i := range taken {
				taken[i] = all[i*len(all)/limit]
			}
		}
		for part := range slices.Chunk(taken, blockCases) {
			blocks = append(blocks, &block{linked: part[0].Linked, weight: float64(len(all)) / float64(len(taken))})
			members = append(members, part)
		}
	}
	step := int32(h.Step())
	parallel.For(len(blocks), func(k int) {
		b := blocks[k]
		b.pairs, b.runs = make([]everLinkedPair, len(members[k])), make([]agedRun, 0, len(members[k])*h.RunsPerLink())
		for i, c := range members[k] {
			b.pairs[i].odds = c.Odds
			for run := range h.Runs(c.Link) {
				from, to := run.Ages(step)
				b.runs = append(b.runs, agedRun{int32(i), from, to})
			}
		}
	})
	return blocks
}

// updatePhi computes each pair's Φ and its derivative in λ.
func (b *block) updatePhi(tails []engine.PhiTail) {
	for i := range b.pairs {
		b.pairs[i].phi, b.pairs[i].phiDerivative = 0, 0
	}
	for _, run := range b.runs {
		pair, from, to := &b.pairs[run.pair], tails[run.from], tails[run.to]
		pair.phi += from.Phi - to.Phi
		pair.phiDerivative += from.Derivative - to.Derivative
	}
}

// evaluate sums the first branch of Eq. (2), and its derivatives, over the block.
func (b *block) evaluate(p engine.Parameters, derivatives bool) (e evaluation) {
	inverseAlpha := p.InverseAlpha()
	product := 1.0 // of many pairs' chances, so that they share one logarithm
	for _, pair := range b.pairs {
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
