package store

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/linkcast/linkcast/internal/graph"
)

// The payloads were written from the description in docs/storage.md.
func TestDirectionsWeightsAndSidesKeepTheirStoredForm(t *testing.T) {
	t.Parallel()
	const (
		plain    = "\x03\x01\x01\x01abc" + "\x01\x00\x01" + "\x00"
		two      = "\x00\x00\x00\x00\x00\x00\x00\x40"
		oneHalf  = "\x00\x00\x00\x00\x00\x00\xe0\x3f"
		directed = plain + "\x03" + "\x03" + two + oneHalf
		twoSided = plain + "\x04" + "\x02\x01\x00"
	)
	for payload, want := range map[string]struct {
		version byte
		graph.Snapshot
	}{
		plain:    {1, graph.Snapshot{}},
		directed: {2, graph.Snapshot{Kind: graph.Kind{Directed: true, Weighted: true}, Directions: []graph.Direction{graph.Both}, Weights: []float64{2, 0.5}}},
		twoSided: {2, graph.Snapshot{Kind: graph.Kind{Bipartite: true}, Sides: []graph.Side{graph.Right, graph.Left, graph.NoSide}}},
	} {
		want.Nodes, want.Edges = []string{"a", "b", "c"}, []graph.Edge{{U: 0, V: 1}}
		blob := encodeSnapshot(&want.Snapshot)
		if got, _ := decompress(blob); blob[0] != want.version || string(got) != payload {
			t.Errorf("%+v: got version %d and %q", want.Kind, blob[0], got)
		}
		got, err := decodeSnapshot(blob)
		if diff := cmp.Diff(&want.Snapshot, got); err != nil || diff != "" {
			t.Errorf("%+v: %v\n%s", want.Kind, err, diff)
		}
		for size := range len(payload) {
			if _, err := decodeSnapshot(compressAs(want.version, []byte(payload[:size]))); !errors.Is(err, errCorrupt) {
				t.Errorf("%+v, cut to %d bytes: got %v", want.Kind, size, err)
			}
		}
	}
}
