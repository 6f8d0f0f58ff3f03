package features

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/histories"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

func TestAPairsLinksAreSummarised(t *testing.T) {
	t.Parallel()
	on, off := []int32{0, 1, 2, 3}, []int32{0, 2, 2, 3}
	h := histories.Written(4, off, on, on, off, on, off)
	p := NewState(h).summarise(h.Link(graph.Edge{U: 0, V: 1}))
	if p.steps != 0b11010 || p.links != 3 || p.runs != 2 || p.last != 1 || p.first != 4 || p.streak != 1 {
		t.Errorf("got %+v", p)
	}
	if want := 1.0/4 + 1.0/16 + 1.0/32; math.Abs(float64(p.share[fast])-want) > 1e-6 {
		t.Errorf("the fast share is %v, want %v", p.share[fast], want)
	}
}

func TestAHolidayHardlyDecaysThePast(t *testing.T) {
	t.Parallel()
	var star []int32
	for leaf := range int32(30) {
		star = append(star, 0, leaf+1)
	}
	h := histories.Written(31, append(slices.Repeat([][]int32{star}, 9), nil, nil)...)
	if p := NewState(h).summarise(h.Link(graph.Edge{U: 0, V: 1})); p.share[fast] < 0.85 || p.share[fast] > 1 {
		t.Errorf("after two empty steps a constant link has a share of %v", p.share[fast])
	}
}

func TestSharedNeighboursEqualAPlainCount(t *testing.T) {
	t.Parallel()
	h := histories.Simulated(300, 3)[2]
	s := NewState(h)
	for u := range int32(h.Nodes()) {
		for v := u + 1; v < int32(h.Nodes()); v += 7 {
			count, allocation := 0, float32(0)
			for _, w := range s.neighbours.of(u) {
				if w != v && h.Link(graph.NewEdge(v, w)) != nil {
					count, allocation = count+1, allocation+1/float32(len(s.neighbours.of(w)))
				}
			}
			if o := s.neighbours.shared(graph.Edge{U: u, V: v}, noNode, nil); o.count != count || o.allocation != allocation {
				t.Fatalf("%d and %d: got %+v, want %d and %v", u, v, o, count, allocation)
			}
		}
	}
}

func TestSidesAreFoundUntilALinkJoinsOne(t *testing.T) {
	t.Parallel()
	var path []int32
	for node := range int32(minTwoSided) {
		path = append(path, node, node+1)
	}
	if s := NewState(histories.Written(minTwoSided+2, path)).neighbours.sides(); s[0] == 0 || s[0] != s[6] || s[0] == s[5] || s[minTwoSided+1] != 0 {
		t.Errorf("a path has the sides %v", s)
	}
	if s := NewState(histories.Written(minTwoSided+2, path, []int32{3, 5})).neighbours.sides(); slices.Max(s) != 0 {
		t.Errorf("a path with a triangle has the sides %v", s)
	}
}

func TestAWeekIsFoundInDailyStepsAndNoneInNoise(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	var weekly, plain Activity
	for day := range 40 {
		links := 400 + rng.IntN(200)
		plain = plain.After(links)
		if day%7 >= 5 {
			links /= 20
		}
		weekly = weekly.After(links)
		if day < 20 {
			continue
		}
		chance, weekend := weekly.ChanceOfLull(), (day+1)%7 >= 5
		if weekly.Period() != 7 || plain.Period() != 0 || weekend && chance < 0.8 || !weekend && chance > 0.2 {
			t.Errorf("day %d: periods %d and %d, and a chance of %.2f that a lull comes", day, weekly.Period(), plain.Period(), chance)
		}
	}
}

func TestLnIsCloseToTheLogarithm(t *testing.T) {
	t.Parallel()
	for x := 1e-12; x < 1e12; x *= 1.07 {
		if got := float64(ln(float32(x))); math.Abs(got-math.Log(x)) > 0.002 {
			t.Fatalf("ln(%v) is %v", x, got)
		}
	}
}

func TestSamplesOfNeverLinkedPairsAreUnbiased(t *testing.T) {
	t.Parallel()
	h := histories.Simulated(200, 3)[2]
	s := NewState(h)
	negatives := s.NewNegativeSampler(h.Present()[20:])
	sum := func(seed uint64, draws int) (pairs, shared float64) {
		for _, d := range negatives.Draw(seed, draws) {
			pairs, shared = pairs+d.Weight, shared+d.Weight*float64(s.neighbours.shared(d.Edge, noNode, nil).allocation)
		}
		return pairs, shared
	}
	wantPairs, wantShared := sum(0, negatives.Pairs())
	const repeats = 40
	var gotPairs, gotShared float64
	for seed := range uint64(repeats) {
		pairs, shared := sum(seed, 2000)
		gotPairs, gotShared = gotPairs+pairs/repeats, gotShared+shared/repeats
	}
	if math.Abs(gotPairs/wantPairs-1) > 0.02 || math.Abs(gotShared/wantShared-1) > 0.02 {
		t.Errorf("samples give %v pairs and an index of %v; all pairs %v and %v", gotPairs, gotShared, wantPairs, wantShared)
	}
}

func TestPairsOfReturningNodesAreDrawnOften(t *testing.T) {
	t.Parallel()
	const nodes, absent = 400, 10
	h := histories.Simulated(nodes, 3)[2]
	all := h.Present()
	frame := engine.Frame{Nodes: all[absent:], Temperature: 0.5}
	for _, node := range frame.Nodes {
		frame.Positions = append(frame.Positions, h.Position(node))
	}
	for range 20 {
		frame.Edges = []graph.Edge{{U: absent + int32(h.Step()), V: nodes - 1}}
		h = h.Extend(frame, nil)
	}
	drawn := 0
	for _, d := range NewState(h).NewNegativeSampler(all).Draw(1, 2000) {
		if d.V < absent {
			drawn++
		}
	}
	if drawn < 15 {
		t.Errorf("%d of their 45 pairs were drawn", drawn)
	}
}

func TestBulkDescribesEveryPairOnceAsTheStateDoes(t *testing.T) {
	t.Parallel()
	h := histories.Simulated(200, 3)[2]
	s, pairs := NewState(h), slices.Collect(histories.Pairs(h))
	equal := make([]int, len(pairs))
	s.InBulk(pairs, func(b *Bulk) {
		got, want := make([]float32, s.Set().Width()), make([]float32, s.Set().Width())
		for i := range b.Places() {
			link, terms := h.Link(pairs[i]), h.Terms(pairs[i])
			if b.Describe(got, pairs[i], link, terms) == s.Describe(want, pairs[i], link, terms) && slices.Equal(got, want) {
				equal[i]++
			}
		}
	})
	if i := slices.IndexFunc(equal, func(n int) bool { return n != 1 }); i >= 0 {
		t.Errorf("%v was described alike %d times", pairs[i], equal[i])
	}
}
