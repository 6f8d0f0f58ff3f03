package engine

import (
	"iter"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
)

// pastRun is a run that has been followed by another of the same pair. It lies after that pair's earlier ones in History.runs.
type pastRun struct {
	Run
	earlier int32
}

// noRun stands in for the index of an earlier run where there is none.
const noRun = -1

// Runs yields a pair's runs of links, newest first. The link must be of this history.
func (h *History) Runs(l *Link) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		for run := (pastRun{l.Latest, l.earlier}); yield(run.Run) && run.earlier != noRun; {
			run = h.runs[run.earlier]
		}
	}
}

// regroupRuns puts the past runs in the order of their links if many have been added since they last were, so
// that a pass over the links reads them in order. It copies the blocks that h shares with the given ones.
func (h *History) regroupRuns(shared []*rowBlock) {
	if len(h.runs)-h.groupedRuns <= (len(h.runs)+h.links.pairs)/regroupShare {
		return
	}
	room := len(h.runs) + 2*(len(h.runs)+h.links.pairs)/regroupShare // enough until the next time
	runs := make([]pastRun, 0, room)
	for k, block := range h.links.blocks {
		if block == shared[k] {
			block = &rowBlock{block.starts, slices.Clone(block.links)}
			h.links.blocks[k] = block
		}
		for i := range block.links {
			link, first := &block.links[i], len(runs)
			for at := link.earlier; at != noRun; at = h.runs[at].earlier {
				runs = append(runs, h.runs[at])
			}
			slices.Reverse(runs[first:])
			link.earlier = noRun
			for at := first; at < len(runs); at++ {
				runs[at].earlier, link.earlier = link.earlier, int32(at)
			}
		}
	}
	h.runs, h.groupedRuns = runs, len(runs)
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
type AgedRun struct {
	Link, From, To int32
	Share          float32 // of its steps that were linked: 1, unless it stands for several runs
}

// EarlierRuns returns all runs of some links but their latest: first the second newest of each, then the
// third, and so on. In that order no read of memory waits for the one before, here or in a sum by link.
//
// If it may summarise, it joins a link's old runs into one that reaches back to the first
// step. Its share gives the same Φ at the served λ, and nearly the same at others.
func (h *History) EarlierRuns(links int, linkAt func(i int) *Link, summarise bool) []AgedRun {
	summarise = summarise && h.parameters.Lambda <= maxJoinLambda

	var runs []AgedRun // From holds a run's index until its turn comes
	for i := range links {
		if link := linkAt(i); link.earlier != noRun {
			runs = graph.Append(runs, AgedRun{Link: int32(i), From: link.earlier, Share: 1})
		}
	}
	for i, step := 0, int32(h.Step()); i < len(runs); i++ {
		aged, index := &runs[i], runs[i].From
		run := h.runs[index]
		aged.From, aged.To = run.Ages(step)
		switch {
		case run.earlier == noRun:
		case summarise && aged.From > oldRunAge:
			aged.To, aged.Share = step+1, float32(h.pastWeights[1+index]/h.decay.weight(Run{1, run.Last}, step))
		default:
			runs = graph.Append(runs, AgedRun{Link: aged.Link, From: run.earlier, Share: 1})
		}
	}
	return runs
}
