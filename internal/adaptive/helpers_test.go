package adaptive

import (
	"encoding/binary"
	"math"
	"strconv"
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/engine"
)

// learn returns the model after a transition, all of whose nodes must have been together.
func learn(tb testing.TB, l *Learner, last *Model, t *Transition) *Model {
	tb.Helper()
	var counts engine.Counts
	for _, c := range t.cases {
		counts[c.Class].Pairs++
		if c.Linked {
			counts[c.Class].Links++
		}
	}
	counts[engine.NeverLinked].Pairs += int64(t.negatives.Pairs() - len(t.cases))
	f, _, err := l.Learn(tb.Context(), last, t, counts, func() *features.State { return features.NewState(t.next) })
	if err != nil {
		tb.Fatal(err)
	}
	return f.Model()
}

func transition(before, next *engine.History) *Transition {
	return NewTransition(features.NewState(before), next, before.Cases(next))
}

// trained returns the forecaster after the last of some histories.
func trained(tb testing.TB, series []*engine.History) Forecaster {
	tb.Helper()
	var learner Learner
	m := new(Model)
	for i, next := range series[1:] {
		m = learn(tb, &learner, m, transition(series[i], next))
	}
	return NewForecaster(m, features.NewState(series[len(series)-1]))
}

// arbitraryPositional is a model as the first release stored it, in which every weight counts.
func arbitraryPositional() (data []byte) {
	add := func(x float64) { data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(x))) }
	for class := range 3 {
		for i := range 95 {
			add(float64(i % 3))
		}
		add(0)
		for i := range 95 {
			add(math.Cos(float64(i*i+class)) / 10)
		}
		for _, x := range append([]float64{0, -0.2, 0.8, 0.6}, make([]float64, 24)...) {
			add(x)
		}
	}
	for i := range 102 * 64 {
		add(math.Sin(float64(i*i)) / 10)
	}
	return data
}

func arbitraryModel(tb testing.TB) *Model { return decoded(tb, arbitraryPositional()) }

func decoded(tb testing.TB, data []byte) *Model {
	tb.Helper()
	m := new(Model)
	if err := m.UnmarshalBinary(data); err != nil {
		tb.Fatal(err)
	}
	return m
}

func encoded(tb testing.TB, m *Model) []byte {
	tb.Helper()
	data, err := m.AppendBinary(nil)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// nodeIDs calls a history's nodes n0, n1 and so on.
func nodeIDs(h *engine.History) (ids []string) {
	for node := range h.Nodes() {
		ids = append(ids, "n"+strconv.Itoa(node))
	}
	return ids
}
