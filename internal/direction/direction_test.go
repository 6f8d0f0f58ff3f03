package direction

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
)

const testNodes = 60

// learnFrom runs the stage over some steps, and returns its last forecaster.
func learnFrom(t *testing.T, steps int, arcs func(step int) []graph.Arc) *Forecaster {
	t.Helper()
	kind := graph.Kind{Directed: true}
	h := linkstats.NewHistory(kind)
	f := NewForecaster(h.Stats(), new(Model), true)
	for step := 1; step <= steps; step++ {
		s, _, err := graph.NewSnapshot(kind, make([]string, testNodes), arcs(step))
		if err != nil {
			t.Fatal(err)
		}
		h = h.Extend(s, testNodes)
		f = NewForecaster(h.Stats(), f.Learn(h.Links(step)), true)
	}
	return f
}

// aroundRing links each node to the one so many places on.
func aroundRing(places int32) (arcs []graph.Arc) {
	for node := range int32(testNodes) {
		arcs = append(arcs, graph.Arc{Source: node, Target: (node + places) % testNodes})
	}
	return arcs
}

func TestCountedSharesAreDecayedCountsShrunkToTheNodes(t *testing.T) {
	t.Parallel()
	f := learnFrom(t, 2, func(step int) []graph.Arc {
		return []graph.Arc{{Source: 0, Target: 1}, {Source: 1, Target: 0}}[:step]
	})
	// Forward at both steps, backward at the second. Lately 1 pair of 1.6 was mutual, and node 0 sent 0.9 one-way links.
	mutual, odds := (1+0.5)/(1.6+1), (nodePrior+0.9)*(nodePrior+0.9)/(nodePrior*nodePrior)
	r, k := retentions[usualSetting.retention], strengths[usualSetting.strength]
	want := Shares{(1 + r + k*(mutual+(1-mutual)*odds/(1+odds))) / (1 + r + k), (1 + k*(mutual+(1-mutual)/(1+odds))) / (1 + r + k)}
	if got := f.Counted(graph.Edge{U: 0, V: 1}); math.Abs(got[0]-want[0])+math.Abs(got[1]-want[1]) > 1e-6 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDirectionsThatNeverChangeBecomeAllButSure(t *testing.T) {
	t.Parallel()
	f := learnFrom(t, 10, func(int) []graph.Arc { return aroundRing(1) })
	for name, s := range map[string]Shares{"counted": f.Counted(graph.Edge{U: 3, V: 4}), "learned": f.Learned(graph.Edge{U: 3, V: 4})} {
		if s[0] < 0.999 || s[1] > 0.001 || s[0]+s[1] < 1 {
			t.Errorf("%s: got %v", name, s)
		}
	}
}

func TestLearnedSharesSeeThatALinkDrawsAReply(t *testing.T) {
	t.Parallel()
	const steps = 9
	f := learnFrom(t, steps, func(step int) []graph.Arc {
		return append(aroundRing(int32(step)), aroundRing(testNodes+1-int32(step))...)
	})
	if pair := (graph.Edge{U: 0, V: steps}); f.Learned(pair)[1] < 0.95 || f.Learned(pair)[0] > 0.05 || f.Counted(pair)[1] > 0.5 {
		t.Errorf("after a first link forward: learned %v, counted %v", f.Learned(pair), f.Counted(pair))
	}
}

func TestAModelIsStoredWhole(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	f := learnFrom(t, 12, func(int) []graph.Arc { return aroundRing(testNodes - 3 + rng.Int32N(7)) })
	data, _ := f.model.AppendBinary(nil)
	var got Model
	if err := got.UnmarshalBinary(data); err != nil || !reflect.DeepEqual(&got, f.model) {
		t.Errorf("the model changed (%v)", err)
	}
	if got.UnmarshalBinary(data[:len(data)-1]) == nil || got.UnmarshalBinary(append(data, 0)) == nil {
		t.Error("a damaged model was read")
	}
}
