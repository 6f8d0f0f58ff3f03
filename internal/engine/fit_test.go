package engine

import (
	"fmt"
	"math"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

func TestFitRecoversKnownParameters(t *testing.T) {
	t.Parallel()
	for _, want := range []Parameters{{0.97, 0.7, 2.2}, {0.8, 0.3, 1.2}} {
		t.Run(fmt.Sprint(want), func(t *testing.T) {
			t.Parallel()
			frames := simulated(simulate.Config{Nodes: 1200, Steps: 20, Seed: 5, Omega1: want.Omega1, Omega2: want.Omega2, Lambda: want.Lambda})
			got := run(t, predictive, frames, exact, nil).History.Parameters()
			t.Log(got)
			requireNear(t, "1 − ω1", 1-got.Omega1, 1-want.Omega1, 0.1, 0)
			requireNear(t, "ω2", got.Omega2, want.Omega2, 0, 0.05)
			requireNear(t, "λ", got.Lambda, want.Lambda, 0.08, 0)
		})
	}
}

func TestFitIsNoWorseThanAnnealing(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"predictive", "paper", "snapshot"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			settings, frames := allSettings[name], roughSeries(11, 30, 10)
			run(t, settings, frames, exact, besidePlain(settings, frames, func(plain *plainNetwork, f Frame, r *Result) {
				if r.Fit == nil || r.History.Step()%2 == 1 {
					return
				}
				transition := plain.transition(f, settings.PaperFit)
				if got, rival := transition.logLikelihood(r.Fit.Parameters), anneal(1, transition.logLikelihood); got < rival-0.01 {
					t.Errorf("step %d: the fit reaches %.3f, annealing %.3f", r.History.Step(), got, rival)
				}
			}))
		})
	}
}

func TestGradientMatchesFiniteDifferences(t *testing.T) {
	t.Parallel()
	var l *likelihood
	run(t, allSettings["pinned"], roughSeries(4, 60, 8), exact, func(before *History, r *Result) {
		if r.Transition != nil {
			l = before.newLikelihood(r.Transition.Cases, r.Transition.Cells)
		}
	})
	at := Parameters{0.8, 0.3, 1.5}.vector()
	gradient := l.evaluate(at, true).gradient
	for axis := range at {
		var step vector
		step[axis] = 1e-6
		want := (l.evaluate(at.plus(1, step), false).value - l.evaluate(at.plus(-1, step), false).value) / 2e-6
		requireNear(t, fmt.Sprint("slope ", axis), gradient[axis], want, 1e-3, 1e-4)
	}
}

func TestLambdaKeepsItsValueAtStepTwo(t *testing.T) {
	t.Parallel()
	if fit := run(t, predictive, roughSeries(6, 40, 10)[:2], exact, nil).Fit; fit.Lambda != prior.Lambda {
		t.Fatalf("λ = %v, want %v", fit.Lambda, prior.Lambda)
	}
}

func TestDegenerateSeriesGiveFiniteAnswers(t *testing.T) {
	t.Parallel()
	three := func(temperature float64, at [3]Position, edges ...graph.Edge) Frame {
		return Frame{Nodes: []int32{0, 1, 2}, Positions: at[:], Edges: edges, Temperature: temperature}
	}
	spread := [3]Position{{0, 0}, {0, 2}, {0, 4}}
	extreme := [3]Position{{graph.MaxLogScale, 1e300}, {-graph.MaxLogScale, 0}, {graph.MaxLogScale, -1e-300}}
	for name, c := range map[string]struct {
		frame Frame
		fits  bool
	}{
		"nothing":       {Frame{Temperature: 1}, false},
		"no edges":      {three(0.5, spread), false},
		"all edges":     {three(0.5, spread, firstPair, graph.Edge{U: 0, V: 2}, graph.Edge{U: 1, V: 2}), false},
		"one edge":      {three(0.5, spread, firstPair), true},
		"one place":     {three(0.5, [3]Position{}, firstPair), true},
		"frozen":        {three(1e-320, spread, firstPair), true},
		"boiling":       {three(1e308, extreme, firstPair), true},
		"extreme radii": {three(0.5, extreme, firstPair), true},
	} {
		for settingsName, settings := range allSettings {
			for _, options := range []Options{exact, sampled} {
				frames := make([]Frame, 12)
				for i := range frames {
					frames[i] = c.frame
				}
				r := run(t, settings, frames, options, nil)
				if fits := c.fits && settings.Pinned == nil; (r.Fit != nil) != fits {
					t.Errorf("%s, %s: fit = %v", name, settingsName, r.Fit)
				}
				sum := logLoss(r.Transition) + r.Transition.LossError
				if r.Fit != nil {
					sum += r.Fit.LogLikelihood
				}
				eachPair(c.frame, func(pair graph.Edge, _, _ Position, _ bool) {
					last := r.History.Ahead(pair, MaxHorizon)[MaxHorizon-1]
					sum += r.History.Terms(pair).EffectiveDistance() + last.At + last.Within
				})
				if math.IsNaN(sum) || math.IsInf(sum, 0) {
					t.Errorf("%s, %s: something is %v", name, settingsName, sum)
				}
			}
		}
	}
}

func TestExploringASketchLosesNothing(t *testing.T) {
	t.Parallel()
	frames := simulated(simulate.Config{Nodes: 700, Steps: 8, Seed: 7, MeanDegree: 30, Omega1: 0.8, Noise: 3})
	run(t, predictive, frames, exact, func(before *History, r *Result) {
		if before.Step() < 5 {
			return
		}
		if len(r.Transition.Cases) < 4*sketchPairs {
			t.Fatalf("%d cases are too few for a sketch", len(r.Transition.Cases))
		}
		l := before.newLikelihood(r.Transition.Cases, r.Transition.Cells)
		requireNear(t, "log-likelihood", r.Fit.LogLikelihood, l.explore(l.climb(prior.vector())).value, 0, 0.05)
	})
}
