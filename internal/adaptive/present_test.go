package adaptive

import (
	"math"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/histories"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/simulate"
)

func TestPresentPairsHoldTheProbabilitiesThatAreServed(t *testing.T) {
	t.Parallel()
	series := histories.Simulated(400, 4)
	last, next := trained(t, series[:3]).Model(), features.NewState(series[3])
	f, learned, err := new(Learner).Learn(t.Context(), last, transition(series[2], series[3]), engine.Counts{}, func() *features.State { return next })
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(slices.Collect(learned.All()), slices.Collect(NewForecaster(decoded(t, encoded(t, f.Model())), next).PresentPairs().All())) {
		t.Error("a stored model gives other present pairs than the one that was learned")
	}
	pairs := 0.0
	for p := range learned.All() {
		if want := f.Probability(p.Pair); p.Probability != want || p.Class != series[3].Terms(p.Pair).Class {
			t.Fatalf("got %+v, want the probability %v", p, want)
		}
		pairs += p.Pairs
	}
	if want := float64(series[3].PairsAmong(series[3].Present())); learned.exhaustive || math.Abs(pairs/want-1) > 0.02 {
		t.Errorf("they stand for %v of %v pairs (exhaustive %v)", pairs, want, learned.exhaustive)
	}
}

func TestASampledScoreAgreesWithThatOfAllPairsWhileNodesComeAndGo(t *testing.T) {
	t.Parallel()
	for _, absence := range []float64{0.05, 0.2} { // with the second, too little of the present pairs' sample is left
		series := histories.Of(enginetest.Simulated(simulate.Config{Nodes: int(390 / (1 - absence)), Steps: 4, Seed: 1, Absence: absence}))
		f, last := trained(t, series[:3]), transition(series[2], series[3])
		present := f.PresentPairs()
		sum := func(all bool) (pairs, loss, lossError float64) {
			predictions, lossError := f.Predict(last, present, all)
			for _, p := range predictions {
				if !all && p.Probability != f.Probability(p.Pair) {
					t.Fatalf("%+v is not what was served", p)
				}
				pairs, loss = pairs+p.Pairs, loss+p.Pairs*engine.LogLoss(p.Probability, p.Linked)
			}
			return pairs, loss, lossError
		}
		pairs, loss, lossError := sum(false)
		wantPairs, wantLoss, _ := sum(true)
		if lossError == 0 || math.Abs(loss-wantLoss) > 4*lossError || math.Abs(pairs/wantPairs-1) > 0.02 {
			t.Errorf("absence %v: %v pairs lose %v ± %v; all %v lose %v", absence, pairs, loss, lossError, wantPairs, wantLoss)
		}
	}
}
