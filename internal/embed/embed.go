// Package embed finds maximum-likelihood coordinates for a graph in the S¹/H²
// model, where two nodes link with probability 1/(1 + χ^(1/T)).
//
// The temperature comes from the graph's clustering, first angles from a
// multilevel arrangement or from an earlier embedding, and the rest from sweeps
// in which each node moves to its likeliest position. A full sweep costs
// O(E + N log N). From an earlier embedding of a large graph, the sweeps visit only
// the nodes whose links changed, their surroundings, and a share of the rest.
// The result does not depend on the number of cores.
package embed

import (
	"context"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/progress"
)

// Anchor says what a node's starting position is worth.
type Anchor uint8

// The anchors.
const (
	Free    Anchor = iota // the node has no position yet
	Changed               // it had this position before its links changed
	Settled               // it had this position with much the same links, so it waits for its turn
	Fixed                 // the position was supplied and must not move
)

// Position places a node, so that χ = a_i · a_j · Δθ.
type Position struct {
	LogScale float64 // ln a
	Theta    float64 // radians
}

// Problem is a graph and what is already known of its embedding.
type Problem struct {
	Nodes int
	Edges []graph.Edge // distinct and sorted
	// Weights, if set, gives each edge the share of the time that it was there, in (0, 1].
	Weights []float32
	// Sides, if set, has each node's side, and only pairs across the sides count.
	// Every edge must lead across them.
	Sides []graph.Side
	// Start and Anchors are both nil, or both have an entry for each node.
	Start   []Position
	Anchors []Anchor
	// Temperature is that of Start. It is kept when any node is Fixed.
	Temperature float64
	// LogChiOffset is added to every ln χ of the result, which thins its links if
	// positive. It must be 0 when any node is Fixed.
	LogChiOffset float64
	// Step numbers the embeddings of a series. It decides which settled nodes have
	// their turn, and which moves are tried.
	Step int
	// Progress, if set, is told how much of the work is done.
	Progress progress.Func
}

// Result is an embedding of every node.
type Result struct {
	Positions []Position
	// Radius is the least for which every radial coordinate lies in [0, Radius].
	Radius      float64
	Temperature float64
	// Geometric is false where degrees alone explain the graph's clustering.
	Geometric bool
}

// Embed places every node. It fails only when ctx ends.
func Embed(ctx context.Context, p Problem) (Result, error) {
	if p.Anchors == nil {
		p.Start, p.Anchors = make([]Position, p.Nodes), make([]Anchor, p.Nodes)
	}
	links := newAdjacency(p.Nodes, p.Edges, p.Weights)
	if slices.Contains(p.Sides, graph.Left) && slices.Contains(p.Sides, graph.Right) { // or else there is no link
		links.sides = p.Sides
	}
	degrees := newDegreeClasses(links)
	wedges := sampleWedges(links, degrees)
	result := Result{Temperature: p.Temperature, Geometric: wedges.geometric()}
	if !slices.Contains(p.Anchors, Fixed) {
		result.Temperature = wedges.temperature()
	}

	positions, err := solve(ctx, p, degrees, result.Temperature)
	if err != nil {
		return Result{}, err
	}
	for i := range positions {
		positions[i].LogScale += p.LogChiOffset / 2
	}
	result.Positions, result.Radius = positions, radius(positions)
	return result, nil
}

// radius has a little to spare, so that rounding puts no node outside the disk.
func radius(positions []Position) float64 {
	half := 0.0
	for _, at := range positions {
		half = max(half, math.Abs(graph.RadialCoordinate(at.LogScale, 0)))
	}
	return 2*half + 1e-9
}

// Bytes estimates the most memory that Embed takes, its result included.
func Bytes(nodes, edges int) int64 { return 1<<20 + 400*int64(nodes) + 120*int64(edges) }
