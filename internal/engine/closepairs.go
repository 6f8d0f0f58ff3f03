package engine

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"slices"
	"sort"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// maxReach bounds how far a node looks each way in a band, so that many nodes on one angle stay cheap.
const maxReach = 256

// bands index a scene for finding close pairs without visiting all of them.
// Each band holds nodes whose scales are within a factor of two, sorted by angle.
type bands struct {
	scene   scene
	members [][]int32 // indexes into the scene; hubs' bands first
	least   []float64 // the smallest scale that a band can hold
}

func newBands(s scene) bands {
	byOctave := map[int][]int32{}
	for i, p := range s.points {
		octave := math.Ilogb(p.scale)
		byOctave[octave] = append(byOctave[octave], int32(i))
	}
	b := bands{scene: s}
	for _, octave := range slices.Sorted(maps.Keys(byOctave)) {
		members := byOctave[octave]
		slices.SortStableFunc(members, func(i, j int32) int { return cmp.Compare(s.points[i].theta, s.points[j].theta) })
		b.members, b.least = append(b.members, members), append(b.least, math.Ldexp(1, octave))
	}
	return b
}

// within yields the nodes with χ below limit from node i. Each pair comes up at
// only one of its ends: that with the greater scale, and so the fewer partners.
func (b bands) within(i int32, limit float64) iter.Seq[int32] {
	points := b.scene.points
	from := &points[i]
	return func(yield func(int32) bool) {
		for band, members := range b.members {
			if b.least[band] > from.scale {
				return
			}
			n, reach := len(members), limit/(from.scale*b.least[band])
			start := sort.Search(n, func(k int) bool { return points[members[k]].theta >= from.theta })
			seen := 0
			for _, direction := range [2]int{1, -1} {
				for k := range min(n-seen, maxReach) {
					j := members[(start+n+direction*k+min(direction, 0))%n]
					to := &points[j]
					if separation(from, to) > reach {
						break
					}
					seen++
					ours := to.scale < from.scale || to.scale == from.scale && j < i
					if ours && distance(from, to, 1) < limit && !yield(j) {
						return
					}
				}
			}
		}
	}
}

// limitFor returns about the χ below which the given number of pairs lie.
func (b bands) limitFor(pairs int) float64 {
	n := len(b.scene.points)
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
// pairs that are closest at the newest step, s.
func (h *History) closeShortlist(s scene) []graph.Edge {
	b := newBands(s)
	limit := b.limitFor(h.replayBudget(max(1<<20, 24*len(s.nodes))))
	size := len(s.nodes)/8 + 1
	return rank(ShortlistSize, parallel.Pieces(len(s.nodes), size), func(task int, leaders *TopK) {
		for i := task * size; i < min(len(s.nodes), (task+1)*size); i++ {
			for j := range b.within(int32(i), limit) {
				pair := graph.NewEdge(s.nodes[i], s.nodes[j])
				if p := h.parameters.Probability(h.NeverLinkedTerms(pair)); p > leaders.bar && h.Link(pair) == nil {
					leaders.Offer(pair, p)
				}
			}
		}
	})
}
