package stages

import (
	"flag"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/linkfeatures"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
)

var rewrite = flag.Bool("rewrite", false, "store the parts anew; only for a new version, under new file names")

const fixtureNodes, fixtureSteps = 16, 8

// fixtureStages learns a network that follows from arithmetic alone, and has every class and direction at its last step.
func fixtureStages(t *testing.T) *Stages {
	t.Helper()
	kind := graph.Kind{Directed: true, Weighted: true}
	s, _ := Open(linkstats.NewHistory(kind), true, nil)
	for step := range int32(fixtureSteps) {
		var arcs []graph.Arc
		for i := range int32(fixtureNodes * fixtureNodes) {
			if a, b := i/fixtureNodes, i%fixtureNodes; (a*a+7*b+a*b*step+step*step)%23 < 3 || (a+2*b)%11 == 0 {
				arcs = append(arcs, graph.Arc{Source: a, Target: b, Weight: 1.5 + float64(a+(b*step)%5)})
			}
		}
		snapshot, _, err := graph.NewSnapshot(kind, make([]string, fixtureNodes), arcs)
		if err != nil {
			t.Fatal(err)
		}
		s = s.Learn(s.history.Extend(snapshot, fixtureNodes))
	}
	return s
}

// If this fails, a feature or a layout has changed. A feature then needs a new name, and a layout a new version in package format.
func TestStoredPartsKeepTheirMeaning(t *testing.T) {
	t.Parallel()
	learned, stored := fixtureStages(t), model.State{}
	if err := learned.Save(stored); err != nil {
		t.Fatal(err)
	}
	for part, data := range stored {
		path := filepath.Join("testdata", part+"-1")
		var err error
		if *rewrite {
			err = os.WriteFile(path, data, 0o666)
		} else {
			stored[part], err = os.ReadFile(path)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	s, err := Open(learned.history, true, stored)
	if err != nil {
		t.Fatal(err)
	}
	var sums [5]float64
	for i := range int32(fixtureNodes * fixtureNodes) {
		if p := (Pair{i / fixtureNodes, i % fixtureNodes}); p.Source != p.Target {
			w := s.Weight(p)
			for k, x := range [...]float64{s.Shares(false).Probability(p, 1), s.Shares(true).Probability(p, 1), w.Low, w.Median, w.High} {
				sums[k] += x * float64(i%7)
			}
		}
	}
	for k, want := range [...]float64{392.0668, 401.5645, 5729.638, 7658.049, 9807.5} {
		if math.Abs(sums[k]/want-1) > 1e-5 {
			t.Fatalf("the answers add up to %.7g", sums)
		}
	}
	stored[weightPart][0]++
	if _, err := Open(learned.history, true, stored); err == nil {
		t.Error("a part of a later version was read")
	}
}

// If this fails, a feature that stored adaptive models rest on has changed, and needs a new version.
func TestTheAdaptiveModelsFeaturesKeepTheirMeaning(t *testing.T) {
	t.Parallel()
	h := engine.NewHistory(engine.Settings{Beta: 1, Smoothing: 1})
	for range fixtureSteps {
		h = h.Extend(engine.Frame{Temperature: 1}, nil) // only its step is read
	}
	for e, extension := range linkfeatures.Extensions(fixtureStages(t).history) {
		describer, list := extension.At(h), extension.Features()
		sizes, sum := make([]float64, len(list)), 0.0
		for v := range int32(fixtureNodes) {
			for u := range v {
				x := make([]float32, len(list))
				describer.Describe(x, graph.Edge{U: u, V: v})
				for i, value := range x {
					sizes[i] += math.Abs(float64(value))
					sum += float64(value) * float64(1+(int(u+v)+i)%5)
				}
			}
		}
		for i, size := range sizes {
			if size == 0 {
				t.Errorf("%s is 0 for every pair", list[i].Name)
			}
		}
		if want := [...]float64{987.308, 5774.103}[e]; math.Abs(sum/want-1) > 1e-5 {
			t.Errorf("the features from %s on add up to %.7g, want %v", list[0].Name, sum, want)
		}
	}
}
