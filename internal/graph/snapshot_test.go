package graph

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/fault"
)

func TestBuilderGivesOneFormForAnyOrder(t *testing.T) {
	var b Builder
	for _, e := range [][2]string{{"c", "a"}, {"b", "a"}, {"a", "c"}, {"z", "z"}, {"c", "a"}} {
		if err := b.Edge([]byte(e[0]), []byte(e[1])); err != nil {
			t.Fatal(err)
		}
	}
	got, dropped := b.Snapshot()
	want := &Snapshot{Nodes: []string{"a", "b", "c", "z"}, Edges: []Edge{{0, 1}, {0, 2}}}
	if !reflect.DeepEqual(got, want) || dropped != (Dropped{SelfLoops: 1, Repeats: 2}) {
		t.Errorf("got %+v, dropping %+v", got, dropped)
	}
}

func TestBadEmbeddingsAreRefusedByField(t *testing.T) {
	for want, e := range map[string]Embedding{
		"embedding.radius":         {Radius: math.Inf(1), Temperature: 1},
		"embedding.temperature":    {Temperature: 0},
		"embedding.nodes[1].r":     {Temperature: 1, Nodes: []Point{{ID: "a"}, {ID: "b", R: 1e308}}},
		"embedding.nodes[0].theta": {Temperature: 1, Nodes: []Point{{ID: "a", Theta: math.NaN()}}},
		"embedding.nodes[0].id":    {Temperature: 1, Nodes: []Point{{ID: "\xff"}}},
		`node "a" twice`:           {Temperature: 1, Nodes: []Point{{ID: "a"}, {ID: "b"}, {ID: "a"}}},
	} {
		refusal, ok := errors.AsType[*fault.Error](e.Canonicalize())
		if !ok || refusal.Kind != fault.Invalid || !strings.Contains(refusal.Detail, want) {
			t.Errorf("got %v, want a refusal that names %s", refusal, want)
		}
	}
}

func TestLogScaleGivesThePapersDistance(t *testing.T) {
	const ri, rj, radius = 3.0, 5.5, 9.0
	if got, want := math.Exp(LogScale(ri, radius)+LogScale(rj, radius)), math.Exp((ri+rj-radius)/2)/2; math.Abs(got-want) > 1e-12 {
		t.Errorf("a_i·a_j = %v, want %v", got, want)
	}
	if got := RadialCoordinate(LogScale(ri, radius), radius); math.Abs(got-ri) > 1e-12 {
		t.Errorf("r came back as %v", got)
	}
}
