package fit

import (
	"cmp"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/parallel"
)

// likelihood is one transition's log-likelihood as a function of the coordinates.
// An evaluation takes O(ever-linked pairs + new links + cells), and O(runs) more when λ has changed.
type likelihood struct {
	step     int32
	blocks   []*block      // the ever-linked pairs
	newLinks []engine.Cell // the new links, by OneMinusC, highest first
	cells    []engine.Cell

	lambda float64 // at which the blocks' Φ was last computed
	// offset and tilt add a plane, with which a subsample meets its original.
	offset float64
	tilt   vector
}

// newLikelihood takes every ever-linked pair among the cases.
func newLikelihood(h *engine.History, cases []engine.Case, cells []engine.Cell) *likelihood {
	l := &likelihood{step: int32(h.Step()), blocks: newBlocks(h, cases, math.MaxInt), cells: cells, lambda: math.NaN()}
	for i := range cases {
		if c := &cases[i]; c.Link == nil {
			l.newLinks = append(l.newLinks, engine.Cell{Odds: c.Odds, OneMinusC: c.OneMinusC, Pairs: 1})
		}
	}
	slices.SortFunc(l.newLinks, func(a, b engine.Cell) int { return cmp.Compare(b.OneMinusC, a.OneMinusC) })
	return l
}

// subsample returns a cheap stand-in for l over some of its ever-linked pairs, with
// l's value and gradient at a point. It keeps all new links, and so all cutoffs.
func (l *likelihood) subsample(blocks []*block, at candidate) *likelihood {
	s := &likelihood{step: l.step, blocks: blocks, newLinks: l.newLinks, cells: l.cells, lambda: math.NaN()}
	rough := s.evaluate(at.x, true)
	s.tilt = at.gradient.plus(-1, rough.gradient)
	s.offset = at.value - rough.value - s.tilt.dot(at.x)
	return s
}

// terms is the number of terms in an evaluation.
func (l *likelihood) terms() int {
	terms := len(l.newLinks) + len(l.cells)
	for _, b := range l.blocks {
		terms += len(b.pairs)
	}
	return terms
}

// addScore adds the gradient of one term. Its outer product with itself adds to the
// information, as in the BHHH method.
func (e *evaluation) addScore(pairs, s0, s1, s2 float64) {
	w0, w1, w2 := pairs*s0, pairs*s1, pairs*s2
	e.gradient[0] += w0
	e.gradient[1] += w1
	e.gradient[2] += w2
	e.information[0][0] += w0 * s0
	e.information[0][1] += w0 * s1
	e.information[0][2] += w0 * s2
	e.information[1][1] += w1 * s1
	e.information[1][2] += w1 * s2
	e.information[2][2] += w2 * s2
}

func (e *evaluation) add(weight float64, other evaluation) {
	e.value += weight * other.value
	e.gradient = e.gradient.plus(weight, other.gradient)
	for i := range e.information {
		e.information[i] = e.information[i].plus(weight, other.information[i])
	}
}

func (l *likelihood) evaluate(x vector, derivatives bool) evaluation {
	p := parameters(x)
	var tails []engine.PhiTail
	if p.Lambda != l.lambda {
		l.lambda, tails = p.Lambda, engine.PhiTails(p.Lambda, l.step)
	}
	parts := make([]evaluation, 1+len(l.blocks))
	task := func(i int) {
		var e evaluation
		if i == 0 {
			e.addNeverLinked(l.newLinks, true, p, derivatives)
			e.addNeverLinked(l.cells, false, p, derivatives)
		} else {
			b := l.blocks[i-1]
			if tails != nil {
				b.updatePhi(tails)
			}
			e.add(b.weight, b.evaluate(p, derivatives))
		}
		parts[i] = e
	}
	if l.terms() > blockCases {
		parallel.For(len(parts), task)
	} else { // waking another core would take longer
		for i := range parts {
			task(i)
		}
	}
	total := evaluation{value: l.offset + l.tilt.dot(x), gradient: l.tilt}
	for _, part := range parts {
		total.add(1, part)
	}
	return total
}

// addNeverLinked sums the second branch of Eq. (2), and its derivatives, over some cells.
func (e *evaluation) addNeverLinked(cells []engine.Cell, linked bool, p engine.Parameters, derivatives bool) {
	inverseAlpha := p.InverseAlpha()
	for _, cell := range cells {
		pred := engine.Pred(inverseAlpha, cell.Odds)
		chance := engine.NewLinkFactor(p.Omega2, cell.OneMinusC) * pred
		if !linked && chance < 0.01 { // most cells: the series is good to 1e-7 of the term
			e.value -= cell.Pairs * chance * (1 + chance*(1.0/2+chance*(1.0/3)))
		} else {
			e.value -= cell.Pairs * engine.LogLoss(engine.Clamp(chance), linked)
		}
		if !derivatives || chance <= engine.MinProbability || chance >= 1-engine.MinProbability {
			continue
		}
		scale := -1 / (1 - chance)
		if linked {
			scale = 1 / chance
		}
		byAlpha, byOmega2 := chance*(1-pred), pred*(1-p.Omega2)/(1-cell.OneMinusC+engine.MinProbability)
		e.addScore(cell.Pairs, scale*byAlpha, scale*(byOmega2-byAlpha), 0)
	}
}
