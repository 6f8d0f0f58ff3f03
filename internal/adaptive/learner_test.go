package adaptive

import (
	"math"
	"runtime"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
)

// drawnExercise has outcomes that follow the given log odds, in lessons of 3,000 rows.
func drawnExercise(lessons int, logOdds func(x *inputs, age int) float64) *exercise {
	rng := newTestRand()
	e := &exercise{bounds: []int{0}, quiet: make([]float64, lessons)}
	for age := range lessons {
		for range 3000 {
			x := inputs{constant: 1, phi: float32(rng.NormFloat64()), streak: float32(rng.NormFloat64())}
			e.inputs = append(e.inputs, x[:]...)
			e.cases = append(e.cases, example{weight: 1, linked: rng.Float64() < sigmoid(logOdds(&x, age))})
		}
		e.bounds = append(e.bounds, len(e.cases))
	}
	return e
}

func TestLinearFitRecoversSlopesAndLevels(t *testing.T) {
	t.Parallel()
	e := drawnExercise(2, func(x *inputs, age int) float64 { return float64(x[phi]-x[streak]/2) - 1 + float64(age) })
	slopes, levels := e.fitLinear(&classModel{Slopes: inputs{phi: -8}})
	if math.Abs(float64(slopes[phi])-1) > 0.1 || math.Abs(float64(slopes[streak])+0.5) > 0.1 || math.Abs(levels[1]-levels[0]-1) > 0.15 {
		t.Errorf("got the slopes %v and %v, and the levels %v", slopes[phi], slopes[streak], levels)
	}
}

func TestNetworkLearnsAnInteractionThatSlopesCannot(t *testing.T) {
	t.Parallel()
	e := drawnExercise(1, func(x *inputs, _ int) float64 { return float64(x[phi] * x[streak]) })
	e.fitLinear(&classModel{})
	empty := &exercise{bounds: []int{0, 0}}
	var (
		n network
		h hidden
	)
	rng := newTestRand()
	n.scatter(rng)
	for range 2 {
		n.train(rng, &[engine.Classes]*exercise{empty, e, empty})
	}
	alike := n.forward(engine.Lapsed, &inputs{constant: 1, phi: 1, streak: 1}, &h)
	unlike := n.forward(engine.Lapsed, &inputs{constant: 1, phi: 1, streak: -1}, &h)
	if alike < 0.3 || unlike > -0.3 {
		t.Errorf("the network gives %v and %v, where the truth is 1 and -1", alike, unlike)
	}
}

func TestNetworkGradientMatchesFiniteDifferences(t *testing.T) {
	t.Parallel()
	n := &arbitraryModel().Network
	e := drawnExercise(1, func(*inputs, int) float64 { return 0 })
	var batch []card
	for i := range int32(8) {
		batch = append(batch, card{class: engine.Class(i % engine.Classes), index: i, worth: 1})
	}
	total := func() (sum float64) {
		for _, c := range batch {
			loss, _ := lossAndMiss(float64(n.forward(c.class, e.row(int(c.index)), new(hidden))), e.cases[c.index].linked)
			sum += loss
		}
		return sum
	}
	trainer := newTrainer(n, &[engine.Classes]*exercise{e, e, e})
	trainer.differentiate(batch)
	const step = 1e-3
	for _, i := range []int{3, phi*units + 5, streak*units + 40, width*units + 70, len(n) - 1, len(n) - 100} {
		n[i] += step
		above := total()
		n[i] -= 2 * step
		below := total()
		n[i] += step
		if want := (below - above) / (2 * step); math.Abs(float64(trainer.descent[i])-want) > 1e-3 {
			t.Errorf("weight %d: descent %v, want %v", i, trainer.descent[i], want)
		}
	}
}

// It sets GOMAXPROCS, and so cannot run in parallel.
func TestLearningGivesTheSameBitsOnAnyNumberOfCores(t *testing.T) {
	histories := simulated(t, 200, 4)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := taught(t, histories).Model
	runtime.GOMAXPROCS(5)
	if *taught(t, histories).Model != *one {
		t.Error("one core and five learn different models")
	}
}
