package model

import "github.com/linkcast/linkcast/internal/graph"

// Prefetcher is a Forecaster whose answers would otherwise wait for memory.
type Prefetcher interface {
	// Prefetch says that a pair of known nodes is about to be forecast.
	Prefetch(pair graph.Edge)
}
