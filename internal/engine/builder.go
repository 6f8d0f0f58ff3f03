package engine

import (
	"cmp"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Builder adds many steps to a History in time linear in their size, and gives
// the same bits as Extend. It makes none of the histories in between.
type Builder struct {
	h         *History
	base      int       // the step at which it began
	open      []pairRun // the runs that reach the newest step, sorted by pair
	spareOpen []pairRun
	ended     []pairRun // each pair's in order of time
}

type pairRun struct {
	graph.Edge
	Run
}

// Builder starts from h, which stays usable.
func (h *History) Builder() *Builder { return &Builder{h: h.clone(0), base: h.Step()} }

// Step is the number of steps so far.
func (b *Builder) Step() int { return b.h.Step() }

// Add adds a step whose fit (nil for none) is known.
func (b *Builder) Add(frame Frame, fit *Parameters) {
	f := frame.Prepare(b.Step() + 1)
	b.h.addStep(f, &stepRecord{f.Temperature, fit})
	b.h.addPositions(f)

	before, now, step := b.open, b.spareOpen[:0], int32(f.Step)
	for _, edge := range f.Edges {
		for ; len(before) > 0 && before[0].Compare(edge) < 0; before = before[1:] {
			b.ended = graph.Append(b.ended, before[0])
		}
		run := pairRun{edge, Run{step, step}}
		if len(before) > 0 && before[0].Edge == edge {
			run.First, before = before[0].First, before[1:]
		}
		now = append(now, run)
	}
	for _, run := range before {
		b.ended = graph.Append(b.ended, run)
	}
	b.open, b.spareOpen = now, b.open
}

// History returns the result. The builder must not be used again.
func (b *Builder) History() *History {
	b.ended = append(b.ended, b.open...)
	h, runs := b.h, b.ended
	h.seal()
	byNode := graph.NewAdjacency(h.Nodes(), func(add func(from, to int32)) {
		for i, run := range runs {
			add(run.U, int32(i))
		}
	})
	var (
		own   []pairRun
		edges []graph.Edge
	)
	for k, old := range h.links.blocks {
		own, edges = own[:0], edges[:0]
		for node := k * blockNodes; node < min((k+1)*blockNodes, h.Nodes()); node++ {
			indexes := byNode.Of(int32(node))
			slices.SortStableFunc(indexes, func(i, j int32) int { return cmp.Compare(runs[i].V, runs[j].V) })
			for _, i := range indexes {
				own, edges = append(own, runs[i]), append(edges, runs[i].Edge)
			}
		}
		block, at := old.merged(slices.Compact(edges))
		for i, run := range own {
			if i > 0 && run.Edge != own[i-1].Edge {
				at = at[1:]
			}
			h.addRun(&block.links[at[0]], run.Run)
		}
		h.links.blocks[k] = block
		h.links.pairs += len(block.links) - len(old.links)
	}
	h.resumeGOld(b.base)
	h.weighRuns()
	*b = Builder{}
	return h
}

// resumeGOld brings g_old up to the newest step in all rows, which must be the
// history's own. Each link holds its value after the step since, or none.
func (h *History) resumeGOld(since int) {
	parallel.Ranges(h.Nodes(), blockNodes, func(from, to int) {
		for node := int32(from); node < int32(to); node++ {
			row := h.links.row(node)
			for k := range row {
				link, start := &row[k], since
				if link.gOld == (ewma{}) {
					start = 0
				}
				link.gOld = h.old.resumeEWMA(graph.Edge{U: node, V: link.other}, link.gOld, start)
			}
		}
	})
}
