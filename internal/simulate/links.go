package simulate

import (
	"math"

	"github.com/linkcast/linkcast/internal/graph"
)

// pair is one that has linked.
type pair struct {
	graph.Edge
	pred float64
	runs [][2]int32 // first and last step of each run of links
}

// advance draws who is present at the next step, and their links.
func (g *generator) advance() []graph.Edge {
	g.step++
	for i, n := range g.nodes {
		g.present[i] = n.arrival == g.step || n.arrival < g.step && g.rng.Float64() >= g.Absence
	}
	edges := g.drawEverLinked()
	for i, n := range g.nodes {
		switch {
		case !g.present[i]:
		case n.arrival == g.step: // pairs that are together for the first time follow geometry alone
			g.sampler.draw(g.rng, n, math.Inf(1), g.geometric, func(j int32, _ float64) {
				if g.present[j] && int(j) < i {
					edges = g.addFirstLink(edges, int32(i), j)
				}
			})
		default: // each pair is drawn from its end with the greater scale
			g.sampler.draw(g.rng, n, n.scale, g.newLinkBound, func(j int32, chi float64) {
				other := g.nodes[j]
				if g.present[j] && other.arrival < g.step && other.scale < n.scale && g.rng.Float64()*g.newLinkBound(chi) < g.newLink(chi) {
					edges = g.addFirstLink(edges, int32(i), j)
				}
			})
		}
	}
	return edges
}

func (g *generator) drawEverLinked() []graph.Edge {
	now := int32(g.step)
	upTo := make([]float64, now) // upTo[k] sums the weights of the ages 1 to k
	for age := 1; age < g.step; age++ {
		upTo[age] = upTo[age-1] + math.Pow(float64(age), -g.Lambda)
	}
	var edges []graph.Edge
	for i := range g.pairs {
		t := &g.pairs[i]
		if !g.present[t.U] || !g.present[t.V] {
			continue
		}
		weight := 0.0
		for _, run := range t.runs {
			weight += upTo[now-run[0]] - upTo[now-run[1]-1]
		}
		if memory := g.Omega1 * weight / upTo[now-1]; g.rng.Float64() >= memory+(1-memory)*t.pred {
			continue
		}
		edges = append(edges, t.Edge)
		if last := &t.runs[len(t.runs)-1]; last[1] == now-1 {
			last[1] = now
		} else {
			t.runs = append(t.runs, [2]int32{now, now})
		}
	}
	return edges
}

// addFirstLink links a pair unless it has linked before, in which case drawEverLinked has
// decided, or its nodes are on one side.
func (g *generator) addFirstLink(edges []graph.Edge, a, b int32) []graph.Edge {
	edge := graph.NewEdge(a, b)
	if g.everLinked[edge] || g.Kind.Bipartite && sideOf(a) == sideOf(b) {
		return edges
	}
	g.everLinked[edge] = true
	chi := g.nodes[a].scale * g.nodes[b].scale * separation(g.nodes[a].theta, g.nodes[b].theta)
	g.pairs = append(g.pairs, pair{Edge: edge, pred: g.pred(math.Pow(chi, 1/g.Temperature)), runs: [][2]int32{{int32(g.step), int32(g.step)}}})
	return append(edges, edge)
}

func (g *generator) geometric(chi float64) float64 { return 1 / (1 + math.Pow(chi, 1/g.Temperature)) }

// pred takes χ^(1/T).
func (g *generator) pred(chi float64) float64 { return 1 / (1 + chi*(1-g.Omega2)/(1-g.Omega1)) }

// newLink is the never-linked branch, at T = 1.
func (g *generator) newLink(chi float64) float64 {
	q := g.pred(chi)
	c := g.Omega2 + (1-g.Omega2)*math.Pow(1-q, float64(g.step-2))
	return (1 - g.Omega2/c) * q
}

// newLinkBound is never below newLink and, unlike it, falls with χ.
func (g *generator) newLinkBound(chi float64) float64 { return (1 - g.Omega2) * g.pred(chi) }
