// Package embed finds hyperbolic coordinates for a graph.
package embed

import (
	"context"
	"math"

	"github.com/linkcast/linkcast/internal/graph"
)

// Anchor says what a node's starting position is worth.
type Anchor uint8

// The anchors.
const (
	Free  Anchor = iota // the node has no position yet
	Warm                // the search starts here
	Fixed               // the position was supplied and must not move
)

// Position places a node, so that χ = a_i · a_j · Δθ.
type Position struct {
	LogScale float64 // ln a
	Theta    float64 // radians
}

// Problem is a graph and what is already known of its embedding.
type Problem struct {
	Nodes       int
	Edges       []graph.Edge
	Weights     []float32 // optional, per edge, in (0, 1]
	Start       []Position
	Anchors     []Anchor
	Temperature float64 // of Start; kept when any node is Fixed
}

// Result is an embedding of every node.
type Result struct {
	Positions   []Position
	Radius      float64
	Temperature float64
	Geometric   bool
}

// Embed places every node. It fails only when ctx ends.
func Embed(ctx context.Context, p Problem) (Result, error) {
	degree := make([]float64, p.Nodes)
	for _, e := range p.Edges {
		degree[e.U]++
		degree[e.V]++
	}
	r := Result{Positions: make([]Position, p.Nodes), Temperature: 2.0 / 3, Geometric: true}
	for i := range r.Positions {
		at := Position{
			LogScale: math.Log(1.5*float64(len(p.Edges)+1))/2 - math.Log(degree[i]+0.2),
			Theta:    2 * math.Pi * math.Mod(float64(i)*math.Phi, 1),
		}
		if p.Anchors != nil && p.Anchors[i] != Free {
			at.Theta = p.Start[i].Theta
			if p.Anchors[i] == Fixed {
				at, r.Temperature = p.Start[i], p.Temperature
			}
		}
		r.Positions[i] = at
		r.Radius = max(r.Radius, 4*math.Abs(at.LogScale)+2)
	}
	return r, ctx.Err()
}

// Bytes estimates the most memory that Embed takes.
func Bytes(nodes, edges int) int64 { return 300*int64(nodes) + 40*int64(edges) }
