package engine

import (
	"math"

	"github.com/linkcast/linkcast/internal/graph"
)

// Frame is one step's input. Nodes are numbered from 0 in order of arrival,
// and keep their numbers. The engine retains the slices.
type Frame struct {
	Nodes       []int32      // the present nodes, ascending
	Positions   []Position   // of each of Nodes
	Edges       []graph.Edge // between node numbers, sorted, distinct
	Temperature float64
}

// Position places a node so that χ = a_i · a_j · Δθ.
type Position struct {
	LogScale float64 // ln a
	Theta    float64
}

// point is a node's position at one step, ready for arithmetic.
type point struct {
	scale float64
	theta float64 // in [0, 2π]
	step  int32
}

// scene is a Frame with its positions as points.
type scene struct {
	step        int
	nodes       []int32
	points      []point
	edges       []graph.Edge
	temperature float64
}

func (f Frame) scene(step int) scene {
	points := make([]point, len(f.Positions))
	for i, p := range f.Positions {
		theta := math.Mod(p.Theta, 2*math.Pi)
		if theta < 0 {
			theta += 2 * math.Pi
		}
		points[i] = point{scale: math.Exp(p.LogScale), theta: theta, step: int32(step)}
	}
	return scene{step: step, nodes: f.Nodes, points: points, edges: f.Edges, temperature: f.Temperature}
}

// span is one more than the highest node number in the scene.
func (s scene) span() int {
	if len(s.nodes) == 0 {
		return 0
	}
	return int(s.nodes[len(s.nodes)-1]) + 1
}

// IndexByNode maps each node number below size to its index in nodes, or to −1.
func IndexByNode(nodes []int32, size int) []int32 {
	at := make([]int32, size)
	for node := range at {
		at[node] = -1
	}
	for i, node := range nodes {
		at[node] = int32(i)
	}
	return at
}

// separation returns Δθ.
func separation(a, b *point) float64 {
	const least = 1e-9
	if gap := math.Pi - math.Abs(math.Pi-math.Abs(a.theta-b.theta)); gap > least {
		return gap
	}
	return least
}

// distance returns χ^power for two points of one step.
func distance(a, b *point, power float64) float64 {
	chi := a.scale * b.scale * separation(a, b)
	if power != 1 || chi > maxChi || chi < minChi {
		return raise(chi, power)
	}
	return chi
}

// inverse returns 1/T, kept finite in float32 too.
func inverse(temperature float64) float64 { return min(1/temperature, 1e30) }
