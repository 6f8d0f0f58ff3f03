package allpairs

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/progress"
)

// unlinkedPairs accounts for the eligible pairs that have never linked and stay
// unlinked: exactly, from the triangles, or from a sample.
type unlinkedPairs interface {
	// served is given the Others of the step's engine.Outcomes.
	served(others int64) estimate
	paper() []engine.Cell
	// finish is told the history that the step led to, and returns the shortlist.
	finish(next *engine.History) []graph.Edge
}

// estimate is such an account.
type estimate struct {
	cells        []engine.Cell
	pairs        int64
	lossVariance float64 // of their log loss under the served parameters, if sampled
}

// passes are the triangles' passes through a new step.
type passes struct {
	before                *engine.History
	servedPass, paperPass *pass
	progress              progress.Func
}

func (st *Stepper) passes(h *engine.History, f engine.PreparedFrame, report progress.Func) passes {
	st.served.admit(f)
	st.served.fileLinks(h, f)
	p := passes{before: h, servedPass: st.served.newPass(h, h.Served(), f), progress: report}
	if st.paper != nil {
		st.paper.admit(f)
		p.paperPass = st.paper.newPass(h, h.Paper(), f)
	}
	return p
}

func (p passes) served(int64) estimate {
	cells, pairs := p.run(p.servedPass, summariseBefore), 0.0
	for _, cell := range cells {
		pairs += cell.Pairs
	}
	return estimate{cells: cells, pairs: int64(math.Round(pairs))}
}

func (p passes) paper() []engine.Cell { return p.run(p.paperPass, summariseAfter) }

func (p passes) finish(next *engine.History) []graph.Edge {
	if p.paperPass != nil {
		p.paperPass.finish(next, next.Paper())
	}
	p.servedPass.finish(next, next.Served())
	p.servedPass.everLinked.revision = next.Revision()
	return p.servedPass.shortlist(next)
}

// run does all of a pass that needs no fit, and returns its summary.
func (p passes) run(pass *pass, mode summaryMode) []engine.Cell {
	bounds, pivot := pass.shards(), 1-p.before.Parameters().Omega2
	eligible, bipartite := pass.newSideMasks(p.before, pass.steady), p.before.Bipartite()
	summaries := make([]summary, len(bounds)-1)
	finished := p.progress.Counter(len(summaries))
	parallel.For(len(summaries), func(shard int) {
		w := rowWorker{
			pass: pass, mask: slices.Clone(pass.steady), expDistance: make([]float32, chunk),
			mode: mode, summariser: newSummariser(pairsAmong(len(pass.present)), len(summaries), pivot), before: p.before,
		}
		ownEligible := eligible.clone()
		for i := bounds[shard]; i < bounds[shard+1]; i++ {
			if !pass.isPresent[i] {
				continue
			}
			side, everLinked := p.before.Side(pass.rows[i].node), p.servedPass.everLinked.columns[i] // both triangles have the same slots
			w.mask.skip(everLinked)
			w.eligible = w.mask
			if bipartite {
				w.eligible = ownEligible[side]
				w.eligible.skip(everLinked)
			}
			for from := 0; from < i; from += chunk {
				w.advanceChunk(i, from)
			}
			w.mask.restore(everLinked, pass.steady)
			if bipartite {
				w.eligible.restore(everLinked, eligible[side])
			}
			w.summariser.endRow()
		}
		summaries[shard] = w.summariser.finish()
		finished(1)
	})
	return combine(summaries, pivot)
}
