package backtest

import (
	"iter"
	"maps"
	"slices"
	"strconv"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
)

// fixed is a series with the same nodes at every step.
type fixed struct {
	Series
	nodes []string
}

// WithFixedNodes makes so many nodes present at every step: all that the series
// ever has, and others that never link. Published benchmarks are set up that way.
func WithFixedNodes(series Series, count int) (Series, error) {
	ids := map[string]bool{}
	for step := range series.All() {
		for _, id := range step.Snapshot.Nodes {
			ids[id] = true
		}
	}
	if count < len(ids) || count > graph.MaxNodes {
		return nil, fault.New(fault.Invalid, "invalid_nodes", "--fixed-nodes is %d; it must be from the series' own %d nodes to %d", count, len(ids), graph.MaxNodes)
	}
	for i := 1; len(ids) < count; i++ {
		ids["unlinked-"+strconv.Itoa(i)] = true
	}
	return fixed{series, slices.Sorted(maps.Keys(ids))}, nil
}

func (f fixed) All() iter.Seq[graphio.Step] {
	return func(yield func(graphio.Step) bool) {
		for step := range f.Series.All() {
			number := make([]int32, len(step.Snapshot.Nodes))
			for i, id := range step.Snapshot.Nodes {
				at, _ := slices.BinarySearch(f.nodes, id)
				number[i] = int32(at)
			}
			fixed := step.Snapshot.Renumbered(number, len(f.nodes))
			fixed.Nodes, fixed.Embedding = f.nodes, step.Snapshot.Embedding
			step.Snapshot = fixed
			if !yield(step) {
				return
			}
		}
	}
}
