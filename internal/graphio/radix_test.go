package graphio

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
)

func TestKeysSortAsNumbersDo(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	for _, nodes := range []int32{2, 3000, graph.MaxNodes} {
		keys := make([]key, 4*fewestForRadix)
		for i := range keys {
			keys[i] = keyOf(link{random.Int32N(nodes) + noNode, random.Int32N(nodes) + noNode}, graph.Kind{Directed: true})
		}
		want := slices.Sorted(slices.Values(keys))
		sortKeys(keys)
		if !slices.Equal(keys, want) {
			t.Errorf("the keys of %d nodes are out of order", nodes)
		}
	}
}
