package engine_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/blockio"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/graph"
)

// fitAt makes up a fit for most steps.
func fitAt(step int) *engine.Parameters {
	if step%7 == 1 {
		return nil
	}
	rng := rand.New(rand.NewPCG(uint64(step), 1))
	return &engine.Parameters{Omega1: rng.Float64(), Omega2: rng.Float64(), Lambda: 4 * rng.Float64()}
}

// extendAll returns the histories after 0, 1, … steps.
func extendAll(settings engine.Settings, frames []engine.Frame) []*engine.History {
	all := []*engine.History{engine.NewHistory(settings)}
	for i, f := range frames {
		all = append(all, all[i].Extend(f, fitAt(i+1)))
	}
	return all
}

// describe prints all that can be asked of a history, to the last bit.
func describe(h *engine.History) string {
	var out strings.Builder
	fmt.Fprintln(&out, h.Step(), h.Parameters(), h.Present(), h.Edges(), h.EverLinked(), *h.Residency(), h.Paper().Rules)
	for v := range int32(h.Nodes()) {
		fmt.Fprintln(&out, h.Seen(v), h.Position(v), h.Side(v))
		for u := range v {
			pair := graph.Edge{U: u, V: v}
			fmt.Fprintln(&out, h.Terms(pair))
			if link := h.Link(pair); link != nil {
				fmt.Fprintln(&out, slices.Collect(h.Runs(link)))
			}
		}
	}
	return out.String()
}

// eachSeries checks series that are long enough for an EWMA to forget its start.
func eachSeries(t *testing.T, check func(t *testing.T, frames []engine.Frame, want []*engine.History)) {
	t.Helper()
	for name, settings := range enginetest.AllSettings {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			frames := enginetest.Suited(settings, enginetest.RoughSeries(9, 16, 700))
			check(t, frames, extendAll(settings, frames))
		})
	}
}

func TestExtendingAHistoryChangesNoOther(t *testing.T) {
	t.Parallel()
	frames := enginetest.RoughSeries(9, 30, 20)
	all := extendAll(enginetest.Predictive, frames[:19])
	parent, first := all[18], all[19]
	wantParent, wantFirst := describe(parent), describe(first)
	parent.Extend(frames[3], nil).Extend(frames[12], nil)
	first.AsOf(17).Extend(frames[5], nil)
	builder := parent.Builder()
	builder.Add(frames[4], nil)
	builder.History()
	if describe(parent) != wantParent || describe(first) != wantFirst {
		t.Fatal("a second child changed its parent or its sibling")
	}
}

func TestBuilderGivesTheBitsOfExtend(t *testing.T) {
	t.Parallel()
	eachSeries(t, func(t *testing.T, frames []engine.Frame, want []*engine.History) {
		for _, steps := range [][2]int{{0, 0}, {0, 1}, {0, 700}, {30, 30}, {30, 45}, {200, 700}, {690, 700}} {
			builder := want[steps[0]].Builder()
			for step := steps[0] + 1; step <= steps[1]; step++ {
				builder.Add(frames[step-1], fitAt(step))
			}
			if describe(builder.History()) != describe(want[steps[1]]) {
				t.Errorf("building from step %d to %d differs", steps[0], steps[1])
			}
		}
	})
}

// The network has several blocks of rows and batches of links, and its runs are regrouped at some steps but not at others.
func TestBatchesOfLinksHaveTheProbabilitiesOfABuiltHistory(t *testing.T) {
	t.Parallel()
	type forecast struct {
		graph.Edge
		probability float64
		class       engine.Class
	}
	frames := enginetest.RoughSeries(9, 700, 30)
	all := extendAll(enginetest.Predictive, frames)
	for step := 26; step <= len(frames); step++ {
		builder := all[0].Builder()
		for i, f := range frames[:step] {
			builder.Add(f, fitAt(i+1))
		}
		var want []forecast
		built := builder.History()
		for pair := range built.Links(built.Present()) {
			want = append(want, forecast{pair, built.Parameters().Probability(built.Terms(pair)), built.Class(pair)})
		}
		for name, h := range map[string]*engine.History{"extended": all[step], "rewound": all[len(frames)].Rewind(step)} {
			var got []forecast
			for batch := range h.LinkProbabilities(h.Present()) {
				for i := range batch.Len {
					got = append(got, forecast{batch.Pairs[i], batch.Probabilities[i], batch.Classes[i]})
				}
			}
			if len(want) <= engine.BatchLinks || !slices.Equal(got, want) {
				t.Errorf("step %d: the %s history's %d forecasts differ from the %d wanted, or fit one batch", step, name, len(got), len(want))
			}
		}
	}
}

func TestAsOfRecoversAnEarlierHistory(t *testing.T) {
	t.Parallel()
	eachSeries(t, func(t *testing.T, frames []engine.Frame, want []*engine.History) {
		for _, step := range []int{0, 1, 2, 33, 400, 699} {
			past := want[700].AsOf(step)
			if describe(past) != describe(want[step]) || !want[700].DescendsFrom(past) {
				t.Errorf("step %d differs", step)
			}
			if describe(past.Extend(frames[step], fitAt(step+1))) != describe(want[step+1]) {
				t.Errorf("the step after %d differs", step)
			}
		}
	})
}

func TestADecodedHistoryIsTheSame(t *testing.T) {
	t.Parallel()
	eachSeries(t, func(t *testing.T, frames []engine.Frame, want []*engine.History) {
		for _, step := range []int{0, 1, 699} {
			var encoded bytes.Buffer
			w := blockio.NewWriter(&encoded)
			want[step].Encode(w)
			if err := w.Close(); err != nil || step > 1 && int64(encoded.Len()) > want[step].EncodedBytes() {
				t.Fatalf("step %d takes %d bytes, of %d expected; the error is %v", step, encoded.Len(), want[step].EncodedBytes(), err)
			}
			got, err := engine.DecodeHistory(blockio.NewReader(&encoded), want[step].Settings())
			if err != nil {
				t.Fatal(err)
			}
			if describe(got) != describe(want[step]) || describe(got.Extend(frames[step], fitAt(step+1))) != describe(want[step+1]) {
				t.Errorf("step %d, or the one after it, differs", step)
			}
		}
	})
}

func TestSinceRecoversEveryEarlierHistory(t *testing.T) {
	t.Parallel()
	settings := enginetest.AllSettings["bipartite"]
	want := extendAll(settings, enginetest.TwoSided(enginetest.RoughSeries(10, 25, 12)))
	stranger := engine.NewHistory(settings).Extend(engine.Frame{Temperature: 1}, nil)
	for ancestor, from := range map[*engine.History]int{nil: 1, stranger: 1, want[7]: 8, want[12].AsOf(4): 5, want[12]: 13} {
		got := slices.Collect(want[12].Since(ancestor))
		if !slices.EqualFunc(got, want[from:], func(a, b *engine.History) bool { return describe(a) == describe(b) }) {
			t.Errorf("the histories from step %d differ", from)
		}
	}
}

func TestNoNewLinkIsRuledOutAtItsOwnProbability(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"predictive", "paper", "snapshot", "bipartite"} {
		settings := enginetest.AllSettings[name]
		h := extendAll(settings, enginetest.Suited(settings, enginetest.RoughSeries(14, 100, 30)))[30]
		for node := range int32(h.Nodes()) {
			pairs := h.PairsOf(node, engine.NeverLinked)
			for _, pair := range pairs {
				if p := h.Parameters().Probability(h.Terms(pair)); h.NewLinkStaysBelow(pair, p) {
					t.Fatalf("%s: %v has %v, but is said to stay below that", name, pair, p)
				}
			}
			if settings.Bipartite && slices.ContainsFunc(pairs, func(pair graph.Edge) bool { return enginetest.SideOf(pair.U) == enginetest.SideOf(pair.V) }) {
				t.Fatalf("node %d is paired with its own side", node)
			}
		}
	}
}
