package allpairs

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sort"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/progress"
	"github.com/linkcast/linkcast/internal/radix"
)

// bands index a frame for finding close pairs without visiting all of them.
type bands struct {
	byAngle []member // all nodes
	bands   []band   // those of hubs first
}

// band holds the nodes of one side whose scales are within a factor of two.
type band struct {
	bandKey
	members []member // sorted by angle
}

type bandKey struct {
	minScale float64
	side     graph.Side // NoSide for all, unless the network is bipartite
}

// member is a node with its point, so that a search reads memory in order.
type member struct {
	engine.Point
	node int32
	side graph.Side
}

// newBands leaves out the nodes that cannot link for want of a side.
func newBands(h *engine.History, f engine.PreparedFrame) bands {
	angles := make([]float64, len(f.Points))
	for i, p := range f.Points {
		angles[i] = p.Theta
	}
	b := bands{byAngle: make([]member, 0, len(angles))}
	for _, i := range radix.Order(angles) {
		if side := h.Side(f.Nodes[i]); side != graph.NoSide || !h.Bipartite() {
			b.byAngle = append(b.byAngle, member{f.Points[i], f.Nodes[i], side})
		}
	}
	for _, m := range b.byAngle {
		key := bandKey{math.Ldexp(1, math.Ilogb(m.Scale)), m.side}
		k := slices.IndexFunc(b.bands, func(x band) bool { return x.bandKey == key })
		if k < 0 {
			k, b.bands = len(b.bands), append(b.bands, band{bandKey: key})
		}
		b.bands[k].members = graph.Append(b.bands[k].members, m)
	}
	slices.SortFunc(b.bands, func(x, y band) int { return cmp.Or(cmp.Compare(x.minScale, y.minScale), cmp.Compare(x.side, y.side)) })
	return b
}

// seek returns the index of the first member at or past an angle, given one that is not beyond it.
func (b *band) seek(from int, theta float64) int {
	rest := b.members[from:]
	for i := range min(len(rest), 4) {
		if rest[i].Theta >= theta {
			return from + i
		}
	}
	return from + sort.Search(len(rest), func(i int) bool { return rest[i].Theta >= theta })
}

// span is the values of χ from low up to, but not including, high.
type span struct{ low, high float64 }

// within yields the pairs with χ in a span of some nodes, which are sorted by angle. Successive pairs
// therefore share most of their nodes, whose trajectories stay in the cache. Each pair comes up at
// only one of its ends: that with the greater scale, and so the fewer partners.
func (b bands) within(nodes []member, wanted span) iter.Seq[graph.Edge] {
	return func(yield func(graph.Edge) bool) {
		starts := make([]int, len(b.bands))
		for i := range nodes {
			from := &nodes[i]
			for k := 0; k < len(b.bands) && b.bands[k].minScale <= from.Scale; k++ {
				band := &b.bands[k]
				if from.side != graph.NoSide && from.side == band.side {
					continue
				}
				starts[k] = band.seek(starts[k], from.Theta)
				if !band.around(starts[k], from, wanted, yield) {
					return
				}
			}
		}
	}
}

// around yields a node's pairs in a band, going each way from its place there. It reports whether yield wants more.
func (b *band) around(start int, from *member, wanted span, yield func(graph.Edge) bool) bool {
	n, seen, maxSeparation := len(b.members), 0, wanted.high/(from.Scale*b.minScale)
	for _, direction := range [2]int{1, -1} {
		at := start + min(direction, 0)
		for range min(n-seen, maxBandScan) {
			if at == n || at < 0 {
				at -= direction * n
			}
			to := &b.members[at]
			separation := engine.Separation(&from.Point, &to.Point)
			if separation > maxSeparation {
				break
			}
			seen, at = seen+1, at+direction
			ours := to.Scale < from.Scale || to.Scale == from.Scale && to.node < from.node
			if chi := from.Scale * to.Scale * separation; ours && wanted.low <= chi && chi < wanted.high && !yield(graph.NewEdge(from.node, to.node)) {
				return false
			}
		}
	}
	return true
}

// limitFor returns about the χ below which the given number of pairs lie.
func (b bands) limitFor(pairs int) float64 {
	var some []member
	stride := len(b.byAngle)/1024 + 1
	for i := 0; i < len(b.byAngle); i += stride {
		some = append(some, b.byAngle[i])
	}
	low, high := -40.0, 40.0 // ln χ
	for range 12 {
		middle, found := (low+high)/2, 0
		for range b.within(some, span{0, math.Exp(middle)}) {
			found += stride
			if found > pairs {
				break
			}
		}
		if found > pairs {
			high = middle
		} else {
			low = middle
		}
	}
	return math.Exp(low)
}

// closeShortlist stands in for the triangle's shortlist: it replays only the pairs that are closest
// at h's newest step, f. It widens the search in rounds, until one adds next to nothing.
func closeShortlist(h *engine.History, f engine.PreparedFrame, report progress.Func) (best []graph.Edge) {
	probability := func(pair graph.Edge) float64 { return h.Parameters().Probability(h.NeverLinkedTerms(pair)) }
	b, most := newBands(h, f), replayBudget(h, max(minClosePairs, closePairsPerNode*len(f.Nodes)))
	var searched span
	for pairs, round := min(max(firstClosePairs, len(f.Nodes)), most), 1; ; pairs, round = min(closeGrowth*pairs, most), round+1 {
		floor := math.Inf(-1)
		if len(best) == ShortlistSize {
			floor = probability(best[len(best)-1])
		}
		searched = span{searched.high, max(searched.high, b.limitFor(pairs))}
		found := b.search(h, searched, floor)
		best = engine.RankPairs(ShortlistSize, append(best, found...), probability)
		if pairs == most || len(best) == ShortlistSize && len(found) < minCloseGain {
			return best
		}
		report.Report(1 - math.Ldexp(1, -round))
	}
}

// search returns the likeliest new links with χ in a span and a probability above a floor.
func (b bands) search(h *engine.History, wanted span, floor float64) []graph.Edge {
	size := len(b.byAngle)/closeTasks + 1
	return engine.SearchTopK(ShortlistSize, parallel.Pieces(len(b.byAngle), size), func(task int, top *engine.TopK) {
		h.OfferNewLinks(top, floor, b.within(b.byAngle[task*size:min(len(b.byAngle), (task+1)*size)], wanted))
	})
}
