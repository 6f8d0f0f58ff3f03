package embed

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestWarmRunsDoNotDegenerate(t *testing.T) {
	t.Parallel()
	w, graphs := newGroundTruth(80, 8, 2.7, 0.4), oddGraphs()
	for name, p := range map[string]Problem{"simulated": w.draw(1), "pairs": graphs["pairs"], "star": graphs["star"], "cliques": graphs["cliques"]} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			// The temperature is the graph's alone, so it is found once.
			first := mustEmbed(t, warm(p, mustEmbed(t, p)))
			links := newAdjacency(p.Nodes, p.Edges, nil)
			degrees, r := newDegreeClasses(links), first
			for step := range 40 {
				next := warm(p, r)
				next.Step = step
				positions, err := solve(t.Context(), next, degrees, r.Temperature)
				if err != nil {
					t.Fatal(err)
				}
				r.Positions = positions
			}
			r = mustEmbed(t, warm(p, r))
			checkSound(t, "at the end", p, r)
			if r.Temperature != first.Temperature || math.Abs(r.Radius-first.Radius) > 3 {
				t.Errorf("T went from %v to %v, and R from %v to %v", first.Temperature, r.Temperature, first.Radius, r.Radius)
			}
			if before, after := medianGap(first.Positions), medianGap(r.Positions); after < before/4 {
				t.Errorf("the median gap between angles fell from %v to %v", before, after)
			}
			if before, after := loss(t, p, first.Positions), loss(t, p, r.Positions); after > before+0.3 {
				t.Errorf("loss rose from %v to %v", before, after)
			}
		})
	}
}

func medianGap(positions []Position) float64 {
	angles := make([]float64, len(positions))
	for i, at := range positions {
		angles[i] = at.Theta
	}
	slices.Sort(angles)
	gaps := make([]float64, len(angles)-1)
	for i := range gaps {
		gaps[i] = angles[i+1] - angles[i]
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/2]
}

func TestAnyStartLeadsToTheTrueAngles(t *testing.T) {
	t.Parallel()
	w := newGroundTruth(400, 12, 2.8, 0.4)
	every := func(n int, anchor, otherwise Anchor) func(int, *rand.Rand) (float64, Anchor) {
		return func(i int, _ *rand.Rand) (float64, Anchor) {
			if i%n == 0 {
				return w.truth[i].Theta, anchor
			}
			return w.truth[i].Theta, otherwise
		}
	}
	for name, c := range map[string]struct {
		start     func(node int, random *rand.Rand) (theta float64, anchor Anchor)
		sameFrame bool // the result is neither turned nor mirrored from the truth
	}{
		"a few newcomers":   {every(10, Free, Changed), true},
		"mostly newcomers":  {every(10, Changed, Free), true},
		"most are supplied": {every(10, Free, Fixed), true},
		"few are supplied":  {every(20, Fixed, Free), true},
		"random angles":     {func(_ int, random *rand.Rand) (float64, Anchor) { return 7 * random.Float64(), Changed }, false},
		"one angle for all": {func(int, *rand.Rand) (float64, Anchor) { return 1, Changed }, false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p, random := warm(w.draw(1), Result{Positions: w.truth, Temperature: w.temperature}), rand.New(rand.NewPCG(6, 6))
			for i := range p.Nodes {
				p.Start[i].Theta, p.Anchors[i] = c.start(i, random)
				if p.Anchors[i] == Free {
					p.Start[i] = Position{}
				}
			}
			r := mustEmbed(t, p)
			checkSound(t, "result", p, r)
			got := alignment(p, w.truth, r.Positions)
			if c.sameFrame {
				got = 0
				for i, at := range r.Positions {
					got += math.Cos(at.Theta-w.truth[i].Theta) / float64(p.Nodes)
				}
			}
			if got < 0.95 {
				t.Errorf("alignment with the true angles is %.3f", got)
			}
		})
	}
}

func TestALargeGraphMovesOnlyWhereItChanged(t *testing.T) {
	t.Parallel()
	w := newGroundTruth(largeGraph+1, 6, 3, 0.3)
	p := warm(w.draw(1), Result{Positions: w.truth})
	const every = 50 // of so many nodes, one has changed and starts across the circle from its links
	for i := range p.Nodes {
		p.Anchors[i] = Settled
		if i%every == 0 {
			p.Anchors[i] = Changed
			p.Start[i].Theta += math.Pi
		}
	}
	var reports []float64
	p.Progress = func(done float64) { reports = append(reports, done) }
	astray, total := map[Anchor]float64{}, map[Anchor]float64{}
	for i, at := range mustEmbed(t, p).Positions {
		total[p.Anchors[i]]++
		if gap(at.Theta, w.truth[i].Theta) > 0.1 {
			astray[p.Anchors[i]]++
		}
	}
	if astray[Changed] > 0.1*total[Changed] || astray[Settled] > 0.005*total[Settled] {
		t.Errorf("away from their true angles are %v of %v", astray, total)
	}
	if !slices.IsSorted(reports) || reports[0] > 0.2 || reports[len(reports)-1] < 0.8 {
		t.Errorf("progress was %.2f", reports)
	}
}
