package learned

import "github.com/linkcast/linkcast/internal/graph"

// Prefetch implements model.Prefetcher.
func (f *forecaster) Prefetch(pair graph.Edge) {
	state := f.next().State()
	state.Prefetch(pair.U)
	state.Prefetch(pair.V)
}
