package engine

import (
	"iter"

	"github.com/linkcast/linkcast/internal/graph"
)

// pastRun is a run that has been followed by another of the same pair. It lies after that pair's earlier ones in History.runs.
type pastRun struct {
	Run
	earlier int32
}

// noRun stands in for the index of an earlier run where there is none.
const noRun = -1

// Runs yields a pair's runs of links, newest first.
func (h *History) Runs(l *Link) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		for run := (pastRun{l.Latest, l.earlier}); yield(run.Run) && run.earlier != noRun; {
			run = h.runs[run.earlier]
		}
	}
}

// weighRuns sums the weights of every pair's past runs in one pass, after which any Φ takes O(1).
// Runs from beyond the newest step, which AsOf leaves in the list, belong to no pair.
func (h *History) weighRuns() {
	step, weights := int32(h.Step()), make([]float64, 1+len(h.runs))
	for i, run := range h.runs {
		if run.Last < step {
			weights[1+i] = weights[1+run.earlier] + h.decay.weight(run.Run, step)
		}
	}
	h.pastWeights = weights
}

// linkedWeight is the numerator of Φ as seen from a step at or after the newest. It sums from the oldest run on.
func (h *History) linkedWeight(run Run, earlier, step int32) float64 {
	weight := h.decay.weight(run, step)
	if earlier == noRun {
		return weight
	}
	return h.linkedWeight(h.runs[earlier].Run, h.runs[earlier].earlier, step) + weight
}

// newestWeight is linkedWeight as seen from the newest step, to the bit.
func (h *History) newestWeight(l *Link) float64 {
	if h.pastWeights == nil {
		return h.linkedWeight(l.Latest, l.earlier, int32(h.Step()))
	}
	return h.pastWeights[1+l.earlier] + h.decay.weight(l.Latest, int32(h.Step()))
}

// AgedRun is a run of one of some links, by its index among them, with the run's Ages at the newest step.
type AgedRun struct{ Link, From, To int32 }

// EarlierRuns returns all runs of some links but their latest: first the second newest of each, then the
// third, and so on. In that order no read of memory waits for the one before, here or in a sum by link.
func (h *History) EarlierRuns(links int, linkAt func(i int) *Link) []AgedRun {
	var runs []AgedRun // From holds a run's index until its turn comes
	for i := range links {
		if link := linkAt(i); link.earlier != noRun {
			runs = graph.Append(runs, AgedRun{Link: int32(i), From: link.earlier})
		}
	}
	for i, step := 0, int32(h.Step()); i < len(runs); i++ {
		run := h.runs[runs[i].From]
		runs[i].From, runs[i].To = run.Ages(step)
		if run.earlier != noRun {
			runs = graph.Append(runs, AgedRun{Link: runs[i].Link, From: run.earlier})
		}
	}
	return runs
}
