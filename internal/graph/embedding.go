package graph

import (
	"math"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
)

// MaxLogScale bounds |r/2 − R/4|, so that the product of two nodes' scales
// stays far inside float64. Real embeddings stay below 20.
const MaxLogScale = 300

// Embedding places nodes in a hyperbolic disk.
type Embedding struct {
	Radius      float64 `json:"radius"`
	Temperature float64 `json:"temperature"`
	Nodes       []Point `json:"nodes"`
}

// Point is one node's place. R may be negative: only r − Radius/2 enters the model.
type Point struct {
	ID    string  `json:"id"`
	R     float64 `json:"r"`
	Theta float64 `json:"theta"` // radians, read modulo 2π
}

// LogScale returns ln a for a node at r in a disk of the given radius, where
// χ = a_i · a_j · Δθ.
func LogScale(r, radius float64) float64 { return r/2 - radius/4 - math.Ln2/2 }

// RadialCoordinate is the inverse of LogScale.
func RadialCoordinate(logScale, radius float64) float64 { return 2*logScale + radius/2 + math.Ln2 }

// Canonicalize checks every value and sorts the nodes by id.
func (e *Embedding) Canonicalize() error {
	if !finite(e.Radius) {
		return invalidEmbedding("embedding.radius is %v; it must be a finite number", e.Radius)
	}
	if !finite(e.Temperature) || e.Temperature <= 0 {
		return invalidEmbedding("embedding.temperature is %v; it must be a finite number above 0", e.Temperature)
	}
	if len(e.Nodes) > MaxNodes {
		return fault.New(fault.TooLarge, "too_many_nodes", "an embedding may have at most %d nodes", MaxNodes)
	}
	for i, p := range e.Nodes {
		if err := CheckID(p.ID); err != nil {
			return fault.At(err, "embedding.nodes[%d].id", i)
		}
		if !finite(p.Theta) {
			return invalidEmbedding("embedding.nodes[%d].theta (node %q) is %v; it must be a finite number", i, p.ID, p.Theta)
		}
		if !finite(p.R) || math.Abs(p.R/2-e.Radius/4) > MaxLogScale {
			return invalidEmbedding("embedding.nodes[%d].r (node %q) is %v with embedding.radius %v; r must be within %d of radius/2, or distances overflow",
				i, p.ID, p.R, e.Radius, 2*MaxLogScale)
		}
	}
	slices.SortFunc(e.Nodes, func(a, b Point) int { return strings.Compare(a.ID, b.ID) })
	for i := 1; i < len(e.Nodes); i++ {
		if e.Nodes[i].ID == e.Nodes[i-1].ID {
			return invalidEmbedding("embedding.nodes gives node %q twice; keep one entry", e.Nodes[i].ID)
		}
	}
	return nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func invalidEmbedding(format string, args ...any) error {
	return fault.New(fault.Invalid, "invalid_embedding", format, args...)
}
