package simulate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// circle draws a node's links without visiting every other node. Nodes stand in
// rings of similar scale, by angle. Walking away along a ring the chance of a
// link only falls, so the walk can jump ahead by geometric draws and thin.
type circle []ring

type ring struct {
	leastScale float64
	members    []member
}

type member struct {
	node         int32
	scale, theta float64
}

func newCircle(nodes []node) circle {
	members := make([]member, len(nodes))
	for i, n := range nodes {
		members[i] = member{int32(i), n.scale, n.theta}
	}
	slices.SortFunc(members, func(a, b member) int { return cmp.Compare(a.scale, b.scale) })
	var c circle
	for len(members) > 0 {
		least := members[0].scale
		n := sort.Search(len(members), func(i int) bool { return members[i].scale > 3*least })
		slices.SortFunc(members[:n], func(a, b member) int { return cmp.Compare(a.theta, b.theta) })
		c, members = append(c, ring{least, members[:n]}), members[n:]
	}
	return c
}

func separation(a, b float64) float64 { return math.Pi - math.Abs(math.Pi-math.Abs(a-b)) }

// draw calls hit for each node independently with chance(χ), which must fall
// with χ. It may leave out nodes whose scale is above maxScale.
func (c circle) draw(rng *rand.Rand, from node, maxScale float64, chance func(chi float64) float64, hit func(node int32, chi float64)) {
	for _, r := range c {
		if r.leastScale > maxScale {
			return
		}
		n := len(r.members)
		first := func(theta float64) int {
			return sort.Search(n, func(i int) bool { return r.members[i].theta >= theta })
		}
		start, opposite := first(from.theta), first(from.theta+math.Pi)
		if from.theta >= math.Pi {
			opposite = n + first(from.theta-math.Pi)
		}
		r.walk(rng, from, start, 1, opposite-start, chance, hit)
		r.walk(rng, from, start-1, -1, n-(opposite-start), chance, hit)
	}
}

func (r ring) walk(rng *rand.Rand, from node, start, direction, length int, chance func(float64) float64, hit func(int32, float64)) {
	ceiling := 1.0
	for k := 0.0; k < float64(length); k += 1 + math.Floor(rng.ExpFloat64()/-math.Log1p(-ceiling)) {
		m := r.members[(start+direction*int(k)+len(r.members))%len(r.members)]
		gap := separation(from.theta, m.theta)
		if chi := from.scale * m.scale * gap; rng.Float64()*ceiling < chance(chi) {
			hit(m.node, chi)
		}
		ceiling = chance(from.scale * r.leastScale * gap)
	}
}
