package simulate

import (
	"math"

	"github.com/linkcast/linkcast/internal/graph"
)

// tie is a pair that has linked.
type tie struct {
	graph.Edge
	pred float64
	runs [][2]int32 // first and last step of each run of links
}

// advance draws who is present at the next step, and their links.
func (w *world) advance() []graph.Edge {
	w.step++
	for i, n := range w.nodes {
		w.present[i] = n.born == w.step || n.born < w.step && w.rng.Float64() >= w.Absence
	}
	edges := w.renewTies()
	for i, n := range w.nodes {
		switch {
		case !w.present[i]:
		case n.born == w.step: // pairs that are together for the first time follow geometry alone
			w.circle.draw(w.rng, n, math.Inf(1), w.geometric, func(j int32, _ float64) {
				if w.present[j] && int(j) < i {
					edges = w.tie(edges, int32(i), j)
				}
			})
		default: // each pair is drawn from its end with the greater scale
			w.circle.draw(w.rng, n, n.scale, w.newLinkCeiling, func(j int32, chi float64) {
				other := w.nodes[j]
				if w.present[j] && other.born < w.step && other.scale < n.scale && w.rng.Float64()*w.newLinkCeiling(chi) < w.newLink(chi) {
					edges = w.tie(edges, int32(i), j)
				}
			})
		}
	}
	return edges
}

func (w *world) renewTies() []graph.Edge {
	now := int32(w.step)
	upTo := make([]float64, now) // upTo[k] sums the weights of the ages 1 to k
	for age := 1; age < w.step; age++ {
		upTo[age] = upTo[age-1] + math.Pow(float64(age), -w.Lambda)
	}
	var edges []graph.Edge
	for i := range w.ties {
		t := &w.ties[i]
		if !w.present[t.U] || !w.present[t.V] {
			continue
		}
		weight := 0.0
		for _, run := range t.runs {
			weight += upTo[now-run[0]] - upTo[now-run[1]-1]
		}
		if memory := w.Omega1 * weight / upTo[now-1]; w.rng.Float64() >= memory+(1-memory)*t.pred {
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

// tie links a pair unless it has linked before, in which case renewTies has decided.
func (w *world) tie(edges []graph.Edge, a, b int32) []graph.Edge {
	edge := graph.NewEdge(a, b)
	if w.tied[edge] {
		return edges
	}
	w.tied[edge] = true
	chi := w.nodes[a].scale * w.nodes[b].scale * separation(w.nodes[a].theta, w.nodes[b].theta)
	w.ties = append(w.ties, tie{Edge: edge, pred: w.pred(math.Pow(chi, 1/w.Temperature)), runs: [][2]int32{{int32(w.step), int32(w.step)}}})
	return append(edges, edge)
}

func (w *world) geometric(chi float64) float64 { return 1 / (1 + math.Pow(chi, 1/w.Temperature)) }

// pred takes χ^(1/T).
func (w *world) pred(chi float64) float64 { return 1 / (1 + chi*(1-w.Omega2)/(1-w.Omega1)) }

// newLink is the never-linked branch, at T = 1.
func (w *world) newLink(chi float64) float64 {
	q := w.pred(chi)
	c := w.Omega2 + (1-w.Omega2)*math.Pow(1-q, float64(w.step-2))
	return (1 - w.Omega2/c) * q
}

// newLinkCeiling is never below newLink and, unlike it, falls with χ.
func (w *world) newLinkCeiling(chi float64) float64 { return (1 - w.Omega2) * w.pred(chi) }
