package allpairs

import (
	"math/bits"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/kernel"
)

// summaryMode says at which moment a pass summarises the pairs.
type summaryMode uint8

const (
	summariseNever  summaryMode = iota
	summariseBefore             // the state that the served forecasts used
	summariseAfter              // the step's own geometry, for the paper's fit
)

// rowWorker is one core's share of a pass. Without a mode it only advances the pairs.
type rowWorker struct {
	*pass
	mask        mask      // the steady columns, less the current row's ever-linked ones
	expDistance []float32 // of one chunk

	mode       summaryMode
	summariser *summariser
	before     *engine.History
	eligible   mask // those of mask that the current row can link with
}

// advanceChunk takes a present row's pairs through the step, for a chunk from a
// column on. It returns the irregular columns among them.
func (w *rowWorker) advanceChunk(i, from int) []int32 {
	to := min(from+chunk, i)
	w.columns.expDistances(w.expDistance[:to-from], i, from)
	if w.steady[i] == included {
		w.advanceSteady(&w.rows[i], from, to)
	}
	irregular := w.irregular(i, from, to)
	w.advanceIrregular(i, irregular, from)
	return irregular
}

func (w *rowWorker) advanceSteady(row *row, from, to int) {
	odds, oneMinusC := row.odds[from:to], row.oneMinusC[from:to]
	last := &w.recurrence.Rules[w.step-1]
	if w.mode == summariseBefore {
		w.summariser.add(odds, oneMinusC, w.eligible[from:to])
	}
	kernel.Advance(odds, oneMinusC, w.expDistance, w.mask[from:to], kernel.Rule{
		Beta: float32(w.recurrence.Beta), InverseAlpha: float32(last.InverseAlpha), OneMinusOmega2: float32(last.OneMinusOmega2),
	})
	if w.mode == summariseAfter {
		w.summariser.add(odds, oneMinusC, w.eligible[from:to])
	}
}

func (w *rowWorker) advanceIrregular(i int, columns []int32, from int) {
	row := &w.rows[i]
	if row.node >= w.known { // a node's first step: none of its pairs has a past
		for _, j := range columns {
			row.odds[j], row.oneMinusC[j] = 1/w.expDistance[int(j)-from], unsetC
		}
		return
	}
	oneMinusOmega2, beta := w.recurrence.Rules[w.step-1].OneMinusOmega2, float32(w.recurrence.Beta)
	for _, j := range columns {
		if w.mask[j] == skipped {
			continue
		}
		expDistance := w.expDistance[int(j)-from]
		odds, oneMinusC, pred, together := w.stateBefore(i, j)
		if !together {
			row.odds[j], row.oneMinusC[j] = 1/expDistance, unsetC
			continue
		}
		row.odds[j], row.oneMinusC[j] = kernel.EWMA(odds, expDistance, beta), float32(engine.AdvanceC(oneMinusC, oneMinusOmega2, pred))
		switch {
		case w.mode == summariseNever || !w.before.CanLink(graph.NewEdge(row.node, w.rows[j].node)):
		case w.mode == summariseBefore:
			w.summariser.near.add(odds, float32(oneMinusC), 1)
		default:
			w.summariser.near.add(row.odds[j], row.oneMinusC[j], 1)
		}
	}
}

// stateBefore returns a pair's state after the step before, from its entry if it
// has a recent one and by replay if not.
func (w *rowWorker) stateBefore(i int, j int32) (odds float32, oneMinusC, pred float64, together bool) {
	r, row, previous := w.recurrence, &w.rows[i], w.step-1
	if shared := w.presenceBefore[i] & w.presenceBefore[j]; shared != 0 {
		last := previous - bits.TrailingZeros64(shared)
		pred = engine.Pred(r.Rules[last].InverseAlpha, float64(row.odds[j]))
		return row.odds[j], r.Hold(float64(row.oneMinusC[j]), pred, int32(last), int32(previous)), pred, true
	}
	if w.rows[j].node >= w.known {
		return 0, 0, 0, false
	}
	s := r.Replay(graph.Edge{U: row.node, V: w.rows[j].node}, previous)
	return kernel.Clamp(s.Odds()), s.OneMinusC, s.Pred, s.WasTogether()
}
