package engine

import (
	"math"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Frame is one step's input. Nodes are numbered from 0 in order of arrival,
// and keep their numbers. The engine retains the slices.
type Frame struct {
	Nodes       []int32      // the present nodes, ascending
	Positions   []Position   // of each of Nodes
	Edges       []graph.Edge // between node numbers, sorted, distinct
	Temperature float64
	// Sides, in a bipartite network, has the side of each of Nodes, or NoSide where
	// the step does not show it. It must not contradict the history.
	Sides []graph.Side
}

// Position places a node so that χ = a_i · a_j · Δθ.
type Position struct {
	LogScale float64 // ln a
	Theta    float64
}

// Point is a node's position at one step, ready for arithmetic.
type Point struct {
	Scale float64 // a = exp(r/2 − R/4)/√2
	Theta float64 // in [0, 2π]
	step  int32
}

// Position undoes Frame.Prepare, to within rounding.
func (p Point) Position() Position { return Position{LogScale: math.Log(p.Scale), Theta: p.Theta} }

// PreparedFrame is a Frame with its step, and with its positions as points.
type PreparedFrame struct {
	Step        int
	Nodes       []int32
	Points      []Point
	Edges       []graph.Edge
	Temperature float64
	Sides       []graph.Side
}

// Prepare readies a frame to be the given step.
func (f Frame) Prepare(step int) PreparedFrame {
	points := make([]Point, len(f.Positions))
	parallel.Ranges(len(points), nodesPerTask, func(from, to int) {
		for i, p := range f.Positions[from:to] {
			theta := math.Mod(p.Theta, 2*math.Pi)
			if theta < 0 {
				theta += 2 * math.Pi
			}
			points[from+i] = Point{Scale: math.Exp(p.LogScale), Theta: theta, step: int32(step)}
		}
	})
	return PreparedFrame{Step: step, Nodes: f.Nodes, Points: points, Edges: f.Edges, Temperature: f.Temperature, Sides: f.Sides}
}

// pointsByNode returns a point for each of so many nodes. An absent one has the zero value.
func (f PreparedFrame) pointsByNode(nodes int) []Point {
	if len(f.Nodes) == nodes {
		return f.Points
	}
	points := make([]Point, nodes)
	for i, node := range f.Nodes {
		points[node] = f.Points[i]
	}
	return points
}

// span is one more than the last of some ascending nodes.
func span(nodes []int32) int {
	if len(nodes) == 0 {
		return 0
	}
	return int(nodes[len(nodes)-1]) + 1
}

// IndexByNode maps each node number below size to its index in nodes, or to −1.
func IndexByNode(nodes []int32, size int) []int32 {
	index := make([]int32, size)
	for node := range index {
		index[node] = -1
	}
	for i, node := range nodes {
		index[node] = int32(i)
	}
	return index
}

// padded lengthens a slice to at least size with copies of a value, in amortised O(growth).
func padded[T any](s []T, size int, value T) []T {
	for len(s) < size {
		s = append(s, value)
	}
	return s
}
