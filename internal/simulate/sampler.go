package simulate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// sampler draws a node's links without visiting every other node. Nodes stand in
// bands of similar scale, by angle. Walking away along a band the probability of a
// link only falls, so the walk can jump ahead by geometric draws and thin.
type sampler []band

type band struct {
	leastScale float64
	members    []member
}

type member struct {
	node         int32
	scale, theta float64
}

func newSampler(nodes []node) sampler {
	members := make([]member, len(nodes))
	for i, n := range nodes {
		members[i] = member{int32(i), n.scale, n.theta}
	}
	slices.SortFunc(members, func(a, b member) int { return cmp.Compare(a.scale, b.scale) })
	var s sampler
	for len(members) > 0 {
		least := members[0].scale
		n := sort.Search(len(members), func(i int) bool { return members[i].scale > bandRatio*least })
		slices.SortFunc(members[:n], func(a, b member) int { return cmp.Compare(a.theta, b.theta) })
		s, members = append(s, band{least, members[:n]}), members[n:]
	}
	return s
}

func separation(a, b float64) float64 { return math.Pi - math.Abs(math.Pi-math.Abs(a-b)) }

// draw calls found for each node independently with probability(χ), which must fall
// with χ. It may leave out nodes whose scale is above maxScale.
func (s sampler) draw(rng *rand.Rand, from node, maxScale float64, probability func(chi float64) float64, found func(node int32, chi float64)) {
	for _, b := range s {
		if b.leastScale > maxScale {
			return
		}
		n := len(b.members)
		first := func(theta float64) int {
			return sort.Search(n, func(i int) bool { return b.members[i].theta >= theta })
		}
		start, opposite := first(from.theta), first(from.theta+math.Pi)
		if from.theta >= math.Pi {
			opposite = n + first(from.theta-math.Pi)
		}
		b.walk(rng, from, start, 1, opposite-start, probability, found)
		b.walk(rng, from, start-1, -1, n-(opposite-start), probability, found)
	}
}

func (b band) walk(rng *rand.Rand, from node, start, direction, length int, probability func(float64) float64, found func(int32, float64)) {
	bound := 1.0
	for k := 0.0; k < float64(length); k += 1 + math.Floor(rng.ExpFloat64()/-math.Log1p(-bound)) {
		m := b.members[(start+direction*int(k)+len(b.members))%len(b.members)]
		gap := separation(from.theta, m.theta)
		if chi := from.scale * m.scale * gap; rng.Float64()*bound < probability(chi) {
			found(m.node, chi)
		}
		bound = probability(from.scale * b.leastScale * gap)
	}
}
