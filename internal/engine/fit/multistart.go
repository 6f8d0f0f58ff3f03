package fit

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/linkcast/linkcast/internal/engine"
)

// multiStart looks for a higher maximum than best. Local searches alternate with
// scans along each axis, which cross the cutoffs and offer the next starts.
func (l *likelihood) multiStart(best candidate) candidate {
	starts := min(max(startBudget/l.terms(), minStarts), maxStarts)
	var tried []vector
	for range maxRounds {
		before := best.value
		for _, start := range l.startingPoints(best, starts) {
			if slices.Contains(tried, start) {
				continue
			}
			tried = append(tried, start)
			if found := l.localMaximum(start); found.value > best.value+best.tolerance() {
				best = found
			}
		}
		if best.value < before+minRoundGain {
			break
		}
	}
	return best
}

// startingPoints scans the three axes through the best point so far, and returns
// at most n others: the scans' local maxima and then, for small problems, the rest.
func (l *likelihood) startingPoints(best candidate, n int) []vector {
	var maxima, others []candidate
	for axis, grid := range [3][]float64{logOneMinusOmega1Grid, l.omega2Grid(best.x[omega2Axis], n), lambdaGrid} {
		scan := l.scan(best.x, axis, grid)
		for i, c := range scan {
			pastCutoff := axis == omega2Axis && l.cutoffsPassed(c.x[axis]) != l.cutoffsPassed(best.x[axis])
			switch {
			case c.x == best.x:
			case (i == 0 || c.value > scan[i-1].value) && (i == len(scan)-1 || c.value >= scan[i+1].value):
				maxima = append(maxima, c)
			case n > minStarts || pastCutoff && c.value > best.value-maxLinkLoss:
				others = append(others, c)
			}
		}
	}
	var starts []vector
	for _, group := range [][]candidate{maxima, others} {
		slices.SortStableFunc(group, func(a, b candidate) int { return cmp.Compare(b.value, a.value) })
		for _, c := range group[:min(len(group), n-len(starts))] {
			starts = append(starts, c.x)
		}
	}
	return starts
}

// scan evaluates a point, and that point with one coordinate at each value of a grid, in ascending order.
func (l *likelihood) scan(x vector, axis int, grid []float64) []candidate {
	values := append(slices.Clone(grid), x[axis])
	slices.Sort(values)
	scan := make([]candidate, 0, len(values))
	for _, value := range slices.Compact(values) {
		x[axis] = value
		scan = append(scan, candidate{x, l.evaluate(x, false)})
	}
	return scan
}

// maxLinkLoss is the most that one new link can lose at a cutoff, in nats.
var maxLinkLoss = -math.Log(engine.MinProbability)

// cutoffsPassed counts the new links that are held impossible at a given ln(1 − ω2).
func (l *likelihood) cutoffsPassed(logOneMinusOmega2 float64) int {
	oneMinusOmega2 := math.Exp(logOneMinusOmega2)
	return sort.Search(len(l.newLinks), func(i int) bool { return l.newLinks[i].OneMinusC < oneMinusOmega2 })
}

// omega2Grid returns values of ln(1 − ω2) to scan: a grid over its range, and a
// point in each of the intervals between cutoffs that are nearest to the current one.
func (l *likelihood) omega2Grid(current float64, intervals int) []float64 {
	grid := slices.Clone(logOneMinusOmega2Grid)
	interval := l.cutoffsPassed(current)
	for k := max(interval-intervals-2, 0); k <= min(interval+intervals+2, len(l.newLinks)); k++ {
		above, below := 1.0, 0.0
		if k > 0 {
			above = l.newLinks[k-1].OneMinusC
		}
		if k < len(l.newLinks) {
			below = l.newLinks[k].OneMinusC
		}
		if x := math.Log(below + min((above-below)/2, below/8)); above > below && x > lower[omega2Axis] {
			grid = append(grid, x)
		}
	}
	return grid
}
