package horizon

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/online"
)

// steadyCurve is the chances of a pair that links at each step with the same probability.
func steadyCurve(p float64) (chances []engine.Chance) {
	for h := 1; h <= cohort.LastHorizon; h++ {
		chances = append(chances, engine.Chance{At: p, Within: engine.Clamp(1 - math.Pow(1-p, float64(h)))})
	}
	return chances
}

func wildProbability(rng *rand.Rand) float64 {
	return engine.Clamp(logistic.Sigmoid(15 * rng.NormFloat64()))
}

// wildModel has any numbers at all, and evidence for only some events.
func wildModel(rng *rand.Rand) *Model {
	m := new(Model)
	for class := range m.estimators {
		for i := range events {
			e := &m.estimators[class][i]
			var x vector
			for k := range x {
				x[k] = rng.NormFloat64()
			}
			wild := online.Method{Loss: online.Logistic, Ridge: 1e-3, Iterations: 3}
			e.regression = wild.Update(e.regression, []online.Example{{Features: x[:columns], Offset: 20 * rng.NormFloat64(), Target: rng.Float64(), Weight: 1}})
			for k := range e.record.regrets {
				e.record.regrets[k] = float32(30 * rng.Float64())
			}
			trials := float64(rng.IntN(3) * 100)
			e.recent.add(0, trials, trials*rng.Float64())
			e.blend = e.record.blend()
		}
	}
	return m
}

func TestCurvesAreCoherentWhateverHasBeenLearned(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	var m *Model
	for trial := range 2000 {
		if trial%10 == 0 {
			m = wildModel(rng)
		}
		p := Pair{Class: engine.Class(rng.IntN(engine.Classes)), Next: wildProbability(rng), ClosedForm: steadyCurve(wildProbability(rng))}
		for i := range p.Features {
			p.Features[i] = float32(3 * rng.NormFloat64())
		}
		curve := m.Curve(&p, engine.MaxHorizon)
		if curve[0] != (engine.Chance{At: p.Next, Within: p.Next}) {
			t.Fatalf("the curve of %+v starts at %+v", p, curve[0])
		}
		for k, c := range curve[1:] {
			before := curve[k].Within
			if !(0 < c.At && c.At <= c.Within && before <= c.Within && c.Within < 1 && c.Within-before <= c.At) {
				t.Fatalf("%+v at horizon %d follows %+v", c, k+2, curve[k])
			}
		}
		horizon := 1 + rng.IntN(20)
		p.ClosedForm = p.ClosedForm[:Reach(horizon)]
		if !slices.Equal(m.Curve(&p, horizon), curve[:horizon]) || m.Example(p, horizon, 1, cohort.Outcome{}).Chance != curve[horizon-1] {
			t.Fatalf("the chances up to horizon %d depend on how they are asked for", horizon)
		}
	}
}

// drawPair returns a pair that links at each step with a chance of its own, which the
// one-step forecast knows and the closed form gets badly wrong.
func drawPair(rng *rand.Rand) (p Pair, outcome cohort.Outcome) {
	p = Pair{Class: engine.Lapsed, Next: 0.01 + 0.1*rng.Float64(), ClosedForm: steadyCurve(1e-4)}
	for i := range p.Features { // which tell nothing
		p.Features[i] = float32(rng.NormFloat64())
	}
	for h := range cohort.LastHorizon {
		if rng.Float64() < p.Next {
			outcome = outcome.With(h+1, h+1)
		}
	}
	return p, outcome
}

// trained returns the model after some steps of drawPair's pairs.
func trained(steps int) *Model {
	rng, models := rand.New(rand.NewPCG(2, 2)), []*Model{new(Model)}
	for step := 1; step <= steps; step++ {
		m := models[step-1]
		for _, horizon := range cohort.Horizons {
			if step <= horizon {
				break
			}
			origin, examples := models[step-horizon], make([]Example, 1000)
			for i := range examples {
				p, outcome := drawPair(rng)
				examples[i] = origin.Example(p, horizon, 1, outcome)
			}
			m = m.Learn(origin, examples, horizon)
		}
		models = append(models, m)
	}
	return models[steps]
}

func TestTheTrueCurveIsLearnedAndExtendedSmoothly(t *testing.T) {
	t.Parallel()
	m := trained(45)
	for _, next := range []float64{0.03, 0.09} {
		curve, truth := m.Curve(&Pair{Class: engine.Lapsed, Next: next, ClosedForm: steadyCurve(1e-4)}, 30), steadyCurve(next)
		for k, want := range truth {
			if got := curve[k]; math.Abs(got.Within/want.Within-1) > 0.1 || math.Abs(got.At/want.At-1) > 0.3 {
				t.Errorf("at %v, horizon %d has %+v, want %+v", next, k+1, got, want)
			}
		}
		for k := cohort.LastHorizon; k < len(curve); k++ {
			gain, before := curve[k].Within-curve[k-1].Within, curve[k-1].Within-curve[k-2].Within
			if gain > before || gain < 0.6*before {
				t.Errorf("at %v, horizon %d adds %v after %v", next, k+1, gain, before)
			}
		}
	}
}

func TestEvidenceGrowsAsOutcomesComeIn(t *testing.T) {
	t.Parallel()
	for steps, want := range map[int]int{4: 1, 5: 4, 12: 4, 13: 12} {
		if m := trained(steps); m.Evidence(engine.Lapsed) != want || m.Evidence(engine.Linked) != 1 {
			t.Errorf("after %d steps there is evidence up to %d, want %d, and for a class never seen up to %d", steps, m.Evidence(engine.Lapsed), want, m.Evidence(engine.Linked))
		}
	}
}

func TestAStoredModelIsReadBackOrRefused(t *testing.T) {
	t.Parallel()
	m := trained(14)
	data := m.Encode()
	if read, retired, err := Decode(data); err != nil || retired || !reflect.DeepEqual(read, m) {
		t.Fatalf("the model was read as another: %v", err)
	}
	if _, retired, err := Decode(bytes.Replace(data, []byte("geometry/1"), []byte("geometry/0"), 1)); err != nil || !retired {
		t.Errorf("with a retired feature: %v, %v", retired, err)
	}
	for name, damaged := range map[string][]byte{
		"empty":             nil,
		"cut short":         data[:len(data)-1],
		"too long":          append(slices.Clone(data), 0),
		"not finite":        slices.Concat(data[:len(data)-4], bytes.Repeat([]byte{0xff}, 4)),
		"of a later format": slices.Concat([]byte{99}, data[1:]),
	} {
		if _, _, err := Decode(damaged); err == nil {
			t.Errorf("a model that is %s was read", name)
		}
	}
}

// The file is what format 1 stored of trained(30). A change that moves these figures needs a new format.
func TestAStoredModelKeepsItsMeaning(t *testing.T) {
	t.Parallel()
	data, err := os.ReadFile("testdata/format1.bin")
	if err != nil {
		t.Fatal(err)
	}
	m, retired, err := Decode(data)
	if err != nil || retired {
		t.Fatalf("retired: %v, %v", retired, err)
	}
	p := Pair{Class: engine.Lapsed, Next: 0.05, ClosedForm: steadyCurve(1e-4)}
	for i := range p.Features {
		p.Features[i] = float32(i) / 4
	}
	curve := m.Curve(&p, 30)
	for horizon, want := range map[int]engine.Chance{
		2:  {At: 0.0508787, Within: 0.0992782},
		4:  {At: 0.0483111, Within: 0.1875359},
		7:  {At: 0.0450895, Within: 0.2984399},
		12: {At: 0.0406972, Within: 0.4339138},
		30: {At: 0.0353665, Within: 0.6570984},
	} {
		if got := curve[horizon-1]; math.Abs(got.At-want.At) > 1e-6 || math.Abs(got.Within-want.Within) > 1e-6 {
			t.Errorf("horizon %d has %+v, want %+v", horizon, got, want)
		}
	}
}
