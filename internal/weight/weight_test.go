package weight

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
)

// learnFrom runs the stage over 16 steps of a ring of links. It returns the last forecaster, and the score of the second half.
func learnFrom(t *testing.T, weight func(link int32, step int) float64) (f *Forecaster, score Score) {
	t.Helper()
	const nodes, steps = 300, 16
	kind := graph.Kind{Weighted: true}
	h := linkstats.NewHistory(kind)
	f = NewForecaster(h.Stats(), new(Model))
	if _, ok := f.Forecast(graph.Edge{U: 0, V: 1}, 0); ok {
		t.Error("there is a forecast before any weight")
	}
	for step := 1; step <= steps; step++ {
		var arcs []graph.Arc
		for node := range int32(nodes) {
			arcs = append(arcs, graph.Arc{Source: node, Target: (node + 1) % nodes, Weight: weight(node, step)})
		}
		s, _, err := graph.NewSnapshot(kind, make([]string, nodes), arcs)
		if err != nil {
			t.Fatal(err)
		}
		h = h.Extend(s, nodes)
		if step > steps/2 {
			score = score.Plus(*f.Score(h.Links(step)))
		}
		f = NewForecaster(h.Stats(), f.Learn(h.Links(step)))
	}
	return f, score
}

func TestTheMedianBeatsTheLastWeightAndTheIntervalHoldsFourInFive(t *testing.T) {
	t.Parallel()
	var rng *rand.Rand
	for name, weight := range map[string]func(link int32, step int) float64{
		"noise about a level": func(link int32, _ int) float64 { return math.Exp(float64(link%7) + rng.NormFloat64()) },
		"growth": func(link int32, step int) float64 {
			return math.Exp(float64(link%7) + 0.2*float64(step) + 0.05*rng.NormFloat64())
		},
		"counts": func(link int32, _ int) float64 { return math.Ceil(float64(1+link%9) * rng.ExpFloat64()) },
	} {
		rng = rand.New(rand.NewPCG(1, 1)) // for each case, since a map's order varies
		if _, s := learnFrom(t, weight); s.MeanAbsoluteLogError > 0.85*s.BaselineError || math.Abs(s.Coverage-coverage) > 0.04 {
			t.Errorf("%s: got %+v", name, s)
		}
	}
}

func TestWeightsThatNeverChangeAreForecastAsTheyAre(t *testing.T) {
	t.Parallel()
	f, s := learnFrom(t, func(link int32, _ int) float64 { return 1.3 + float64(link) })
	if got, _ := f.Forecast(graph.Edge{U: 5, V: 6}, 0); math.Abs(got.Median/6.3-1) > 1e-6 || got.High > 1.01*got.Low || s.Coverage != 1 {
		t.Errorf("got %+v and %+v", got, s)
	}
}

func TestCountsAreForecastAsWholeNumbersByAModelThatIsStoredWhole(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	f, _ := learnFrom(t, func(int32, int) float64 { return math.Ceil(5 * rng.ExpFloat64()) })
	got, _ := f.Forecast(graph.Edge{U: 5, V: 6}, 0)
	for _, x := range []float64{got.Low, got.Median, got.High} {
		if math.Abs(x-math.Round(x)) > 1e-5 || x < 0.99 {
			t.Errorf("got %+v", got)
		}
	}
	data, _ := f.model.AppendBinary(nil)
	var stored Model
	if err := stored.UnmarshalBinary(data); err != nil || !reflect.DeepEqual(&stored, f.model) || stored.UnmarshalBinary(data[:len(data)-1]) == nil {
		t.Errorf("the model changed, or a damaged one was read (%v)", err)
	}
}
