package fit

import (
	"fmt"
	"math"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

// lastTransition returns the transition to the last frame.
func lastTransition(frames []engine.Frame, stride int) Data {
	h, last := engine.NewHistory(enginetest.Predictive), frames[len(frames)-1]
	for _, f := range frames[:len(frames)-1] {
		h = h.Extend(f, nil)
	}
	return Data{History: h, Cases: h.Outcomes(last.Nodes, last.Edges, false).Cases, Cells: someCells(h, last, stride)}
}

// someCells makes a cell of one in stride of the unlinked pairs, which stands for the rest.
func someCells(h *engine.History, last engine.Frame, stride int) (cells []engine.Cell) {
	enginetest.EachPair(last, func(pair graph.Edge, _, _ engine.Position, linked bool) {
		if int(pair.U+pair.V)%stride == 0 && !linked && int(pair.V) < h.Nodes() && h.Link(pair) == nil {
			terms := h.NeverLinkedTerms(pair)
			cells = append(cells, engine.Cell{Odds: terms.Odds, OneMinusC: terms.OneMinusC, Pairs: float64(stride)})
		}
	})
	return cells
}

func TestGradientMatchesFiniteDifferences(t *testing.T) {
	t.Parallel()
	requireGradientMatches(t, newLikelihood(lastTransition(enginetest.RoughSeries(4, 60, 8), 1)))
}

func requireGradientMatches(t *testing.T, l *likelihood) {
	t.Helper()
	x := coordinates(engine.Parameters{Omega1: 0.8, Omega2: 0.3, Lambda: 1.5})
	gradient := l.evaluate(x, true).gradient
	for axis := range x {
		var step vector
		step[axis] = 1e-6
		want := (l.evaluate(x.plus(1, step), false).value - l.evaluate(x.plus(-1, step), false).value) / 2e-6
		enginetest.RequireNear(t, fmt.Sprint("derivative ", axis), gradient[axis], want, 1e-3, 1e-4)
	}
}

func TestSearchingASubsampleLosesNothing(t *testing.T) {
	t.Parallel()
	frames := enginetest.Simulated(simulate.Config{Nodes: 700, Steps: 8, Seed: 7, MeanDegree: 30, Omega1: 0.8, Noise: 3})
	for steps := 6; steps <= len(frames); steps++ {
		d := lastTransition(frames[:steps], 50)
		if len(d.Cases) < subsampleFrom {
			t.Fatalf("%d cases are too few for a subsample", len(d.Cases))
		}
		_, got := Maximise(d)
		l := newLikelihood(d)
		enginetest.RequireNear(t, "log-likelihood", got, l.multiStart(l.localMaximum(coordinates(d.History.Parameters()))).value, 0, 0.05)
	}
}

func TestOptimiserFindsAMaximumOnABound(t *testing.T) {
	t.Parallel()
	centre := vector{0.3, -2, 7} // the last lies outside the box
	o := optimiser{lower: vector{-5, -5, -5}, upper: vector{5, 5, 5}, maxStep: vector{2, 2, 2}}
	o.objective = func(x vector) (e evaluation) {
		for i := range x {
			e.value -= math.Cosh(x[i] - centre[i])
			e.gradient[i], e.information[i][i] = -math.Sinh(x[i]-centre[i]), math.Cosh(x[i]-centre[i])
		}
		return e
	}
	for fixed, want := range map[[3]bool]vector{{}: {0.3, -2, 5}, {1: true}: {0.3, 0, 5}} {
		got := o.maximise(candidate{vector{}, o.objective(vector{})}, fixed)
		for i := range want {
			enginetest.RequireNear(t, fmt.Sprint("coordinate ", i), got.x[i], want[i], 0, 0.01)
		}
	}
}
