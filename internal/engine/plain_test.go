package engine

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
)

// This file is docs/model.md written as plainly as Go allows: one record a
// pair, advanced at every step, with g and C as the formulas have them.

func plainPGeom(a, b Position, temperature float64) float64 {
	gap := max(math.Abs(math.Remainder(a.Theta-b.Theta, 2*math.Pi)), 1e-9)
	return 1 / (1 + math.Pow(math.Exp(a.LogScale+b.LogScale)*gap, 1/temperature))
}

func plainPred(g float64, p Parameters) float64 {
	return (1 - p.Omega1) * g / ((1-p.Omega1)*g + (1-p.Omega2)*(1-g))
}

// plainTerms are the inputs of P for one pair.
type plainTerms struct {
	g, c  float64
	links []int
}

func (t plainTerms) probability(p Parameters, step int) float64 {
	chance := plainPred(t.g, p)
	if len(t.links) > 0 {
		var weight, total float64
		for l := 1; l <= step; l++ {
			w := math.Pow(float64(step-l+1), -p.Lambda)
			if total += w; slices.Contains(t.links, l) {
				weight += w
			}
		}
		chance = p.Omega1*weight/total + (1-p.Omega1*weight/total)*chance
	} else if p.Omega2 > 0 {
		chance *= max(1-p.Omega2/t.c, 0)
	}
	return min(max(chance, 1e-12), 1-1e-12)
}

// plainTransition is every eligible pair, one by one.
type plainTransition struct {
	step   int
	terms  []plainTerms
	linked []bool
}

func (t plainTransition) logLikelihood(p Parameters) (sum float64) {
	for i, terms := range t.terms {
		if chance := terms.probability(p, t.step); t.linked[i] {
			sum += math.Log(chance)
		} else {
			sum += math.Log1p(-chance)
		}
	}
	return sum
}

// annealingLength is the number of evaluations in the paper's schedule: from a
// hundredth of the first log-likelihood down to 0.01, by 1% a time.
func annealingLength(first float64) int {
	return int(math.Ceil(math.Log(max(math.Abs(first), 1)) / -math.Log(0.99)))
}

// anneal is the paper's optimiser. It returns the best value that it meets.
func anneal(seed uint64, logLikelihood func(Parameters) float64) float64 {
	rng := rand.New(rand.NewPCG(seed, 1))
	at := Parameters{rng.Float64(), rng.Float64(), 1 + rng.Float64()}
	value := logLikelihood(at)
	best, heat := value, math.Abs(value)/100
	nudge := func(x, spread, limit float64) float64 { return min(max(x+spread*rng.NormFloat64(), 0), limit) }
	for range annealingLength(value) {
		next := Parameters{nudge(at.Omega1, 0.1, MaxOmega), nudge(at.Omega2, 0.1, MaxOmega), nudge(at.Lambda, 0.25, MaxLambda)}
		if v := logLikelihood(next); v-value > heat*math.Log(rng.Float64()) {
			at, value, best = next, v, max(best, v)
		}
		heat *= 0.99
	}
	return best
}

type plainPair struct {
	gOld, gNew, c, q, paperC, paperQ float64
	links                            []int
}

func (p *plainPair) served() plainTerms {
	if len(p.links) > 0 {
		return plainTerms{p.gOld, p.c, p.links}
	}
	return plainTerms{p.gNew, p.c, nil}
}

type plainNetwork struct {
	settings    Settings
	pairs       map[graph.Edge]*plainPair
	served, raw []Parameters // after each step
}

func eachPair(f Frame, visit func(pair graph.Edge, a, b Position, linked bool)) {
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

func (n *plainNetwork) transition(f Frame, paper bool) plainTransition {
	t := plainTransition{step: len(n.served)}
	eachPair(f, func(pair graph.Edge, a, b Position, linked bool) {
		if state := n.pairs[pair]; state != nil {
			terms := state.served()
			if paper {
				terms.g, terms.c = plainPGeom(a, b, f.Temperature), state.paperC
			}
			t.terms, t.linked = append(t.terms, terms), append(t.linked, linked)
		}
	})
	return t
}

// add takes a step whose fit (nil for none) and served parameters are given.
func (n *plainNetwork) add(f Frame, fit *Fit, served Parameters) {
	raw := served
	if fit != nil {
		raw = fit.Parameters
	}
	n.served, n.raw = append(n.served, served), append(n.raw, raw)
	step := len(n.served)
	lower := func(c float64, p Parameters, q float64) float64 { return c - max(c-p.Omega2, 0)*q }
	for _, state := range n.pairs {
		state.c = lower(state.c, n.served[step-2], state.q)
	}
	newTemperature := max(f.Temperature, 1)
	if n.settings.SnapshotTemperature {
		newTemperature = f.Temperature
	}
	eachPair(f, func(pair graph.Edge, a, b Position, linked bool) {
		gOld, gNew := plainPGeom(a, b, f.Temperature), plainPGeom(a, b, newTemperature)
		state := n.pairs[pair]
		if state == nil {
			state = &plainPair{gOld: gOld, gNew: gNew, c: 1, paperC: 1}
			n.pairs[pair] = state
			for s := 1; s < step; s++ {
				state.c = lower(state.c, n.served[s-1], plainPred(gNew, served))
				if s > 1 {
					state.paperC = lower(state.paperC, n.raw[s-1], plainPred(gOld, raw))
				}
			}
		}
		state.gOld += n.settings.Beta * (gOld - state.gOld)
		state.gNew += n.settings.Beta * (gNew - state.gNew)
		state.q, state.paperQ = plainPred(state.gNew, served), plainPred(gOld, raw)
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

// besidePlain runs the engine and the plain model side by side. It calls check
// with the plain model as it was before each step.
func besidePlain(settings Settings, frames []Frame, check func(plain *plainNetwork, f Frame, r *Result)) func(*History, *Result) {
	plain := &plainNetwork{settings: settings, pairs: map[graph.Edge]*plainPair{}}
	return func(before *History, r *Result) {
		f := frames[before.Step()]
		check(plain, f, r)
		plain.add(f, r.Fit, r.History.Parameters())
	}
}
