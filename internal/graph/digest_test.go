package graph_test

import (
	"math"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
)

// The expected values were computed from the description in docs/storage.md, without this package.
func TestDigestKeepsItsFormat(t *testing.T) {
	t.Parallel()
	const (
		plain    = "add136cef6b42995b499cf71115f8ce54886a64d85c0fd7eb6b3bc372aebd90b"
		embedded = "263061e4db20b42813921b293a9e4e0be82343a731342b6567e70d1235a8a0a4"
	)
	s := graph.Snapshot{Nodes: []string{"a", "b"}, Edges: []graph.Edge{{U: 0, V: 1}}}
	if got := s.Digest(); got != plain {
		t.Errorf("without an embedding: got %s, want %s", got, plain)
	}
	for _, theta := range []float64{0, math.Copysign(0, -1)} {
		s.Embedding = &graph.Embedding{Radius: 10, Temperature: 0.5, Nodes: []graph.Point{{ID: "a", R: 3, Theta: theta}}}
		if got := s.Digest(); got != embedded {
			t.Errorf("with theta %v: got %s, want %s", theta, got, embedded)
		}
	}
}

func TestDigestCoversDirectionsWeightsAndSides(t *testing.T) {
	t.Parallel()
	for want, s := range map[string]graph.Snapshot{
		"f84624a8ea8eca2ec2269d532ffdb16e87f29f73d5d2139866b48dbbfaaf05b6": {
			Kind: graph.Kind{Directed: true, Weighted: true}, Directions: []graph.Direction{graph.Both}, Weights: []float64{1.5, 2},
		},
		"b9e0a80f94335c51c4cea2964fd88e07841eb134560def33f48ad4ae1902580c": {
			Kind: graph.Kind{Bipartite: true}, Sides: []graph.Side{graph.Right, graph.Left},
		},
	} {
		s.Nodes, s.Edges = []string{"a", "b"}, []graph.Edge{{U: 0, V: 1}}
		if got := s.Digest(); got != want {
			t.Errorf("%+v: got %s, want %s", s.Kind, got, want)
		}
	}
}
