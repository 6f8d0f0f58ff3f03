package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/parallel"
)

// likelihood is one transition's log-likelihood as a function of the parameters.
// An evaluation takes O(ever-linked pairs + new links + cells), and O(runs) more when λ has changed.
type likelihood struct {
	step   int32
	blocks []*block // the ever-linked pairs
	fresh  []Cell   // the new links, by OneMinusC, highest first
	cells  []Cell

	lambda float64 // at which the blocks' Φ was last computed
	// offset and tilt add a plane, with which a sketch meets its original.
	offset float64
	tilt   vector
}

// sketchPairs is about how many pairs of each class and outcome a sketch keeps.
const sketchPairs = 2048

// newLikelihood takes every ever-linked pair among the cases.
func (h *History) newLikelihood(cases []Case, cells []Cell) *likelihood {
	l := &likelihood{step: int32(h.Step()), blocks: h.newBlocks(cases, math.MaxInt), cells: cells, lambda: math.NaN()}
	for i := range cases {
		if c := &cases[i]; c.Link == nil {
			l.fresh = append(l.fresh, Cell{Odds: c.Odds, OneMinusC: c.OneMinusC, Pairs: 1})
		}
	}
	slices.SortFunc(l.fresh, func(a, b Cell) int { return cmp.Compare(b.OneMinusC, a.OneMinusC) })
	return l
}

// sketch returns a cheap stand-in for l over some of its ever-linked pairs, with
// l's value and gradient at a summit. It keeps all new links, and so all cliffs.
func (l *likelihood) sketch(blocks []*block, top summit) *likelihood {
	s := &likelihood{step: l.step, blocks: blocks, fresh: l.fresh, cells: l.cells, lambda: math.NaN()}
	rough := s.evaluate(top.at, true)
	s.tilt = top.gradient.plus(-1, rough.gradient)
	s.offset = top.value - rough.value - s.tilt.dot(top.at)
	return s
}

func (l *likelihood) size() int {
	size := len(l.fresh) + len(l.cells)
	for _, b := range l.blocks {
		size += len(b.pairs)
	}
	return size
}

// evaluation is the log-likelihood at a point and, if asked for, its slopes.
type evaluation struct {
	value    float64
	gradient vector
	// information is the sum of each pair's score times itself, in its upper
	// triangle. It stands in for minus the Hessian and is never indefinite.
	information [3]vector
}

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

func (l *likelihood) evaluate(v vector, slopes bool) evaluation {
	p := v.parameters()
	var weights []ageWeight
	if p.Lambda != l.lambda {
		l.lambda, weights = p.Lambda, newAgeWeights(p.Lambda, l.step)
	}
	parts := make([]evaluation, 1+len(l.blocks))
	task := func(i int) {
		var e evaluation
		if i == 0 {
			e.addNeverLinked(l.fresh, true, p, slopes)
			e.addNeverLinked(l.cells, false, p, slopes)
		} else {
			b := l.blocks[i-1]
			if weights != nil {
				b.remember(weights)
			}
			e.add(b.weight, b.evaluate(p, slopes))
		}
		parts[i] = e
	}
	if l.size() > blockCases {
		parallel.For(len(parts), task)
	} else { // waking another core would take longer
		for i := range parts {
			task(i)
		}
	}
	total := evaluation{value: l.offset + l.tilt.dot(v), gradient: l.tilt}
	for _, part := range parts {
		total.add(1, part)
	}
	return total
}

func (e *evaluation) addNeverLinked(cells []Cell, linked bool, p Parameters, slopes bool) {
	gain := p.gain()
	for _, cell := range cells {
		q := pred(gain, cell.Odds)
		chance := openness(p.Omega2, cell.OneMinusC) * q
		if !linked && chance < 0.01 { // most cells: the series is good to 1e-7 of the term
			e.value -= cell.Pairs * chance * (1 + chance*(1.0/2+chance*(1.0/3)))
		} else {
			e.value -= cell.Pairs * LogLoss(clamp(chance), linked)
		}
		if !slopes || chance <= floor || chance >= 1-floor {
			continue
		}
		scale := -1 / (1 - chance)
		if linked {
			scale = 1 / chance
		}
		byGain, byRoom := chance*(1-q), q*(1-p.Omega2)/(1-cell.OneMinusC+floor)
		e.addScore(cell.Pairs, scale*byGain, scale*(byRoom-byGain), 0)
	}
}
