package engine

import (
	"math"

	"github.com/linkcast/linkcast/internal/graph"
)

// Angle returns Δθ between the places at which two known nodes were last present.
func (h *History) Angle(pair graph.Edge) float64 {
	return math.Pi - math.Abs(math.Pi-math.Abs(h.latest(pair.U).theta-h.latest(pair.V).theta))
}
