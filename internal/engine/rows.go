package engine

import (
	"slices"
	"sort"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// linkTable holds the ever-linked pairs. A node's row has its links with greater nodes, sorted.
type linkTable struct {
	blocks []*rowBlock
	pairs  int
	edges  []graph.Edge // those linked at the newest step
}

// rowBlock holds the rows of blockNodes consecutive nodes end to end. Histories share
// the blocks that have no present node.
type rowBlock struct {
	starts [blockNodes + 1]int32
	links  []Link
}

var emptyBlock = new(rowBlock)

func (b *rowBlock) row(i int32) []Link { return b.links[b.starts[i]:b.starts[i+1]] }

func (t *linkTable) row(node int32) []Link {
	return t.blocks[uint32(node)/blockNodes].row(int32(uint32(node) % blockNodes))
}

// grow gives so many nodes a row.
func (t *linkTable) grow(nodes int) {
	t.blocks = padded(t.blocks, parallel.Pieces(nodes, blockNodes), emptyBlock)
}

// find returns a pair's link, or nil.
func (t *linkTable) find(pair graph.Edge) *Link {
	row := t.row(pair.U)
	for len(row) > 1 {
		if half := len(row) / 2; row[half].other <= pair.V {
			row = row[half:]
		} else {
			row = row[:half]
		}
	}
	if len(row) == 0 || row[0].other != pair.V {
		return nil
	}
	return &row[0]
}

// edgesOf returns those of some sorted edges whose lesser node is in [from, to).
func edgesOf(edges []graph.Edge, from, to int32) []graph.Edge {
	edges = edges[sort.Search(len(edges), func(k int) bool { return edges[k].U >= from }):]
	return edges[:sort.Search(len(edges), func(k int) bool { return edges[k].U >= to })]
}

// merged returns a copy of a block with a blank link for each of its nodes' sorted edges
// that it lacks, and the index of each edge's link in that copy.
func (b *rowBlock) merged(edges []graph.Edge) (*rowBlock, []int32) {
	var (
		merged  = &rowBlock{}
		at      = make([]int32, len(edges))
		missing []int32 // indexes into edges
		next    int32   // the first of b's links that is not below the edge
	)
	for k, edge := range edges {
		i := uint32(edge.U) % blockNodes
		end := b.starts[i+1]
		next = max(next, b.starts[i])
		for next < end && b.links[next].other < edge.V {
			next++
		}
		at[k] = next + int32(len(missing))
		if next == end || b.links[next].other != edge.V {
			missing = append(missing, int32(k))
			merged.starts[i+1]++
		}
	}
	added := int32(0)
	for i, count := range merged.starts {
		added += count
		merged.starts[i] = b.starts[i] + added
	}
	links, rest := make([]Link, 0, len(b.links)+len(missing)), b.links
	for _, k := range missing {
		before := int(at[k]) - len(links)
		links, rest = append(append(links, rest[:before]...), Link{other: edges[k].V, earlier: noRun}), rest[before:]
	}
	links = append(links, rest...)
	merged.links = links
	return merged, at
}

// addLinks merges a frame's edges into a new History, and brings g_old and Φ up to date.
func (h *History) addLinks(f PreparedFrame) {
	now, step, shared := f.pointsByNode(h.Nodes()), int32(f.Step), slices.Clone(h.links.blocks)
	added, returning := make([]int, len(h.links.blocks)), make([][]*Link, len(h.links.blocks))
	h.pastWeights = make([]float64, 0, 1+len(h.runs)+len(f.Edges)/returningRoom)
	parallel.For(1+len(h.links.blocks), func(task int) {
		if task == 0 { // the runs so far, which no other task changes
			h.weighRuns()
			return
		}
		k := task - 1
		first, old := int32(k*blockNodes), h.links.blocks[k]
		points := now[first:min(int(first)+blockNodes, len(now))]
		if !slices.ContainsFunc(points, func(p Point) bool { return p.step == step }) {
			return
		}
		edges := edgesOf(f.Edges, first, first+blockNodes)
		block, at := old.merged(edges)
		h.advanceGOld(block, points, now)
		h.startGOld(block, edges, at, now)
		for _, i := range at {
			if link := &block.links[i]; !link.joinRun(Run{step, step}) {
				returning[k] = append(returning[k], link)
			}
		}
		h.links.blocks[k], added[k] = block, len(block.links)-len(old.links)
	})
	for k, links := range returning { // on one core, since all rows share h.runs
		h.links.pairs += added[k]
		for _, link := range links {
			h.addRun(link, Run{step, step})
		}
	}
	h.regroupRuns(shared)
	h.weighRuns()
}

// joinRun records a run that is later than all of a link's, unless a gap lies between them.
func (l *Link) joinRun(run Run) (joined bool) {
	switch {
	case l.Latest == Run{}:
		l.Latest.First = run.First
	case l.Latest.Last < run.First-1:
		return false
	}
	l.Latest.Last = run.Last
	return true
}

// addRun records a run that is later than all of a link's.
func (h *History) addRun(link *Link, run Run) {
	if !link.joinRun(run) {
		h.runs = append(h.runs, pastRun{link.Latest, link.earlier})
		link.Latest, link.earlier = run, int32(len(h.runs)-1)
	}
}

// advanceGOld brings g_old up to the newest step in a new block, but for its blank links. here has that step's points
// for the block's nodes, and now for all.
func (h *History) advanceGOld(block *rowBlock, here, now []Point) {
	var (
		links [BatchLinks]*Link
		chis  [BatchLinks]float64
	)
	step, size := int32(h.Step()), 0
	for i := range here {
		if len(now) > CachedNodes && i%prefetchNodes == 0 {
			prefetchPoints(block.links[block.starts[i]:block.starts[i+prefetchNodes]], now)
		}
		if here[i].step != step {
			continue
		}
		row := block.row(int32(i))
		for k := range row {
			link, there := &row[k], &now[row[k].other]
			if link.gOld.g == 0 || there.step != step {
				continue
			}
			links[size], chis[size] = link, here[i].Scale*there.Scale*Separation(&here[i], there)
			size++
			if size == BatchLinks {
				h.addGeometry(links[:], chis[:])
				size = 0
			}
		}
	}
	h.addGeometry(links[:size], chis[:size])
}

// addGeometry adds the newest step's χ to the g_old of some links. Short loops let the processor work on several at once.
func (h *History) addGeometry(links []*Link, chis []float64) {
	inverseT, beta, expDistances := h.old.Rules[h.Step()].InverseT, h.old.Beta, chis
	for i, chi := range chis {
		expDistances[i] = expDistanceOf(chi, inverseT)
	}
	for i, link := range links {
		link.gOld = link.gOld.add(expDistances[i], beta)
	}
}

// startGOld gives a g_old to each blank link of a new block. Its edges' links are at the given indexes.
func (h *History) startGOld(block *rowBlock, edges []graph.Edge, at []int32, now []Point) {
	var fresh []int
	for k, i := range at {
		if block.links[i].gOld.g == 0 {
			fresh = append(fresh, k)
		}
	}
	if h.Step() == 1 { // the same, without reading the trajectories
		for _, k := range fresh {
			block.links[at[k]].gOld = newEWMA(ExpDistance(&now[edges[k].U], &now[edges[k].V], h.old.Rules[1].InverseT))
		}
		return
	}
	for i := range h.Prefetched(0, len(fresh), func(i int) int32 { return edges[fresh[i]].V }) {
		block.links[at[fresh[i]]].gOld = h.old.resumeEWMA(edges[fresh[i]], ewma{}, 0)
	}
}
