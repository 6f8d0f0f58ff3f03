package allpairs

import (
	"fmt"
	"math"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

func TestFitRecoversKnownParameters(t *testing.T) {
	t.Parallel()
	for _, want := range []engine.Parameters{{Omega1: 0.97, Omega2: 0.7, Lambda: 2.2}, {Omega1: 0.8, Omega2: 0.3, Lambda: 1.2}} {
		t.Run(fmt.Sprint(want), func(t *testing.T) {
			t.Parallel()
			frames := enginetest.Simulated(simulate.Config{Nodes: 1200, Steps: 20, Seed: 5, Omega1: want.Omega1, Omega2: want.Omega2, Lambda: want.Lambda})
			got := run(t, enginetest.Predictive, frames, exact, nil).History.Parameters()
			t.Log(got)
			enginetest.RequireNear(t, "1 − ω1", 1-got.Omega1, 1-want.Omega1, 0.1, 0)
			enginetest.RequireNear(t, "ω2", got.Omega2, want.Omega2, 0, 0.05)
			enginetest.RequireNear(t, "λ", got.Lambda, want.Lambda, 0.08, 0)
		})
	}
}

func TestFitIsNoWorseThanAnnealing(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"predictive", "paper", "snapshot"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			settings, frames := enginetest.AllSettings[name], enginetest.RoughSeries(11, 30, 10)
			run(t, settings, frames, exact, besidePlain(settings, frames, func(plain *enginetest.PlainNetwork, f engine.Frame, r *Result) {
				if r.Fit == nil || r.History.Step()%2 == 1 {
					return
				}
				transition := plain.Transition(f, settings.PaperFit)
				if got, rival := transition.LogLikelihood(r.Fit.Parameters), enginetest.Anneal(1, transition.LogLikelihood); got < rival-0.01 {
					t.Errorf("step %d: the fit reaches %.3f, annealing %.3f", r.History.Step(), got, rival)
				}
			}))
		})
	}
}

func TestLambdaKeepsItsValueAtStepTwo(t *testing.T) {
	t.Parallel()
	prior := engine.NewHistory(enginetest.Predictive).Parameters()
	if fit := run(t, enginetest.Predictive, enginetest.RoughSeries(6, 40, 10)[:2], exact, nil).Fit; fit.Lambda != prior.Lambda {
		t.Fatalf("λ = %v, want %v", fit.Lambda, prior.Lambda)
	}
}

func TestDegenerateSeriesGiveFiniteAnswers(t *testing.T) {
	t.Parallel()
	three := func(temperature float64, at [3]engine.Position, edges ...graph.Edge) engine.Frame {
		return engine.Frame{Nodes: []int32{0, 1, 2}, Positions: at[:], Edges: edges, Temperature: temperature}
	}
	firstPair := graph.Edge{U: 0, V: 1}
	spread := [3]engine.Position{{Theta: 0}, {Theta: 2}, {Theta: 4}}
	extreme := [3]engine.Position{{LogScale: graph.MaxLogScale, Theta: 1e300}, {LogScale: -graph.MaxLogScale}, {LogScale: graph.MaxLogScale, Theta: -1e-300}}
	for name, c := range map[string]struct {
		frame engine.Frame
		fits  bool
	}{
		"nothing":       {engine.Frame{Temperature: 1}, false},
		"no edges":      {three(0.5, spread), false},
		"all edges":     {three(0.5, spread, firstPair, graph.Edge{U: 0, V: 2}, graph.Edge{U: 1, V: 2}), false},
		"one edge":      {three(0.5, spread, firstPair), true},
		"one place":     {three(0.5, [3]engine.Position{}, firstPair), true},
		"frozen":        {three(1e-320, spread, firstPair), true},
		"boiling":       {three(1e308, extreme, firstPair), true},
		"extreme radii": {three(0.5, extreme, firstPair), true},
	} {
		for settingsName, settings := range enginetest.AllSettings {
			for _, options := range []Options{exact, sampled} {
				frames := make([]engine.Frame, 12)
				for i := range frames {
					frames[i] = c.frame
				}
				r := run(t, settings, enginetest.Suited(settings, frames), options, nil)
				if fits := c.fits && settings.Pinned == nil; !settings.Bipartite && (r.Fit != nil) != fits {
					t.Errorf("%s, %s: fit = %v", name, settingsName, r.Fit)
				}
				sum := logLoss(r.Transition) + r.Transition.LossError
				if r.Fit != nil {
					sum += r.Fit.LogLikelihood
				}
				enginetest.EachPair(c.frame, func(pair graph.Edge, _, _ engine.Position, _ bool) {
					last := r.History.Ahead(pair, engine.MaxHorizon)[engine.MaxHorizon-1]
					sum += r.History.Terms(pair).EffectiveDistance() + last.At + last.Within
				})
				if math.IsNaN(sum) || math.IsInf(sum, 0) {
					t.Errorf("%s, %s: something is %v", name, settingsName, sum)
				}
			}
		}
	}
}
