package linkstats

import (
	"bytes"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/simulate"
)

var kinds = []graph.Kind{{Directed: true}, {Weighted: true}, {Directed: true, Weighted: true}}

// histories returns a series whose nodes keep their indexes, and the history after each step.
func histories(kind graph.Kind) (series []*graph.Snapshot, after []*History) {
	h := NewHistory(kind)
	for s := range simulate.Series(simulate.Config{Nodes: 40, Steps: 40, Seed: 1, Omega1: 0.7, Kind: kind, Reciprocity: 0.4}) {
		h = h.Extend(s, len(s.Nodes))
		series, after = append(series, s), append(after, h)
	}
	return series, after
}

func TestSumsAreTheSameBitsByAnyRoute(t *testing.T) {
	t.Parallel()
	for _, kind := range kinds {
		_, stepwise := histories(kind)
		_, atOnce := histories(kind)
		last := atOnce[len(atOnce)-1]
		var checkpoint bytes.Buffer
		if err := last.Encode(&checkpoint); err != nil {
			t.Fatal(err)
		}
		restored, err := Decode(&checkpoint, kind, last.Step())
		if err != nil || checkpoint.Len() > 0 {
			t.Fatalf("%v, with %d bytes left", err, checkpoint.Len())
		}
		for _, h := range stepwise {
			h.Stats()
		}
		for _, step := range []int{40, 17, 18, 39, 3} {
			if want := stepwise[step-1].Stats(); !reflect.DeepEqual(last.StatsAt(step), want) || !reflect.DeepEqual(restored.StatsAt(step), want) {
				t.Errorf("%v: the sums of step %d differ", kind, step)
			}
		}
	}
}

func TestRecordsMatchTheSnapshots(t *testing.T) {
	t.Parallel()
	series, after := histories(graph.Kind{Directed: true, Weighted: true})
	h := after[len(after)-1]
	stats, steps, lastWeight := h.Stats(), map[[2]int32][]int{}, map[[2]int32]float64{}
	sent := make([]float64, stats.Nodes())
	for i, s := range series {
		for a := range s.Arcs() {
			ends := [2]int32{a.Source, a.Target}
			steps[ends], lastWeight[ends] = append(steps[ends], i+1), a.Weight
			sent[a.Source] += a.Weight * math.Pow(retention[Slow], float64(len(series)-1-i))
		}
	}
	for ends, want := range steps {
		pair, direction := graph.NewEdge(ends[0], ends[1]), int(graph.Arc{Source: ends[0], Target: ends[1]}.Direction())-1
		var got []int
		for step, link := range h.PairLinks(pair) {
			if link.Has(direction) {
				got = append(got, step)
			}
		}
		r, recent := stats.Pair(pair), uint32(0)
		for _, step := range want {
			recent |= 1 << (int(r.Newest()) - step)
		}
		if !slices.Equal(got, want) || int(r.First[direction]) != want[0] || int(r.Links[direction]) != len(want) || r.Recent[direction] != recent ||
			math.Abs(stats.Weight(float64(r.Weights[direction].Newest))/lastWeight[ends]-1) > 1e-6 {
			t.Fatalf("%v: got %v and %+v, want %v", ends, got, r.Directions, want)
		}
	}
	for node, want := range sent {
		if got := float64(stats.Sent(int32(node)).Strength[Slow]) * stats.Unit(); math.Abs(got-want) > 1e-5*want {
			t.Errorf("node %d has sent %v, want %v", node, got, want)
		}
	}
}

func TestASampleStandsForEachStratum(t *testing.T) {
	t.Parallel()
	_, after := histories(graph.Kind{Directed: true})
	links, stratum := after[0].Links(1), func(l Link) int { return int(l.Direction) - 2 }
	var kept, standsFor, all [2]float64
	for link := range links {
		if s := stratum(link); s >= 0 {
			all[s]++
		}
	}
	for link, weight := range Sample(links, 2, 10, stratum) {
		kept[stratum(link)]++
		standsFor[stratum(link)] += weight
	}
	if kept != [2]float64{10, 10} || math.Abs(standsFor[0]-all[0])+math.Abs(standsFor[1]-all[1]) > 1e-9 {
		t.Errorf("%v links stand for %v of %v", kept, standsFor, all)
	}
}
