package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/parallel"
)

// vector is parameters as the fit moves them: ln(1 − ω1), ln(1 − ω2) and λ.
// Both ω tend to lie near 1, where only these logarithms have a sensible scale.
type vector [3]float64

var (
	lowest  = vector{math.Log(1 - MaxOmega), math.Log(1 - MaxOmega), 0}
	highest = vector{0, 0, MaxLambda}
)

func (p Parameters) vector() vector {
	return vector{math.Log(1 - p.Omega1), math.Log(1 - p.Omega2), p.Lambda}.bounded()
}

func (v vector) parameters() Parameters {
	omega := func(x float64) float64 { return min(max(1-math.Exp(x), 0), MaxOmega) }
	return Parameters{Omega1: omega(v[0]), Omega2: omega(v[1]), Lambda: v[2]}
}

func (v vector) bounded() vector {
	for i := range v {
		v[i] = min(max(v[i], lowest[i]), highest[i])
	}
	return v
}

// likelihood is one transition's log-likelihood as a function of the parameters.
// An evaluation takes O(ever-linked pairs + new links + cells), and O(runs) more when λ has changed.
type likelihood struct {
	step  int32
	old   []oldPair
	runs  []Run  // of the old pairs, one after another
	fresh []Cell // the new links, by Spent, highest first
	cells []Cell

	lambda float64 // at which the old pairs' Φ was last computed
}

// oldPair is an eligible pair that has linked before.
type oldPair struct {
	odds, phi, phiSlope float64
	firstRun, endRun    uint32
	linked              bool
}

func (h *History) newLikelihood(cases []Case, cells []Cell) *likelihood {
	l := &likelihood{step: int32(h.Step()), old: make([]oldPair, 0, len(cases)), cells: cells, lambda: math.NaN()}
	for i := range cases {
		c := &cases[i]
		if c.Link == nil {
			l.fresh = append(l.fresh, Cell{Odds: c.Odds, Spent: c.Spent, Pairs: 1})
			continue
		}
		first := len(l.runs)
		for run := range h.Runs(c.Link) {
			l.runs = append(l.runs, run)
		}
		l.old = append(l.old, oldPair{odds: c.Odds, firstRun: uint32(first), endRun: uint32(len(l.runs)), linked: c.Linked})
	}
	slices.SortStableFunc(l.fresh, func(a, b Cell) int { return cmp.Compare(b.Spent, a.Spent) })
	return l
}

func (l *likelihood) size() int { return len(l.old) + len(l.fresh) + len(l.cells) }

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

func (e *evaluation) add(other evaluation) {
	e.value += other.value
	for i := range e.gradient {
		e.gradient[i] += other.gradient[i]
		for j := range e.gradient {
			e.information[i][j] += other.information[i][j]
		}
	}
}

func (l *likelihood) evaluate(v vector, slopes bool) evaluation {
	const piece = 8192
	p := v.parameters()
	var decay, decaySlope Decay
	if p.Lambda != l.lambda {
		l.lambda = p.Lambda
		decay, decaySlope = NewDecay(p.Lambda, int(l.step)), newDecaySlope(p.Lambda, int(l.step))
	}
	parts := make([]evaluation, max(1, l.size()/piece))
	parallel.For(len(parts), func(i int) {
		var e evaluation
		old := portion(l.old, i, len(parts))
		if decay != nil {
			l.remember(old, decay, decaySlope)
		}
		e.addOld(old, p, slopes)
		e.addNeverLinked(portion(l.fresh, i, len(parts)), true, p, slopes)
		e.addNeverLinked(portion(l.cells, i, len(parts)), false, p, slopes)
		parts[i] = e
	})
	var total evaluation
	for _, part := range parts {
		total.add(part)
	}
	return total
}

func portion[T oldPair | Cell](items []T, i, of int) []T {
	return items[len(items)*i/of : len(items)*(i+1)/of]
}

// remember computes Φ and its derivative in λ.
func (l *likelihood) remember(pairs []oldPair, decay, slope Decay) {
	total, totalSlope := decay.Total(l.step), slope.Total(l.step)
	for i := range pairs {
		pair := &pairs[i]
		var sum, sumSlope float64
		for _, run := range l.runs[pair.firstRun:pair.endRun] {
			sum += decay.Weight(run, l.step)
			sumSlope += slope.Weight(run, l.step)
		}
		pair.phi = sum / total
		pair.phiSlope = (sumSlope - pair.phi*totalSlope) / total
	}
}

func (e *evaluation) addOld(pairs []oldPair, p Parameters, slopes bool) {
	gain := p.gain()
	product := 1.0 // of many pairs' chances, so that they share one logarithm
	for i := range pairs {
		pair := &pairs[i]
		notPred := 1 / (1 + gain*pair.odds)
		memory := p.Omega1 * pair.phi
		geometry := (1 - memory) * gain * pair.odds * notPred
		chance, sign := (1-memory)*notPred, -1.0
		if pair.linked {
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
}

func (e *evaluation) addNeverLinked(cells []Cell, linked bool, p Parameters, slopes bool) {
	gain := p.gain()
	for _, cell := range cells {
		q := pred(gain, cell.Odds)
		chance := openness(p.Omega2, cell.Spent) * q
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
		byGain, byRoom := chance*(1-q), q*(1-p.Omega2)/(1-cell.Spent+floor)
		e.addScore(cell.Pairs, scale*byGain, scale*(byRoom-byGain), 0)
	}
}
