package engine

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/parallel"
)

// blockCases is how many cases go into one set of blocks: a task for one core.
const blockCases = 8192

// block is some ever-linked pairs of one class and outcome, laid out so that
// the likelihood's loops over them have no branch that is hard to predict.
type block struct {
	linked bool
	weight float64 // how many pairs each stands for
	pairs  []oldPair
	runs   []agedRun
}

type oldPair struct{ odds, phi, phiSlope float64 }

// agedRun is a run of links of one of the block's pairs, as indexes into a decayTable.
type agedRun struct{ pair, from, to int32 }

// ageWeight is a decayTable's entry over its total, and the derivative of that in λ.
type ageWeight struct{ share, slope float64 }

func newAgeWeights(lambda float64, step int32) []ageWeight {
	decay, slope := newDecay(lambda, int(step)), newDecaySlope(lambda, int(step))
	total, totalSlope := decay.total(step), slope.total(step)
	weights := make([]ageWeight, len(decay))
	for age := range weights {
		share := decay[age] / total
		weights[age] = ageWeight{share, (slope[age] - share*totalSlope) / total}
	}
	return weights
}

// stratum numbers an ever-linked case's class and outcome from 0 to 3.
func (c *Case) stratum() int {
	if c.Linked {
		return 2*int(c.Class) + 1
	}
	return 2 * int(c.Class)
}

// newBlocks lays out the ever-linked pairs among the cases. Of a stratum with
// more than most pairs it takes evenly spaced ones, and weights them up.
func (h *History) newBlocks(cases []Case, most int) []*block {
	var strata [4][]*Case
	for i := range cases {
		if c := &cases[i]; c.Link != nil {
			strata[c.stratum()] = append(strata[c.stratum()], c)
		}
	}
	var (
		blocks  []*block
		members [][]*Case
	)
	for _, all := range strata {
		taken := all
		if len(all) > most {
			taken = make([]*Case, most)
			for i := range taken {
				taken[i] = all[i*len(all)/most]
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
		b.pairs, b.runs = make([]oldPair, len(members[k])), make([]agedRun, 0, len(members[k])*(2+len(h.runs)/h.links))
		for i, c := range members[k] {
			b.pairs[i].odds = c.Odds
			for run := range h.Runs(c.Link) {
				b.runs = append(b.runs, agedRun{int32(i), step - run.Last + 1, step - run.First + 2})
			}
		}
	})
	return blocks
}

// remember computes each pair's Φ and its derivative in λ.
func (b *block) remember(weights []ageWeight) {
	for i := range b.pairs {
		b.pairs[i].phi, b.pairs[i].phiSlope = 0, 0
	}
	for _, run := range b.runs {
		pair, from, to := &b.pairs[run.pair], weights[run.from], weights[run.to]
		pair.phi += from.share - to.share
		pair.phiSlope += from.slope - to.slope
	}
}

func (b *block) evaluate(p Parameters, slopes bool) (e evaluation) {
	gain := p.gain()
	product := 1.0 // of many pairs' chances, so that they share one logarithm
	for _, pair := range b.pairs {
		notPred := 1 / (1 + gain*pair.odds)
		memory := p.Omega1 * pair.phi
		geometry := (1 - memory) * gain * pair.odds * notPred
		chance, sign := (1-memory)*notPred, -1.0
		if b.linked {
			chance, sign = memory+geometry, 1
		}
		if chance < floor {
			chance, sign = floor, 0
		}
		if product *= chance; product < 1e-290 {
			e.value, product = e.value+math.Log(product), 1
		}
		if slopes {
			scale := sign * notPred / chance
			e.addScore(1, scale*(geometry-(1-p.Omega1)*pair.phi), -scale*geometry, scale*p.Omega1*pair.phiSlope)
		}
	}
	e.value += math.Log(product)
	return e
}
