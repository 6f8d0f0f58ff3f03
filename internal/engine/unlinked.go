package engine

import (
	"math"

	"github.com/linkcast/linkcast/internal/graph"
)

// unlinkedPairs accounts for the eligible pairs that have never linked and stay
// unlinked: exactly, from the triangles, or from a sample.
type unlinkedPairs interface {
	served() estimate
	paper() []Cell
	// finish is told the history that the step led to, and returns the shortlist.
	finish(next *History) []graph.Edge
}

// passes are the triangles' passes through one step.
type passes struct{ servedPass, paperPass *pass }

func (st *Stepper) passes(h *History, s scene, skip []graph.Edge) passes {
	begin := func(t *triangle, r *recurrence, power float64, mode surveyMode) *pass {
		p := &pass{triangle: t, scene: s, tracks: h.tracks, recurrence: r, power: power, mode: mode, pivot: 1 - h.parameters.Omega2}
		p.prepare(skip)
		return p
	}
	both := passes{servedPass: begin(st.served, &h.served, h.settings.newLinkPower(s.temperature), surveyBefore)}
	if st.paper != nil {
		both.paperPass = begin(st.paper, &h.paper, inverse(s.temperature), surveyAfter)
	}
	return both
}

func (p passes) served() estimate {
	cells, pairs := p.servedPass.run(), 0.0
	for _, cell := range cells {
		pairs += cell.Pairs
	}
	return estimate{cells: cells, pairs: int64(math.Round(pairs))}
}

func (p passes) paper() []Cell { return p.paperPass.run() }

func (p passes) finish(next *History) []graph.Edge {
	if p.paperPass != nil {
		p.paperPass.finish(&next.paper, next.tip())
	}
	p.servedPass.finish(&next.served, next.tip())
	return p.servedPass.shortlist(next.parameters)
}

// sampler stands in for the triangles.
type sampler struct {
	history *History
	scene   scene
	skip    []graph.Edge
}

func (s sampler) served() estimate { return s.history.sampleUnlinked(s.scene, s.skip, false) }

func (s sampler) paper() []Cell { return s.history.sampleUnlinked(s.scene, s.skip, true).cells }

func (s sampler) finish(next *History) []graph.Edge { return next.closeShortlist(s.scene) }
