package online

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

// learn fits a regression on a constant and one normal feature, in 20 updates of 500 examples.
func learn(loss Loss, target func(rng *rand.Rand, x float64) float64) (r Regression) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		examples := make([]Example, 500)
		for i := range examples {
			x := rng.NormFloat64()
			examples[i] = Example{Features: []float64{1, x}, Offset: 0.5, Target: target(rng, x), Weight: 1}
		}
		r = Method{Loss: loss, Ridge: 1, Retention: 0.9, Iterations: 3}.Update(r, examples)
	}
	return r
}

func TestUpdatesFindTheTrueCoefficients(t *testing.T) {
	t.Parallel()
	bernoulli := func(rng *rand.Rand, x float64) float64 { return math.Floor(rng.Float64() + 1/(1+math.Exp(1-2*x))) }
	normal := func(rng *rand.Rand, x float64) float64 { return 2*x + rng.NormFloat64() }
	for name, c := range map[string]struct {
		got       Regression
		intercept float64
	}{
		"logistic":     {learn(Logistic, bernoulli), -1},
		"median":       {learn(Quantile(0.5, 0.05), normal), 0},
		"ninth decile": {learn(Quantile(0.9, 0.05), normal), 1.2816},
	} {
		if intercept, slope := 0.5+c.got.Predict([]float64{1, 0}), c.got.Predict([]float64{0, 1}); math.Abs(intercept-c.intercept) > 0.1 || math.Abs(slope-2) > 0.1 {
			t.Errorf("%s: got %.3f + %.3f x, want %v + 2 x", name, intercept, slope, c.intercept)
		}
	}
}

func TestStoredRegressionsAreMatchedByFeatureName(t *testing.T) {
	t.Parallel()
	stored := []Regression{{}, learn(Quantile(0.5, 0.05), func(_ *rand.Rand, x float64) float64 { return 3 - x })}
	data := Append(nil, []string{"constant", "x"}, stored)
	same, wider := make([]Regression, 2), make([]Regression, 2)
	if rest, err := Decode(data, []string{"constant", "x"}, same); err != nil || len(rest) > 0 || !reflect.DeepEqual(same, stored) {
		t.Errorf("got %v and %v, want %v", same, err, stored)
	}
	_, err := Decode(data, []string{"x", "added", "constant"}, wider)
	if got, want := wider[1].Predict([]float64{2, 7, 1}), stored[1].Predict([]float64{1, 2}); err != nil || got != want {
		t.Errorf("with a feature added: got %v and %v, want %v", got, err, want)
	}
	for size := range data {
		if _, err := Decode(data[:size], []string{"constant", "x"}, same); err == nil {
			t.Errorf("%d bytes of %d were read", size, len(data))
		}
	}
}

func TestWhatABatchSharesIsNotTakenForEvidence(t *testing.T) {
	t.Parallel()
	batch := func(rate float64, size float64, features ...float64) []Example {
		return []Example{{Features: features, Target: 1, Weight: size * rate}, {Features: features, Weight: size * (1 - rate)}}
	}
	method := Method{Loss: Logistic, Ridge: 1, Retention: 1, Iterations: 20}
	var plain, batched Regression
	for range 9 {
		plain, batched = method.Update(plain, batch(0.5, 1e3, 10)), method.UpdateBatch(batched, batch(0.5, 1e3, 10, 1))
	}
	// One batch of log odds −2.2 has a hundred times the examples of each other one.
	plain, batched = method.Update(plain, batch(0.1, 1e5, 10)), method.UpdateBatch(batched, batch(0.1, 1e5, 10, 1))
	if byExample, byBatch := plain.Predict([]float64{10}), batched.Predict([]float64{10}); byExample > -1.5 || math.Abs(byBatch+0.22) > 0.02 {
		t.Errorf("the log odds are %v by example and %v by batch, want about −2 and a tenth of −2.2", byExample, byBatch)
	}
}
