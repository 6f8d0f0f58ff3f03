package engine

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// fit returns the parameters of greatest likelihood for a transition from h, and that likelihood.
//
// It climbs from the served parameters, and then explores for a higher summit.
// With many ever-linked pairs it does both on a sketch, and finishes on all of them.
func (h *History) fit(cases []Case, cells []Cell) (Parameters, float64) {
	l, start := h.newLikelihood(cases, cells), h.parameters.vector()
	if len(cases) < 4*sketchPairs {
		return l.keepIndifferent(l.explore(l.climb(start)), h.parameters)
	}
	blocks, best := h.newBlocks(cases, sketchPairs), summit{start, l.evaluate(start, true)}
	for round := range exploreRounds {
		sketch := l.sketch(blocks, best)
		found := sketch.explore(sketch.climb(best.at))
		if round > 0 && found.value < best.value+worthwhile {
			break
		}
		top := l.climb(found.at)
		if top.value < best.value { // the sketch misled
			best = l.climb(best.at)
			break
		}
		// Where the sketch foretold the summit well, it has missed no other.
		if best = top; math.Abs(top.value-found.value) < 1 {
			break
		}
	}
	return l.keepIndifferent(best, h.parameters)
}

const (
	exploreRounds = 5
	worthwhile    = 0.005 // nats: a round that gains less is the last
)

// explore looks for a higher summit than best.
//
// The likelihood is not concave: it falls off a cliff wherever ω2 passes the C
// of a new link, with a basin between each cliff and the next. So climbs
// alternate with scans along each axis, which step across the cliffs and offer
// the next starting points.
func (l *likelihood) explore(best summit) summit {
	climbs := min(max(40_000/l.size(), 2), 32) // small problems are the rough ones, and cheap
	var tried []vector
	for range exploreRounds {
		before := best.value
		for _, from := range l.startingPoints(best, climbs) {
			if slices.Contains(tried, from) {
				continue
			}
			tried = append(tried, from)
			if top := l.climb(from); top.value > best.value+best.negligible() {
				best = top
			}
		}
		if best.value < before+worthwhile {
			break
		}
	}
	return best
}

// keepIndifferent gives back its served value to each parameter that the likelihood does not depend on.
func (l *likelihood) keepIndifferent(best summit, served Parameters) (Parameters, float64) {
	const none = 1e-9
	fit := best.at.parameters()
	for axis, restore := range [3]func(){
		func() { fit.Omega1 = served.Omega1 },
		func() { fit.Omega2 = served.Omega2 },
		func() { fit.Lambda = served.Lambda },
	} {
		at := best.at
		at[axis] = served.vector()[axis]
		if best.information[axis][axis] < none && math.Abs(l.evaluate(at, false).value-best.value) < none {
			best.at = at
			restore()
		}
	}
	return fit, best.value
}

// startingPoints scans the three axes through the best point so far, and
// returns at most n others: the scans' peaks and then, for small problems, the rest.
func (l *likelihood) startingPoints(best summit, n int) []vector {
	var peaks, slopes []summit
	for axis, line := range [3][]float64{
		{lowest[0], -9, -6, -4, -2.5, -1.5, -0.7, 0},
		l.roomsAround(best.at[1], n),
		{0, 0.5, 1.2, 2.5, 5, 10, MaxLambda},
	} {
		line = append(line, best.at[axis])
		slices.Sort(line)
		scan := make([]summit, 0, len(line))
		for _, x := range slices.Compact(line) {
			at := best.at
			at[axis] = x
			scan = append(scan, summit{at, l.evaluate(at, false)})
		}
		for i, s := range scan {
			switch {
			case s.at == best.at:
			case (i == 0 || s.value > scan[i-1].value) && (i == len(scan)-1 || s.value >= scan[i+1].value):
				peaks = append(peaks, s)
			case n > 2 || axis == 1 && l.cliffsPassed(s.at[1]) != l.cliffsPassed(best.at[1]) && s.value > best.value-cliffHeight:
				slopes = append(slopes, s)
			}
		}
	}
	var starts []vector
	for _, group := range [][]summit{peaks, slopes} {
		slices.SortStableFunc(group, func(a, b summit) int { return cmp.Compare(b.value, a.value) })
		for _, s := range group[:min(len(group), n-len(starts))] {
			starts = append(starts, s.at)
		}
	}
	return starts
}

// cliffHeight is the most that one new link can lose, in nats.
var cliffHeight = -math.Log(floor)

// cliffsPassed counts the new links that are held impossible at a given ln(1 − ω2).
func (l *likelihood) cliffsPassed(logRoom float64) int {
	room := math.Exp(logRoom)
	return sort.Search(len(l.fresh), func(i int) bool { return l.fresh[i].OneMinusC < room })
}

// roomsAround returns values of ln(1 − ω2) to scan: a grid over its range, and a
// point inside each of the basins nearest to the current one.
func (l *likelihood) roomsAround(current float64, reach int) []float64 {
	line := []float64{lowest[1], -11, -9, -7, -6, -5, -4, -3.3, -2.7, -2.2, -1.8, -1.4, -1.1, -0.8, -0.55, -0.35, -0.2, -0.08, 0}
	basin := l.cliffsPassed(current)
	for k := max(basin-reach-2, 0); k <= min(basin+reach+2, len(l.fresh)); k++ {
		above, below := 1.0, 0.0
		if k > 0 {
			above = l.fresh[k-1].OneMinusC
		}
		if k < len(l.fresh) {
			below = l.fresh[k].OneMinusC
		}
		if x := math.Log(below + min((above-below)/2, below/8)); above > below && x > lowest[1] {
			line = append(line, x)
		}
	}
	return line
}
