// Package simulate draws a changing network from the model itself, with known
// parameters. It shares no arithmetic with the engine, so each checks the other.
package simulate

import (
	"cmp"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/linkcast/linkcast/internal/graph"
)

// Config describes a series. Zero fields take the defaults in brackets.
type Config struct {
	Nodes      int // at the last step
	FirstNodes int // at the first step [Nodes]; the others arrive evenly
	Steps      int
	Seed       uint64

	MeanDegree  float64 // at the first step, were all nodes there [6]
	Temperature float64 // below 1 [0.6]
	Omega1      float64 // [0.97]
	Omega2      float64 // [0.7]
	Lambda      float64 // [2.2]

	Absence float64 // a node's chance of missing any one step
	// Noise blurs the embedding that each snapshot carries: it is the standard
	// deviation of r, and of θ in units of the mean angle between neighbours.
	Noise     float64
	EdgesOnly bool // leave the embedding out
}

// Demo is the series that the server's demo loads.
func Demo() Config {
	return Config{Nodes: 1000, FirstNodes: 800, Steps: 40, Seed: 1, Omega1: 0.95, Absence: 0.005, Noise: 0.1}
}

func (c Config) withDefaults() Config {
	c.FirstNodes = min(cmp.Or(c.FirstNodes, c.Nodes), c.Nodes)
	c.MeanDegree, c.Temperature = cmp.Or(c.MeanDegree, 6), cmp.Or(c.Temperature, 0.6)
	c.Omega1, c.Omega2, c.Lambda = cmp.Or(c.Omega1, 0.97), cmp.Or(c.Omega2, 0.7), cmp.Or(c.Lambda, 2.2)
	return c
}

// Series yields the snapshots in order, the same for the same Config. A step
// takes nearly linear time in its nodes and ever-linked pairs.
func Series(c Config) iter.Seq[*graph.Snapshot] {
	return func(yield func(*graph.Snapshot) bool) {
		w := newWorld(c.withDefaults())
		for range c.Steps {
			if !yield(w.snapshot(w.advance())) {
				return
			}
		}
	}
}

// world is a network in the making. Its nodes do not move, so both EWMAs are
// constant and C has the paper's closed form.
type world struct {
	Config
	rng    *rand.Rand
	nodes  []node
	byID   []int32
	circle circle

	step    int
	present []bool
	ties    []tie
	tied    map[graph.Edge]bool
}

type node struct {
	id           string
	scale, theta float64
	born         int
}

// degreeExponent is that of the power law which expected degrees follow.
const degreeExponent = 2.5

func newWorld(c Config) *world {
	w := &world{Config: c, rng: rand.New(rand.NewPCG(c.Seed, 0)), present: make([]bool, c.Nodes), tied: map[graph.Edge]bool{}}
	popularity, total := make([]float64, c.Nodes), 0.0
	for i := range popularity {
		rank := (float64(i) + 0.5) / float64(c.Nodes)
		popularity[i] = math.Pow(rank, -1/(degreeExponent-1))
		total += popularity[i]
	}
	w.rng.Shuffle(c.Nodes, func(i, j int) { popularity[i], popularity[j] = popularity[j], popularity[i] })
	// A pair links with a chance of T/sin(πT) over a_i·a_j, on average over Δθ.
	unit := total * math.Sqrt(c.Temperature/math.Sin(math.Pi*c.Temperature)/(c.MeanDegree*float64(c.Nodes)))
	for i := range c.Nodes {
		n := node{id: "n" + strconv.Itoa(i+1), scale: unit / popularity[i], theta: 2 * math.Pi * w.rng.Float64(), born: 1}
		if i >= c.FirstNodes {
			n.born = 2 + (i-c.FirstNodes)*(c.Steps-1)/(c.Nodes-c.FirstNodes)
		}
		w.nodes, w.byID = append(w.nodes, n), append(w.byID, int32(i))
	}
	slices.SortFunc(w.byID, func(a, b int32) int { return strings.Compare(w.nodes[a].id, w.nodes[b].id) })
	w.circle = newCircle(w.nodes)
	return w
}

func (w *world) snapshot(edges []graph.Edge) *graph.Snapshot {
	s := &graph.Snapshot{}
	radius := 2 * math.Log(2*float64(w.Nodes))
	if !w.EdgesOnly {
		s.Embedding = &graph.Embedding{Radius: radius, Temperature: w.Temperature}
	}
	number := make([]int32, w.Nodes)
	blur := rand.New(rand.NewPCG(w.Seed, uint64(w.step))) // apart from w.rng, so that Noise changes no link
	for _, i := range w.byID {
		if !w.present[i] {
			continue
		}
		n := w.nodes[i]
		number[i], s.Nodes = int32(len(s.Nodes)), append(s.Nodes, n.id)
		if s.Embedding != nil {
			s.Embedding.Nodes = append(s.Embedding.Nodes, graph.Point{
				ID:    n.id,
				R:     graph.RadialCoordinate(math.Log(n.scale), radius) + w.Noise*blur.NormFloat64(),
				Theta: n.theta + w.Noise*blur.NormFloat64()*2*math.Pi/float64(w.Nodes),
			})
		}
	}
	s.Edges = graph.Renumber(edges, number)
	return s
}
