package engine

import (
	"slices"
	"sort"
)

// recurrence says how a pair's EWMA and C move from step to step. The model has
// three: for g_old, for g_new with the served C, and for the paper's fit, whose
// geometry is an EWMA of weight 1 and whose C follows the unsmoothed fits.
type recurrence struct {
	beta  float64
	steps []rule // by step; steps[0] is unused
}

// rule is what one step contributes to a recurrence.
type rule struct {
	power float64 // 1/T of the step's geometry
	gain  float64 // turns the step's EWMA into q
	room  float64 // 1 − ω2, for advancing C from this step to the next
}

func newRecurrence(beta float64) recurrence { return recurrence{beta: beta, steps: make([]rule, 1)} }

func (r recurrence) with(power float64, p Parameters) recurrence {
	r.steps = append(slices.Clip(r.steps), rule{power: power, gain: p.gain(), room: 1 - p.Omega2})
	return r
}

// average is an EWMA g together with 1 − g, each precise when small.
type average struct{ g, h float64 }

func newAverage(chi float64) average {
	p := 1 / (1 + chi)
	return average{g: p, h: chi * p}
}

func (a average) add(chi, beta float64) average {
	fresh := beta / (1 + chi)
	return average{g: (1-beta)*a.g + fresh, h: (1-beta)*a.h + fresh*chi}
}

func (a average) odds() float64 { return a.g / a.h }

func (a average) pred(gain float64) float64 { return gain * a.g / (gain*a.g + a.h) }

// hold advances 1 − C from one step to a later one with q held.
func (r *recurrence) hold(spent, q float64, from, to int32) float64 {
	for step := from; step < to; step++ {
		spent = spend(spent, r.steps[step].room, q)
	}
	return spent
}

// pairState is a pair's state after some step.
type pairState struct {
	average
	spent float64
	q     float64 // as of the last step together; 0 if there was none
}

func (s pairState) wasTogether() bool { return s.g > 0 }

// replay returns a pair's state after the given step, in O(step). Neither track
// may go past that step.
func (r *recurrence) replay(a, b []point, step int) pairState {
	var s pairState
	var last int32
	for i, j := 0, 0; i < len(a) && j < len(b); {
		now := a[i].step
		switch {
		case now < b[j].step:
			i++
			continue
		case now > b[j].step:
			j++
			continue
		}
		rule := &r.steps[now]
		chi := a[i].scale * b[j].scale * separation(&a[i], &b[j])
		if rule.power != 1 || chi > maxChi || chi < minChi { // distance, without the cost of a call
			chi = raise(chi, rule.power)
		}
		if s.wasTogether() {
			s.average, s.spent = s.add(chi, r.beta), r.hold(s.spent, s.q, last, now)
			s.q = s.pred(rule.gain)
		} else {
			s.average = newAverage(chi)
			s.q = s.pred(rule.gain)
			s.spent = r.hold(0, s.q, 1, now)
		}
		last = now
		i++
		j++
	}
	if s.wasTogether() {
		s.spent = r.hold(s.spent, s.q, last, int32(step))
	}
	return s
}

// until returns the part of a track up to and including a step.
func until(track []point, step int) []point {
	if len(track) == 0 || int(track[len(track)-1].step) <= step {
		return track
	}
	return track[:sort.Search(len(track), func(i int) bool { return int(track[i].step) > step })]
}
