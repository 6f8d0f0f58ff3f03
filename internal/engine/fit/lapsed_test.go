package fit

import (
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/simulate"
)

func TestSummariesOfLongLapsedPairsKeepTheLikelihoodAndTheFit(t *testing.T) {
	t.Parallel()
	frames := enginetest.Simulated(simulate.Config{Nodes: 400, Steps: 100, Seed: 3, MeanDegree: 30, Omega1: 0.85, Omega2: 0.3, Lambda: 1.5, Absence: 0.01, Noise: 1})
	last := frames[len(frames)-1]
	for _, lambda := range []float64{0, 1.5, 8} { // served, and so the one by which pairs are binned
		served := engine.Parameters{Omega1: 0.8, Omega2: 0.4, Lambda: lambda}
		builder := engine.NewHistory(enginetest.Predictive).Builder()
		for _, f := range frames[:len(frames)-1] {
			builder.Add(f, &served)
		}
		h := builder.History()
		outcomes, cells := h.Outcomes(last.Nodes, last.Edges, true), someCells(h, last, 50)
		transition := outcomes.Transition(cells, 0)
		summarised := Data{History: h, Cases: outcomes.Cases, LongLapsed: outcomes.LongLapsed, Cells: cells}
		itemised := Data{History: h, Cases: transition.Itemised().Cases, Cells: cells}
		if pairs := int(outcomes.LongLapsed.Pairs); pairs < len(outcomes.Cases)/2 || pairs+len(outcomes.Cases) != len(itemised.Cases) {
			t.Fatalf("%d pairs are summarised and %d are not, of %d", pairs, len(outcomes.Cases), len(itemised.Cases))
		}
		enginetest.RequireNear(t, "log loss", logLoss(transition), logLoss(transition.Itemised()), 2e-4, 0)

		got, gotValue := Maximise(summarised)
		want, wantValue := Maximise(itemised)
		enginetest.RequireNear(t, "the greatest log-likelihood", gotValue, wantValue, 2e-4, 0)
		enginetest.RequireNear(t, "the true log-likelihood of the fit", newLikelihood(itemised).evaluate(coordinates(got), false).value, wantValue, 0, 0.05)
		enginetest.RequireNear(t, "ω1", got.Omega1, want.Omega1, 0, 1e-3)
		enginetest.RequireNear(t, "ω2", got.Omega2, want.Omega2, 0, 1e-3)
		enginetest.RequireNear(t, "λ", got.Lambda, want.Lambda, 0, 1e-2)
		requireGradientMatches(t, newLikelihood(summarised))
	}
}

func logLoss(t *engine.Transition) (loss float64) {
	for trial := range t.Trials() {
		loss += trial.Pairs * engine.LogLoss(t.Parameters.Probability(trial.Terms), trial.Linked)
	}
	return loss
}
