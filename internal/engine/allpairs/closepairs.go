package allpairs

import (
	"iter"
	"math"
	"math/bits"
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
	minScale float64
	side     graph.Side // NoSide for all, unless the network is bipartite
	members  []member   // sorted by angle
}

// member is a node with its point, so that a search reads memory in order.
type member struct {
	engine.Point
	node int32
	side graph.Side
}

// A float64 has so many exponents, above so many bits.
const octaves, mantissaBits = 1 << 11, 52

// octave is the exponent of the member's scale, as it is stored.
func (m *member) octave() uint64 { return math.Float64bits(m.Scale) >> mantissaBits }

// newBands leaves out the nodes that cannot link for want of a side.
func newBands(h *engine.History, f engine.PreparedFrame) bands {
	angles := make([]float64, len(f.Points))
	for i, p := range f.Points {
		angles[i] = p.Theta
	}
	order, b := radix.Order(angles), bands{byAngle: make([]member, len(angles))}
	parallel.Ranges(len(order), maxSectorNodes, func(from, to int) {
		for k, i := range order[from:to] {
			b.byAngle[from+k] = member{f.Points[i], f.Nodes[i], h.Side(f.Nodes[i])}
		}
	})
	if h.Bipartite() {
		b.byAngle = slices.DeleteFunc(b.byAngle, func(m member) bool { return m.side == graph.NoSide })
	}
	var sizes, places [graph.Right + 1][octaves]int32 // counting first spares the copies that growing lists would make
	for i := range b.byAngle {
		sizes[b.byAngle[i].side][b.byAngle[i].octave()]++
	}
	for octave := range uint64(octaves) {
		for side := range graph.Right + 1 {
			if size := sizes[side][octave]; size > 0 {
				places[side][octave] = int32(len(b.bands))
				b.bands = append(b.bands, band{math.Float64frombits(octave << mantissaBits), side, make([]member, 0, size)})
			}
		}
	}
	for _, m := range b.byAngle {
		band := &b.bands[places[m.side][m.octave()]]
		band.members = append(band.members, m)
	}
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
	stride := len(b.byAngle)/512 + 1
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
// at h's newest step, f. It widens the search in rounds, until one adds next to nothing. Each round
// costs more than all before it, so it is first tried on a few sectors of the circle.
func closeShortlist(h *engine.History, f engine.PreparedFrame, report progress.Func) []graph.Edge {
	s := closeSearch{history: h, bands: newBands(h, f), best: engine.NewTopK(ShortlistSize)}
	groups := s.sectors()
	most := replayBudget(h, max(minClosePairs, closePairsPerNode*len(f.Nodes)))
	for pairs, round := min(max(firstClosePairs, len(f.Nodes)), most), 1; ; pairs, round = min(closeGrowth*pairs, most), round+1 {
		s.span = span{s.span.high, max(s.span.high, s.limitFor(pairs))}
		gain := s.search(groups[0])
		if s.best.Len() == ShortlistSize && gain == 0 {
			return s.best.Pairs()
		}
		for _, group := range groups[1:] {
			gain += s.search(group)
		}
		if pairs == most || s.best.Len() == ShortlistSize && gain < minCloseGain {
			return s.best.Pairs()
		}
		report.Report(1 - math.Ldexp(1, -round))
	}
}

// closeSearch is the state of closeShortlist.
type closeSearch struct {
	bands
	history *engine.History
	span    span // of the current round
	best    *engine.TopK
}

// sectors cuts the circle into sectors, and deals them into evenly spaced groups. Each group after the
// first is as large as all before it, which have set a floor for it.
func (b bands) sectors() (groups [sectorGroups][][]member) {
	number := uint(0)
	for sector := range slices.Chunk(b.byAngle, min(len(b.byAngle)/minSectors+1, maxSectorNodes)) {
		group := max(sectorGroups-1-bits.TrailingZeros(number), 0)
		groups[group] = append(groups[group], sector)
		number++
	}
	return groups
}

// search takes the round's pairs of some sectors into the best, and returns how many beat the last of those.
func (s *closeSearch) search(sectors [][]member) (gain int) {
	h, floor := s.history, s.best.Threshold()
	found := engine.SearchTopK(ShortlistSize, closeTasks, func(task int, top *engine.TopK) {
		for _, sector := range sectors[task*len(sectors)/closeTasks : (task+1)*len(sectors)/closeTasks] {
			h.Prefetch(len(sector), func(i int) int32 { return sector[i].node })
			h.OfferNewLinks(top, floor, s.within(sector, s.span))
		}
	})
	for _, pair := range found {
		s.best.Offer(pair, h.Parameters().Probability(h.NeverLinkedTerms(pair)))
	}
	return len(found)
}
