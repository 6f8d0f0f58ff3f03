package engine

import (
	"math"
	"sort"

	"github.com/linkcast/linkcast/internal/graph"
)

// Recurrence says how a pair's EWMA and C move from step to step. A History has
// three: for g_old, for g_new with the served C, and for the paper's fit, whose
// geometry is an EWMA of weight 1 and whose C follows the unsmoothed fits.
// It must not be changed.
type Recurrence struct {
	Beta  float64
	Rules []Rule // by step; Rules[0] is unused

	minTemperature float64
	trajectories   [][]Point // the History's
}

// Rule is what one step contributes to a recurrence.
type Rule struct {
	InverseT       float64 // of the step's geometry
	InverseAlpha   float64 // turns the step's EWMA into p_pred
	OneMinusOmega2 float64 // for advancing C from this step to the next
}

func newRecurrence(beta, minTemperature float64) Recurrence {
	return Recurrence{Beta: beta, Rules: make([]Rule, 1), minTemperature: minTemperature}
}

// InverseT returns the 1/T that the recurrence takes for a step's temperature. It is finite in float32 too.
func (r *Recurrence) InverseT(temperature float64) float64 {
	return min(1/max(temperature, r.minTemperature), 1e30)
}

func (r *Recurrence) addRule(temperature float64, p Parameters) {
	r.Rules = append(r.Rules, Rule{InverseT: r.InverseT(temperature), InverseAlpha: p.InverseAlpha(), OneMinusOmega2: 1 - p.Omega2})
}

// Hold advances 1 − C from one step to a later one with p_pred held.
func (r *Recurrence) Hold(oneMinusC, pred float64, from, to int32) float64 {
	for step := from; step < to; step++ {
		oneMinusC = AdvanceC(oneMinusC, r.Rules[step].OneMinusOmega2, pred)
	}
	return oneMinusC
}

// PairState is a pair's state after some step.
type PairState struct {
	ewma
	OneMinusC float64
	Pred      float64 // p_pred as of the last step together; 0 if there was none
}

// Odds returns g/(1 − g).
func (s PairState) Odds() float64 { return s.odds() }

// WasTogether reports whether both nodes have been present at one step.
func (s PairState) WasTogether() bool { return s.g > 0 }

// Replay returns a pair's state after the given step, in O(step).
func (r *Recurrence) Replay(pair graph.Edge, step int) PairState {
	a, b := until(r.trajectories[pair.U], step), until(r.trajectories[pair.V], step)
	var s PairState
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
		rule := &r.Rules[now]
		expDistance := a[i].Scale * b[j].Scale * Separation(&a[i], &b[j])
		if rule.InverseT != 1 || expDistance > maxChi || expDistance < minChi { // ExpDistance, without the cost of a call
			expDistance = raise(expDistance, rule.InverseT)
		}
		if s.WasTogether() {
			s.ewma, s.OneMinusC = s.add(expDistance, r.Beta), r.Hold(s.OneMinusC, s.Pred, last, now)
			s.Pred = s.pred(rule.InverseAlpha)
		} else {
			s.ewma = newEWMA(expDistance)
			s.Pred = s.pred(rule.InverseAlpha)
			s.OneMinusC = r.Hold(0, s.Pred, 1, now)
		}
		last = now
		i++
		j++
	}
	if s.WasTogether() {
		s.OneMinusC = r.Hold(s.OneMinusC, s.Pred, last, int32(step))
	}
	return s
}

// resumeEWMA returns a pair's EWMA after the newest step, given the one after the step since.
//
// It gives the bits of Replay in O(1/β), however long the history. An update is
// monotone in the old value, rounding included. So if a lower and an upper bound
// come out equal from the last few steps, any value between them would have.
func (r *Recurrence) resumeEWMA(pair graph.Edge, e ewma, since int) ewma {
	a, b := r.trajectories[pair.U], r.trajectories[pair.V]
	if len(a) > len(b) {
		a, b = b, a
	}
	for window := 1 - forgottenNats/math.Log1p(-r.Beta); window < float64(len(a)); window *= 2 {
		start := int(a[len(a)-1-int(window)].step)
		if start <= since {
			break
		}
		if lower, upper := r.advanceEWMAs(after(a, start), after(b, start), belowAnyEWMA, aboveAnyEWMA); lower == upper {
			return lower
		}
	}
	e, _ = r.advanceEWMAs(after(a, since), after(b, since), e, ewma{})
	return e
}

// Bounds on any EWMA that has seen a step, with room for rounding.
var belowAnyEWMA, aboveAnyEWMA = ewma{minChi / 16, minChi / 16}, ewma{16, 16}

// advanceEWMAs takes two values through the steps that two trajectories
// share. The second means nothing if the first has seen no step.
func (r *Recurrence) advanceEWMAs(a, b []Point, first, second ewma) (ewma, ewma) {
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch now := a[i].step; {
		case now < b[j].step:
			i++
		case now > b[j].step:
			j++
		default:
			expDistance := ExpDistance(&a[i], &b[j], r.Rules[now].InverseT)
			if first.g > 0 {
				first, second = first.add(expDistance, r.Beta), second.add(expDistance, r.Beta)
			} else {
				first = newEWMA(expDistance)
			}
			i++
			j++
		}
	}
	return first, second
}

// until returns the part of a trajectory up to and including a step.
func until(trajectory []Point, step int) []Point {
	if len(trajectory) == 0 || int(trajectory[len(trajectory)-1].step) <= step {
		return trajectory
	}
	return trajectory[:sort.Search(len(trajectory), func(i int) bool { return int(trajectory[i].step) > step })]
}

// after returns the rest of the trajectory.
func after(trajectory []Point, step int) []Point { return trajectory[len(until(trajectory, step)):] }
