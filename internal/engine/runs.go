package engine

import (
	"iter"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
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
	blocks := h.links.blocks
	starts := make([]int32, len(blocks)+1)
	parallel.For(len(blocks), func(k int) { starts[k+1] = h.countPastRuns(blocks[k].links) })
	for k := range blocks {
		starts[k+1] += starts[k]
	}
	room := len(h.runs) + 2*(len(h.runs)+h.links.pairs)/regroupShare // enough until the next time
	runs := make([]pastRun, starts[len(blocks)], room)
	parallel.For(len(blocks), func(k int) {
		if blocks[k] == shared[k] {
			blocks[k] = &rowBlock{blocks[k].starts, slices.Clone(blocks[k].links)}
		}
		h.moveRuns(runs[:starts[k]], blocks[k].links)
	})
	h.runs, h.groupedRuns, h.pastWeights = runs, len(runs), nil
}

func (h *History) countPastRuns(links []Link) (count int32) {
	for i := range links {
		for at := links[i].earlier; at != noRun; at = h.runs[at].earlier {
			count++
		}
	}
	return count
}

// moveRuns appends the past runs of some links to a list that has room for them, and makes the links point there.
func (h *History) moveRuns(runs []pastRun, links []Link) {
	for i := range links {
		link, first := &links[i], len(runs)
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

// weighRuns sums the weights of every pair's past runs in one pass, after which any Φ takes O(1). It goes on from
// those that it has weighed before. Runs from beyond the newest step, which AsOf leaves in the list, belong to no pair.
func (h *History) weighRuns() {
	step, decay, weighed := int32(h.Step()), h.decay, max(len(h.pastWeights)-1, 0)
	weights := slices.Grow(h.pastWeights, 1+len(h.runs)-len(h.pastWeights))[:1+len(h.runs)]
	for i, run := range h.runs[weighed:] {
		if run.Last < step {
			weights[1+weighed+i] = weights[1+run.earlier] + decay.weight(run.Run, step)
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

// phi is Φ at the newest step. The sums in pastWeights give the bits of linkedWeight.
func (h *History) phi(l *Link) float64 {
	step := int32(h.Step())
	if h.pastWeights == nil {
		return phiOf(h.linkedWeight(l.Latest, l.earlier, step), h.decay.total(step))
	}
	return phiOf(h.pastWeights[1+l.earlier]+h.decay.weight(l.Latest, step), h.decay.total(step))
}

// phis returns the phi of each of at most BatchLinks links. Its loops are so short that their waits for memory overlap.
func (h *History) phis(links []*Link, room *[BatchLinks]float64) []float64 {
	phis, past, decay, step := room[:len(links)], h.pastWeights, h.decay, int32(h.Step())
	if past == nil {
		for i, l := range links {
			phis[i] = h.phi(l)
		}
		return phis
	}
	for i, l := range links {
		phis[i] = past[1+l.earlier]
	}
	total := decay.total(step)
	for i, l := range links {
		phis[i] = phiOf(phis[i]+decay.weight(l.Latest, step), total)
	}
	return phis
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

	runs := make([]AgedRun, links) // From holds a run's index until its turn comes
	for i := range runs {
		runs[i] = AgedRun{Link: int32(i), From: linkAt(i).earlier, Share: 1}
	}
	runs = slices.DeleteFunc(runs, func(r AgedRun) bool { return r.From == noRun })
	for i, fetched, step := 0, 0, int32(h.Step()); i < len(runs); i++ {
		if i == fetched {
			fetched = min(i+BatchLinks, len(runs))
			h.prefetchAged(runs[i:fetched], summarise)
		}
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
