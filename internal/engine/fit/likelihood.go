package fit

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/radix"
)

// likelihood is one transition's log-likelihood as a function of the coordinates.
// An evaluation takes O(ever-linked pairs + new links + cells), and O(runs) more when λ has changed.
type likelihood struct {
	data       Data
	strata     [][]int32 // of the ever-linked pairs among the cases
	blocks     []*block  // the same pairs
	longLapsed longLapsed
	newLinks   []engine.Cell // by OneMinusC, highest first

	logAges []float64
	lambda  float64 // at which Φ was last computed
	// offset and tilt add a plane, with which a subsample meets its original.
	offset float64
	tilt   vector
}

// newLikelihood takes every case.
func newLikelihood(d Data) *likelihood {
	indexes := stratify(d.Cases)
	l := &likelihood{data: d, strata: indexes[:strata], longLapsed: newLongLapsed(d.LongLapsed), logAges: engine.LogAges(d.History.Step()), lambda: math.NaN()}
	parallel.Do(
		func() { l.newLinks = newLinks(d.Cases, indexes[strata]) },
		func() { l.blocks = newBlocks(d, l.strata, math.MaxInt) },
	)
	return l
}

// newLinks returns some cases as cells, by OneMinusC, highest first.
func newLinks(cases []engine.Case, indexes []int32) []engine.Cell {
	keys, cells := make([]float64, len(indexes)), make([]engine.Cell, len(indexes))
	for i, index := range indexes {
		keys[i] = -cases[index].OneMinusC
	}
	for rank, i := range radix.Order(keys) {
		cells[rank] = engine.Cell{Odds: cases[indexes[i]].Odds, OneMinusC: -keys[i], Pairs: 1}
	}
	return cells
}

// subsample returns a cheap stand-in for l over some of its ever-linked pairs. It keeps all new links, and so all cutoffs.
func (l *likelihood) subsample() *likelihood {
	return newStandIn(l.data, newBlocks(l.data, l.strata, subsamplePairs), l.newLinks)
}

func newStandIn(d Data, blocks []*block, newLinks []engine.Cell) *likelihood {
	return &likelihood{data: d, blocks: blocks, newLinks: newLinks, longLapsed: newLongLapsed(d.LongLapsed), logAges: engine.LogAges(d.History.Step()), lambda: math.NaN()}
}

// withFewerNewLinks returns a still cheaper stand-in. Of many new links it keeps all
// that come first, whose cutoffs ω2 passes first, and ever fewer of the rest.
func (l *likelihood) withFewerNewLinks() *likelihood {
	s := newStandIn(l.data, make([]*block, len(l.blocks)), nil)
	for i, b := range l.blocks {
		s.blocks[i] = &block{b.linked, b.weight, slices.Clone(b.pairs), b.earlierRuns} // each keeps Φ at its own λ
	}
	for rank := 0; rank < len(l.newLinks); {
		links := min(rank/exactNewLinks+1, len(l.newLinks)/subsamplePairs+1, len(l.newLinks)-rank)
		cell := l.newLinks[rank+links/2]
		cell.Pairs = float64(links)
		s.newLinks, rank = append(s.newLinks, cell), rank+links
	}
	return s
}

// meet gives a subsample the value and the gradient that its original has at a point.
func (l *likelihood) meet(at candidate) {
	l.offset, l.tilt = 0, vector{}
	rough := l.evaluate(at.x, true)
	l.tilt = at.gradient.plus(-1, rough.gradient)
	l.offset = at.value - rough.value - l.tilt.dot(at.x)
}

// terms is the number of terms in an evaluation.
func (l *likelihood) terms() int {
	terms := len(l.newLinks) + len(l.data.Cells)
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
		l.lambda, tails = p.Lambda, engine.PhiTails(p.Lambda, l.logAges)
	}
	newLinkTasks := parallel.Pieces(len(l.newLinks), blockCases)
	parts := make([]evaluation, 1+newLinkTasks+len(l.blocks))
	task := func(i int) {
		var e evaluation
		switch {
		case i == 0:
			e.addNeverLinked(l.data.Cells, false, p, derivatives)
			l.longLapsed.evaluate(&e, p, tails)
		case i <= newLinkTasks:
			e.addNeverLinked(l.newLinks[(i-1)*blockCases:min(i*blockCases, len(l.newLinks))], true, p, derivatives)
		default:
			b := l.blocks[i-1-newLinkTasks]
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
	var loss engine.LossSum
	for _, cell := range cells {
		pred := engine.Pred(inverseAlpha, cell.Odds)
		chance := engine.NewLinkFactor(p.Omega2, cell.OneMinusC) * pred
		if !linked && chance < 0.01 { // most cells: the series is good to 1e-7 of the term
			e.value -= cell.Pairs * chance * (1 + chance*(1.0/2+chance*(1.0/3)))
		} else {
			loss.Add(cell.Pairs, engine.Clamp(chance), linked)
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
	e.value -= loss.Total()
}
