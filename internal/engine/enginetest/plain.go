// Package enginetest holds what the engine's tests share: series of frames, and
// docs/model.md written as plainly as Go allows, with one record a pair, advanced
// at every step, and with g and C as the formulas have them.
package enginetest

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// PGeom is p_geom.
func PGeom(a, b engine.Position, temperature float64) float64 {
	gap := max(math.Abs(math.Remainder(a.Theta-b.Theta, 2*math.Pi)), 1e-9)
	return 1 / (1 + math.Pow(math.Exp(a.LogScale+b.LogScale)*gap, 1/temperature))
}

// Pred is p_pred.
func Pred(g float64, p engine.Parameters) float64 {
	return (1 - p.Omega1) * g / ((1-p.Omega1)*g + (1-p.Omega2)*(1-g))
}

// PlainTerms are the inputs of P for one pair.
type PlainTerms struct {
	G, C  float64
	Links []int // the steps with a link
}

// Probability is P after a step.
func (t PlainTerms) Probability(p engine.Parameters, step int) float64 {
	chance := Pred(t.G, p)
	if len(t.Links) > 0 {
		var weight, total float64
		for l := 1; l <= step; l++ {
			w := math.Pow(float64(step-l+1), -p.Lambda)
			total += w
			if slices.Contains(t.Links, l) {
				weight += w
			}
		}
		chance = p.Omega1*weight/total + (1-p.Omega1*weight/total)*chance
	} else if p.Omega2 > 0 {
		chance *= max(1-p.Omega2/t.C, 0)
	}
	return min(max(chance, 1e-12), 1-1e-12)
}

// PlainTransition is every eligible pair, one by one.
type PlainTransition struct {
	Step   int
	Terms  []PlainTerms
	Linked []bool
}

// LogLikelihood sums over all pairs.
func (t PlainTransition) LogLikelihood(p engine.Parameters) (sum float64) {
	for i, terms := range t.Terms {
		if chance := terms.Probability(p, t.Step); t.Linked[i] {
			sum += math.Log(chance)
		} else {
			sum += math.Log1p(-chance)
		}
	}
	return sum
}

type plainPair struct {
	gOld, gNew, c, q, paperC, paperQ float64
	links                            []int
}

func (p *plainPair) served() PlainTerms {
	if len(p.links) > 0 {
		return PlainTerms{p.gOld, p.c, p.links}
	}
	return PlainTerms{p.gNew, p.c, nil}
}

// PlainNetwork is the plain model of a network.
type PlainNetwork struct {
	sides       map[int32]graph.Side
	settings    engine.Settings
	pairs       map[graph.Edge]*plainPair
	served, raw []engine.Parameters // after each step
}

// NewPlainNetwork returns one with no steps.
func NewPlainNetwork(settings engine.Settings) *PlainNetwork {
	return &PlainNetwork{settings: settings, pairs: map[graph.Edge]*plainPair{}, sides: map[int32]graph.Side{}}
}

// Probabilities returns P for every pair that has been together.
func (n *PlainNetwork) Probabilities() map[graph.Edge]float64 {
	all := map[graph.Edge]float64{}
	for pair, state := range n.pairs {
		all[pair] = state.served().Probability(n.served[len(n.served)-1], len(n.served))
	}
	return all
}

// Exists reports whether a pair counts: in a bipartite network, if one node has been seen on the left and the other on the right.
func (n *PlainNetwork) Exists(pair graph.Edge) bool {
	u, v := n.sides[pair.U], n.sides[pair.V]
	return !n.settings.Bipartite || u == graph.Left && v == graph.Right || u == graph.Right && v == graph.Left
}

// EachPair visits all pairs of a frame's nodes, in order.
func EachPair(f engine.Frame, visit func(pair graph.Edge, a, b engine.Position, linked bool)) {
	edges := f.Edges
	for i, u := range f.Nodes {
		for j := i + 1; j < len(f.Nodes); j++ {
			pair := graph.Edge{U: u, V: f.Nodes[j]}
			linked := len(edges) > 0 && edges[0] == pair
			if linked {
				edges = edges[1:]
			}
			visit(pair, f.Positions[i], f.Positions[j], linked)
		}
	}
}

// Transition lists the pairs that are eligible at a coming frame, as served or as the paper's fit sees them.
func (n *PlainNetwork) Transition(f engine.Frame, paper bool) PlainTransition {
	t := PlainTransition{Step: len(n.served)}
	EachPair(f, func(pair graph.Edge, a, b engine.Position, linked bool) {
		if state := n.pairs[pair]; state != nil && n.Exists(pair) {
			terms := state.served()
			if paper {
				terms.G, terms.C = PGeom(a, b, f.Temperature), state.paperC
			}
			t.Terms, t.Linked = append(t.Terms, terms), append(t.Linked, linked)
		}
	})
	return t
}

// Add takes a step whose fit (nil for none) and served parameters are given.
func (n *PlainNetwork) Add(f engine.Frame, fit *engine.Fit, served engine.Parameters) {
	for i, side := range f.Sides {
		if side != graph.NoSide {
			n.sides[f.Nodes[i]] = side
		}
	}
	raw := served
	if fit != nil {
		raw = fit.Parameters
	}
	n.served, n.raw = append(n.served, served), append(n.raw, raw)
	step := len(n.served)
	lower := func(c float64, p engine.Parameters, q float64) float64 { return c - max(c-p.Omega2, 0)*q }
	for _, state := range n.pairs {
		state.c = lower(state.c, n.served[step-2], state.q)
	}
	newTemperature := max(f.Temperature, 1)
	if n.settings.SnapshotTemperature {
		newTemperature = f.Temperature
	}
	EachPair(f, func(pair graph.Edge, a, b engine.Position, linked bool) {
		gOld, gNew := PGeom(a, b, f.Temperature), PGeom(a, b, newTemperature)
		state := n.pairs[pair]
		if state == nil {
			state = &plainPair{gOld: gOld, gNew: gNew, c: 1, paperC: 1}
			n.pairs[pair] = state
			for s := 1; s < step; s++ {
				state.c = lower(state.c, n.served[s-1], Pred(gNew, served))
				if s > 1 {
					state.paperC = lower(state.paperC, n.raw[s-1], Pred(gOld, raw))
				}
			}
		}
		state.gOld += n.settings.Beta * (gOld - state.gOld)
		state.gNew += n.settings.Beta * (gNew - state.gNew)
		state.q, state.paperQ = Pred(state.gNew, served), Pred(gOld, raw)
		if linked {
			state.links = append(state.links, step)
		}
	})
	for _, state := range n.pairs {
		if step > 1 {
			state.paperC = lower(state.paperC, raw, state.paperQ)
		}
	}
}
