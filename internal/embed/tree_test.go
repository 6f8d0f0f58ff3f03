package embed

import (
	"math"
	"testing"

	"github.com/linkcast/linkcast/internal/embed/simd"
)

func treeOf(positions []Position, beta float32) (*tree, []point) {
	s := search{beta: beta}
	for _, at := range positions {
		s.points = append(s.points, newPoint(toAngle(at.Theta), float32(at.LogScale)))
	}
	tr := newTree(len(positions), len(positions), beta)
	tr.build(orderByAngle(s.angles()), s.points)
	return tr, s.points
}

func anglesNear(centre uint32, random splitMix) (at simd.Angles) {
	at[0] = centre
	for lane := 1; lane < simd.Width; lane++ {
		at[lane] = random.near(centre, 0.01)
	}
	return at
}

func TestTreeCountsEveryOtherNodeOnceAtEverySize(t *testing.T) {
	t.Parallel()
	for nodes := 1; nodes < 130; nodes++ {
		tr, points := treeOf(newGroundTruth(nodes, 2, 2.5, 0.5).truth, 2)
		for node, own := range points {
			at, count := anglesNear(own.angle, splitMix(node)), float32(0)
			for _, source := range tr.gather(nil, &at, int32(node), own.reach, math.MaxInt) {
				count += source.Weight
			}
			if int(count) != nodes-1 {
				t.Fatalf("node %d of %d sees %v others", node, nodes, count)
			}
		}
	}
}

func TestFewSourcesGiveNearlyTheExactExpectedDegree(t *testing.T) {
	t.Parallel()
	w := newGroundTruth(2*taskNodes, 10, 2.4, 0.6)
	beta := float32(1 / w.temperature)
	tr, points := treeOf(w.truth, beta)
	for node := 0; node < len(points); node += 200 {
		at := anglesNear(points[node].angle, splitMix(node))
		sources := tr.gather(nil, &at, int32(node), points[node].reach, math.MaxInt)
		var got simd.Repulsion
		simd.Repel(&got, &at, sources, points[node].logScale, beta)
		want := 0.0
		for other, position := range w.truth {
			if other != node {
				want += w.probability(w.truth[node], position)
			}
		}
		if math.Abs(float64(got.Degree[0])/want-1) > 0.06 || float64(len(sources)) > 150+5*want {
			t.Errorf("node %d expects %.3f links from %d sources, want %.3f", node, got.Degree[0], len(sources), want)
		}
	}
}

func TestTreeStaysSmallWhenAllNodesAreWithinReach(t *testing.T) {
	t.Parallel()
	positions := make([]Position, 5000)
	for i := range positions {
		positions[i].LogScale = -maxLogScale
	}
	tr, _ := treeOf(positions, 2)
	if sources := tr.gather(nil, &simd.Angles{}, 0, 1, 100); len(sources) > 130 {
		t.Errorf("got %d sources for a limit of 100", len(sources))
	}
}
