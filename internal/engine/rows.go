package engine

import (
	"math/bits"
	"slices"

	"github.com/linkcast/linkcast/internal/kernel"
)

// rowWorker is one core's share of a pass.
type rowWorker struct {
	*pass
	mask     []float32 // the pass's, with the current row's skipped columns marked
	chi      [chunk]float32
	surveyor *surveyor
}

func (w *rowWorker) row(i int) {
	skipped := w.skipped.Of(int32(i))
	for _, j := range skipped {
		w.mask[j] = maskSkipped
	}
	irregular := w.irregular(i)
	for from := 0; from < i; from += chunk {
		to := min(from+chunk, i)
		w.columns.distances(w.chi[:to-from], i, from)
		if w.pass.mask[i] == maskSteady {
			w.steadyPairs(&w.slots[i], from, to)
		}
		n, _ := slices.BinarySearch(irregular, int32(to))
		w.irregularPairs(&w.slots[i], irregular[:n], from)
		irregular = irregular[n:]
	}
	for _, j := range skipped {
		w.mask[j] = w.pass.mask[j]
	}
	if w.surveyor != nil {
		w.surveyor.endRow()
	}
}

func (w *rowWorker) steadyPairs(row *slot, from, to int) {
	odds, spent, mask := row.odds[from:to], row.spent[from:to], w.mask[from:to]
	last := w.recurrence.steps[w.scene.step-1]
	if w.mode == surveyBefore {
		w.surveyor.take(odds, spent, mask)
	}
	kernel.Advance(odds, spent, w.chi[:], mask, kernel.Rule{
		Beta: float32(w.recurrence.beta), Gain: float32(last.gain), Room: float32(last.room),
	})
	if w.mode == surveyAfter {
		w.surveyor.take(odds, spent, mask)
	}
}

func (w *rowWorker) irregularPairs(row *slot, columns []int32, from int) {
	if int(row.node) >= w.known { // a node's first step: none of its pairs has a past
		for _, j := range columns {
			row.odds[j], row.spent[j] = 1/w.chi[int(j)-from], unopened
		}
		return
	}
	room, beta := w.recurrence.steps[w.scene.step-1].room, float32(w.recurrence.beta)
	for _, j := range columns {
		if w.mask[j] == maskSkipped {
			continue
		}
		chi := w.chi[int(j)-from]
		odds, spent, q, together := w.catchUp(row, j)
		if !together {
			row.odds[j], row.spent[j] = 1/chi, unopened
			continue
		}
		row.odds[j], row.spent[j] = kernel.Blend(odds, chi, beta), float32(spend(spent, room, q))
		switch w.mode {
		case surveyBefore:
			w.surveyor.near.add(odds, float32(spent), 1)
		case surveyAfter:
			w.surveyor.near.add(row.odds[j], row.spent[j], 1)
		}
	}
}

// catchUp returns a pair's state after the step before the scene, from its
// entry if it has a recent one and by replay if not.
func (w *rowWorker) catchUp(row *slot, j int32) (odds float32, spent, q float64, together bool) {
	r, previous := w.recurrence, w.scene.step-1
	if shared := row.recent & w.slots[j].recent; shared != 0 {
		last := previous - bits.TrailingZeros64(shared)
		q = pred(r.steps[last].gain, float64(row.odds[j]))
		return row.odds[j], r.hold(float64(row.spent[j]), q, int32(last), int32(previous)), q, true
	}
	s := r.replay(until(w.tracks[row.node], previous), until(w.tracks[w.slots[j].node], previous), previous)
	return kernel.Clamp(s.odds()), s.spent, s.q, s.wasTogether()
}
