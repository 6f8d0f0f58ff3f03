package enginetest

import (
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// RankPairs returns the best of the given pairs by a value that is safe to compute concurrently.
func RankPairs(limit int, pairs []graph.Edge, value func(graph.Edge) float64) []graph.Edge {
	size := max(1024, len(pairs)/16)
	return engine.SearchTopK(limit, parallel.Pieces(len(pairs), size), func(task int, top *engine.TopK) {
		for _, pair := range pairs[task*size : min(len(pairs), (task+1)*size)] {
			top.Offer(pair, value(pair))
		}
	})
}
