package allpairs

import (
	"fmt"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/simulate"
)

func TestReplayMatchesThePlainModel(t *testing.T) {
	t.Parallel()
	for name, settings := range enginetest.AllSettings {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			frames := enginetest.Suited(settings, enginetest.RoughSeries(1, 40, 30))
			var plain *enginetest.PlainNetwork
			h := run(t, settings, frames, exact, besidePlain(settings, frames, func(n *enginetest.PlainNetwork, _ engine.Frame, _ *Result) { plain = n })).History
			for pair, want := range plain.Probabilities() {
				enginetest.RequireNear(t, fmt.Sprint("P of ", pair), h.Parameters().Probability(h.Terms(pair)), want, 1e-6, 1e-13)
			}
		})
	}
}

func TestScoreAndFitMatchThePlainModel(t *testing.T) {
	t.Parallel()
	for name, settings := range enginetest.AllSettings {
		for mode, options := range map[string]Options{"triangle": exact, "replayed": sampled} {
			t.Run(name+"/"+mode, func(t *testing.T) {
				t.Parallel()
				frames := enginetest.Suited(settings, enginetest.RoughSeries(2, 50, 25))
				run(t, settings, frames, options, besidePlain(settings, frames, func(plain *enginetest.PlainNetwork, f engine.Frame, r *Result) {
					if r.Transition != nil {
						requireMatchesPlain(t, plain, f, r)
					}
				}))
			})
		}
	}
}

// With over 724 nodes far pairs are summed and not binned, and rows span several chunks.
func TestScoreAndFitMatchThePlainModelWithFarPairs(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"paper", "bipartite"} {
		settings := enginetest.AllSettings[name]
		frames := enginetest.Suited(settings, enginetest.Simulated(simulate.Config{Nodes: 1100, FirstNodes: 1050, Steps: 4, Seed: 3, Absence: 0.02, Noise: 1}))
		run(t, settings, frames, exact, besidePlain(settings, frames, func(plain *enginetest.PlainNetwork, f engine.Frame, r *Result) {
			if r.History.Step() == len(frames) {
				requireMatchesPlain(t, plain, f, r)
			}
		}))
	}
}

func requireMatchesPlain(t *testing.T, plain *enginetest.PlainNetwork, f engine.Frame, r *Result) {
	t.Helper()
	served := plain.Transition(f, false)
	at := fmt.Sprintf("step %d: ", r.History.Step())
	enginetest.RequireNear(t, at+"eligible pairs", float64(r.Transition.Counts.Total().Pairs), float64(len(served.Terms)), 0, 0)
	enginetest.RequireNear(t, at+"log loss", logLoss(r.Transition), -served.LogLikelihood(r.Transition.Parameters), 2e-4, 0.01)
	if fits := r.History.Settings().Pinned == nil && slices.Contains(served.Linked, true); (r.Fit != nil) != fits {
		t.Fatalf("%sfit = %v with pinned parameters %v", at, r.Fit, r.History.Settings().Pinned)
	}
	if r.Fit != nil {
		want := plain.Transition(f, r.History.Settings().PaperFit).LogLikelihood(r.Fit.Parameters)
		enginetest.RequireNear(t, at+"log-likelihood", r.Fit.LogLikelihood, want, 2e-4, 0.01)
	}
}
