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

	Absence float64 // a node's probability of missing any one step
	// Noise blurs the embedding that each snapshot carries: it is the standard
	// deviation of r, and of θ in units of the mean angle between neighbours.
	Noise     float64
	EdgesOnly bool // leave the embedding out

	Kind        graph.Kind // must pass its Check
	Reciprocity float64    // in a directed network, the share of linked pairs that link both ways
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
		g := newGenerator(c.withDefaults())
		for range c.Steps {
			if !yield(g.snapshot(g.advance())) {
				return
			}
		}
	}
}

// generator holds the state of a series. Its nodes do not move, so both EWMAs
// are constant and C has the paper's closed form.
type generator struct {
	Config
	rng        *rand.Rand
	nodes      []node
	byID       []int32
	sampler    sampler
	attributes *attributes

	step       int
	present    []bool
	pairs      []pair
	everLinked map[graph.Edge]bool
}

type node struct {
	id           string
	scale, theta float64
	arrival      int
}

func newGenerator(c Config) *generator {
	g := &generator{Config: c, rng: rand.New(rand.NewPCG(c.Seed, 0)), present: make([]bool, c.Nodes), everLinked: map[graph.Edge]bool{}}
	popularity, total := make([]float64, c.Nodes), 0.0
	for i := range popularity {
		rank := (float64(i) + 0.5) / float64(c.Nodes)
		popularity[i] = math.Pow(rank, -1/(degreeExponent-1))
		total += popularity[i]
	}
	g.rng.Shuffle(c.Nodes, func(i, j int) { popularity[i], popularity[j] = popularity[j], popularity[i] })
	// A pair links with a probability of T/sin(πT) over a_i·a_j, on average over Δθ.
	unit := total * math.Sqrt(c.Temperature/math.Sin(math.Pi*c.Temperature)/(c.MeanDegree*float64(c.Nodes)))
	if c.Kind.Bipartite {
		unit /= math.Sqrt2 // only half of the pairs can link
	}
	for i := range c.Nodes {
		n := node{id: "n" + strconv.Itoa(i+1), scale: unit / popularity[i], theta: 2 * math.Pi * g.rng.Float64(), arrival: 1}
		if i >= c.FirstNodes {
			n.arrival = 2 + (i-c.FirstNodes)*(c.Steps-1)/(c.Nodes-c.FirstNodes)
		}
		g.nodes, g.byID = append(g.nodes, n), append(g.byID, int32(i))
	}
	slices.SortFunc(g.byID, func(a, b int32) int { return strings.Compare(g.nodes[a].id, g.nodes[b].id) })
	g.sampler, g.attributes = newSampler(g.nodes), newAttributes(c)
	return g
}

func (g *generator) snapshot(edges []graph.Edge) *graph.Snapshot {
	s := &graph.Snapshot{Kind: g.Kind, Edges: edges}
	radius := 2 * math.Log(2*float64(g.Nodes))
	if !g.EdgesOnly {
		s.Embedding = &graph.Embedding{Radius: radius, Temperature: g.Temperature}
	}
	number := make([]int32, g.Nodes)
	noise := rand.New(rand.NewPCG(g.Seed, uint64(g.step))) // apart from g.rng, so that Noise changes no link
	for _, i := range g.byID {
		if !g.present[i] {
			continue
		}
		n := g.nodes[i]
		number[i], s.Nodes = int32(len(s.Nodes)), append(s.Nodes, n.id)
		if s.Embedding != nil {
			s.Embedding.Nodes = append(s.Embedding.Nodes, graph.Point{
				ID:    n.id,
				R:     graph.RadialCoordinate(math.Log(n.scale), radius) + g.Noise*noise.NormFloat64(),
				Theta: n.theta + g.Noise*noise.NormFloat64()*2*math.Pi/float64(g.Nodes),
			})
		}
	}
	g.attributes.draw(s)
	numbered := s.Renumbered(number, len(s.Nodes))
	numbered.Nodes, numbered.Embedding = s.Nodes, s.Embedding
	for node, present := range g.present {
		if present && g.Kind.Bipartite {
			numbered.Sides[number[node]] = sideOf(int32(node))
		}
	}
	return numbered
}
