package engine

import (
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Outcomes says what a coming step holds for the eligible pairs that have linked before it, or do in it.
type Outcomes struct {
	Cases      []Case        // sorted
	LongLapsed LapsedSummary // of the pairs that Cases leaves out
	// Others is the number of all other pairs of known, present nodes that can link. Those that
	// have been together are eligible too.
	Others int64

	history  *History
	allCases func() []Case
}

// Cases returns every case of the transition from h to next.
func (h *History) Cases(next *History) []Case {
	return h.Outcomes(next.present, next.Edges(), false).Cases
}

// Outcomes sets h against a coming step, on all cores. If it may summarise, and the
// history has many lapsed pairs, it does so for the long-lapsed that stay unlinked.
func (h *History) Outcomes(present []int32, edges []graph.Edge, summarise bool) Outcomes {
	var summariser *lapsedSummariser
	parts := h.outcomeParts(h.Known(present), edges)
	if summarise && h.EverLinked()-len(h.Edges()) >= minSummarised {
		summariser = newLapsedSummariser(h, len(parts))
	}

	// Counting the cases first spares the copies that growing lists would make. Where they are few
	// among the ever-linked pairs, listing them costs less than a second pass.
	starts, listCases := make([]int, len(parts)+1), summariser != nil && h.EverLinked() > minListRatio*len(edges)
	parallel.For(len(parts), func(k int) {
		var listed []PairOutcome
		cases, lapsed := 0, summariser.part(k)
		for pair := range parts[k] {
			switch {
			case !h.couldLink(pair.Edge):
			case summariser.takes(pair):
				lapsed.add(pair.Link)
			case listCases:
				listed = graph.Append(listed, pair)
			default:
				cases++
			}
		}
		starts[k+1] = cases + len(listed)
		if listCases {
			parts[k] = slices.Values(listed)
		}
	})
	for k := range parts {
		starts[k+1] += starts[k]
	}

	o := Outcomes{Cases: make([]Case, starts[len(parts)]), history: h}
	o.allCases = sync.OnceValue(func() []Case { return h.Outcomes(present, edges, false).Cases })
	parallel.For(1+len(parts), func(task int) {
		if task == 0 {
			o.LongLapsed = summariser.finish()
			return
		}
		cases := o.Cases[starts[task-1]:starts[task-1]]
		for pair := range parts[task-1] {
			if !summariser.takes(pair) && h.couldLink(pair.Edge) {
				cases = cases[:len(cases)+1]
				c := &cases[len(cases)-1]
				c.Edge, c.Link, c.Linked = pair.Edge, pair.Link, pair.Linked
			}
		}
	})
	o.Others = h.PairsAmong(h.Known(present)) - int64(len(o.Cases)) - o.LongLapsed.Pairs
	o.Cases = h.withTerms(o.Cases)
	return o
}

// couldLink reports whether both of a coming step's nodes are known, and can link.
func (h *History) couldLink(pair graph.Edge) bool { return int(pair.V) < h.Nodes() && h.CanLink(pair) }

// outcomeParts cuts the outcomes of some known nodes into the parts of a scan.
func (h *History) outcomeParts(known []int32, edges []graph.Edge) (parts []iter.Seq[PairOutcome]) {
	others := NewNodeSet(known, h.Nodes())
	for _, nodes := range h.ScanParts(known) {
		if len(nodes) > 0 {
			parts = append(parts, h.table().outcomes(nodes, others, edgesOf(edges, nodes[0], nodes[len(nodes)-1]+1)))
		}
	}
	return parts
}

// withTerms gives cases their terms, and drops the new links of nodes that were never together.
func (h *History) withTerms(cases []Case) []Case {
	var neverTogether atomic.Bool
	parallel.Ranges(len(cases), 4*replaysPerTask, func(from, to int) {
		var fresh []*Case
		for batch := range slices.Chunk(cases[from:to], BatchLinks) {
			fresh = h.setLinkTerms(batch, fresh)
		}
		for i := range h.Prefetched(0, len(fresh), func(i int) int32 { return fresh[i].V }) {
			c := fresh[i]
			c.Terms = h.NeverLinkedTerms(c.Edge)
			if c.NeverTogether {
				neverTogether.Store(true)
			}
		}
	})
	if !neverTogether.Load() {
		return cases
	}
	return slices.DeleteFunc(cases, func(c Case) bool { return c.NeverTogether })
}

// setLinkTerms gives their LinkTerms to the ever-linked pairs of a batch, and appends the others to a list.
func (h *History) setLinkTerms(batch []Case, others []*Case) []*Case {
	var room [BatchLinks]float64
	cases, links := make([]*Case, 0, BatchLinks), make([]*Link, 0, BatchLinks)
	for i := range batch {
		if c := &batch[i]; c.Link != nil {
			cases, links = append(cases, c), append(links, c.Link)
		} else {
			others = append(others, c)
		}
	}
	for i, phi := range h.phis(links, &room) {
		c := cases[i]
		c.Phi, c.Odds, c.Class = phi, h.gOld(c.Edge, c.Link).odds(), h.classOf(c.Link)
	}
	return others
}

// Transition joins the outcomes with the never-linked pairs that stayed unlinked: their cells, and their number.
func (o *Outcomes) Transition(cells []Cell, unlinked int64) *Transition {
	counts := Counts{Lapsed: {Pairs: o.LongLapsed.Pairs}, NeverLinked: {Pairs: unlinked}}
	for i := range o.Cases {
		c := &o.Cases[i]
		counts[c.Class].Pairs++
		if c.Linked {
			counts[c.Class].Links++
		}
	}
	return &Transition{Parameters: o.history.parameters, Cases: o.Cases, LongLapsed: o.LongLapsed.Cells, Cells: cells, Counts: counts, allCases: o.allCases}
}
