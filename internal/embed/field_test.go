package embed

import (
	"math"
	"testing"

	"github.com/linkcast/linkcast/internal/embed/lanes"
)

func fieldOf(positions []Position, beta float32) (*field, []place) {
	s := search{beta: beta}
	for _, at := range positions {
		s.places = append(s.places, s.newPlace(toAngle(at.Theta), float32(at.LogScale)))
	}
	f := newField(len(positions))
	f.build(seating(s.angles()), s.places, beta)
	return f, s.places
}

func anglesNear(centre uint32, random stream) (at lanes.Angles) {
	at[0] = centre
	for lane := 1; lane < lanes.Width; lane++ {
		at[lane] = random.near(centre, 0.01)
	}
	return at
}

func TestFieldCountsEveryOtherNodeOnceAtEverySize(t *testing.T) {
	t.Parallel()
	for nodes := 1; nodes < 130; nodes++ {
		f, places := fieldOf(newWorld(nodes, 2, 2.5, 0.5).truth, 2)
		for node, own := range places {
			at, count := anglesNear(own.angle, stream(node)), float32(0)
			for _, source := range f.gather(nil, &at, int32(node), own.logScale, math.MaxInt) {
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
	w := newWorld(2*taskNodes, 10, 2.4, 0.6)
	beta := float32(1 / w.temperature)
	f, places := fieldOf(w.truth, beta)
	for node := 0; node < len(places); node += 200 {
		at := anglesNear(places[node].angle, stream(node))
		sources := f.gather(nil, &at, int32(node), places[node].logScale, math.MaxInt)
		var got lanes.Crowding
		lanes.Crowd(&got, &at, sources, places[node].logScale, beta)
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

func TestFieldStaysSmallWhenAllNodesAreWithinReach(t *testing.T) {
	t.Parallel()
	positions := make([]Position, 5000)
	for i := range positions {
		positions[i].LogScale = -maxLogScale
	}
	f, _ := fieldOf(positions, 2)
	if sources := f.gather(nil, &lanes.Angles{}, 0, 0, 100); len(sources) > 130 {
		t.Errorf("got %d sources for a limit of 100", len(sources))
	}
}
