package adaptive

import (
	"bytes"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/histories"
	"github.com/linkcast/linkcast/internal/engine"
)

// It sets GOMAXPROCS, and so cannot run in parallel.
func TestLearningGivesTheSameBitsOnAnyNumberOfCores(t *testing.T) {
	series := histories.Simulated(200, 4)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := encoded(t, trained(t, series).Model())
	runtime.GOMAXPROCS(5)
	if !bytes.Equal(encoded(t, trained(t, series).Model()), one) {
		t.Error("one core and five learn different models")
	}
}

func TestAPositionalModelGainsTheBlendAtItsNextStep(t *testing.T) {
	t.Parallel()
	series := histories.Simulated(50, 8)
	last := transition(series[3], series[4])
	upgraded := learn(t, new(Learner), arbitraryModel(t), last)
	always := trained(t, slices.Collect(series[4].Since(nil))).Model()
	for class := range engine.Class(engine.Classes) {
		got, want := &upgraded.classes[class], &always.classes[class]
		if got.blend.floor != baselineFloor || math.Abs(float64(got.blend.baseline/want.blend.baseline)-1) > 1e-4 || math.Abs(float64(got.record.rate/want.record.rate)-1) > 0.25 {
			t.Errorf("%v: got %+v at the rate %v; learned from the start, %+v at %v", class, got.blend, got.record.rate, want.blend, want.record.rate)
		}
	}
	if !slices.Equal(upgraded.features, features.NewSet().IDs()) {
		t.Errorf("it has the features %v", upgraded.features)
	}
}
