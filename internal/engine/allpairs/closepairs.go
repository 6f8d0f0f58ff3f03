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
)

// bands index a frame for finding close pairs without visiting all of them.
type bands struct {
	points []engine.Point
	sides  []graph.Side // nil unless the network is bipartite
	bands  []band       // those of hubs first
}

// band holds the nodes of one side whose scales are within a factor of two.
type band struct {
	minScale float64
	side     graph.Side
	members  []int32 // indexes into the frame, sorted by angle
}

func newBands(points []engine.Point, sides []graph.Side) bands {
	type key struct {
		octave int
		side   graph.Side
	}
	members := map[key][]int32{}
	for i, p := range points {
		k := key{octave: math.Ilogb(p.Scale)}
		if sides != nil {
			k.side = sides[i]
		}
		members[k] = append(members[k], int32(i))
	}
	b := bands{points: points, sides: sides}
	for k, nodes := range members {
		slices.SortStableFunc(nodes, func(i, j int32) int { return cmp.Compare(points[i].Theta, points[j].Theta) })
		b.bands = append(b.bands, band{math.Ldexp(1, k.octave), k.side, nodes})
	}
	slices.SortFunc(b.bands, func(x, y band) int { return cmp.Or(cmp.Compare(x.minScale, y.minScale), cmp.Compare(x.side, y.side)) })
	return b
}

// within yields the nodes with χ below limit from node i. Each pair comes up at
// only one of its ends: that with the greater scale, and so the fewer partners.
func (b bands) within(i int32, limit float64) iter.Seq[int32] {
	points := b.points
	from := &points[i]
	return func(yield func(int32) bool) {
		for _, band := range b.bands {
			if band.minScale > from.Scale {
				return
			}
			if b.sides != nil && !engine.Opposite(b.sides[i], band.side) {
				continue
			}
			members := band.members
			n, maxSeparation := len(members), limit/(from.Scale*band.minScale)
			start := sort.Search(n, func(k int) bool { return points[members[k]].Theta >= from.Theta })
			seen := 0
			for _, direction := range [2]int{1, -1} {
				for k := range min(n-seen, maxBandScan) {
					j := members[(start+n+direction*k+min(direction, 0))%n]
					to := &points[j]
					if engine.Separation(from, to) > maxSeparation {
						break
					}
					seen++
					ours := to.Scale < from.Scale || to.Scale == from.Scale && j < i
					if ours && engine.ExpDistance(from, to, 1) < limit && !yield(j) {
						return
					}
				}
			}
		}
	}
}

// limitFor returns about the χ below which the given number of pairs lie.
func (b bands) limitFor(pairs int) float64 {
	n := len(b.points)
	stride := n/1024 + 1
	low, high := -40.0, 40.0 // ln χ
	for range 12 {
		middle, found := (low+high)/2, 0
		for i := 0; i < n && found <= pairs; i += stride {
			for range b.within(int32(i), math.Exp(middle)) {
				found += stride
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

// closeShortlist stands in for the triangle's shortlist: it replays only the
// pairs that are closest at h's newest step, f.
func closeShortlist(h *engine.History, f engine.PreparedFrame) []graph.Edge {
	b := newBands(f.Points, h.Sides(f.Nodes))
	limit := b.limitFor(replayBudget(h, max(minClosePairs, closePairsPerNode*len(f.Nodes))))
	size := len(f.Nodes)/8 + 1
	return engine.SearchTopK(ShortlistSize, parallel.Pieces(len(f.Nodes), size), func(task int, top *engine.TopK) {
		for i := task * size; i < min(len(f.Nodes), (task+1)*size); i++ {
			for j := range b.within(int32(i), limit) {
				pair := graph.NewEdge(f.Nodes[i], f.Nodes[j])
				if p := h.Parameters().Probability(h.NeverLinkedTerms(pair)); p > top.Threshold() && h.Link(pair) == nil {
					top.Offer(pair, p)
				}
			}
		}
	})
}
