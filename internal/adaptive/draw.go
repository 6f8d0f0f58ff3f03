package adaptive

import (
	"math/rand/v2"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/sample"
)

// urn draws never-linked pairs among some nodes, the likelier to link the more
// often: by geometry, by activity, and by shared partners. It knows nothing of
// any Model, so that a past transition's sample can always be drawn again.
type urn struct {
	census *Census
	nodes  []int32
	shares []sample.Share // of a thousand draws
}

// newUrn takes ascending nodes, and leaves out those that the census does not know.
func (c *Census) newUrn(nodes []int32) urn {
	known, _ := slices.BinarySearch(nodes, int32(len(c.profiles)))
	u := urn{census: c, nodes: nodes[:known]}
	if known < 2 {
		return u
	}
	positions, appeals, mean := make([]engine.Position, known), make([]float64, known), 0.0
	for i, node := range u.nodes {
		positions[i], appeals[i] = c.history.Position(node), float64(c.profiles[node].appeal)
		mean += appeals[i] / float64(known)
	}
	for i := range appeals {
		appeals[i] += 0.05*mean + 1e-9
	}
	u.shares = append(engine.GeometricProposals(positions, 400), sample.Share{Proposal: sample.NewProduct(appeals), Draws: 450})
	if len(c.partners.others) > 0 {
		u.shares = append(u.shares, sample.Share{Proposal: wedges{&c.partners, u.nodes, engine.IndexByNode(u.nodes, len(c.profiles))}, Draws: 150})
	}
	return u
}

func (u urn) pairs() int { return len(u.nodes) * (len(u.nodes) - 1) / 2 }

// draw returns a weighted sample, sorted; all pairs if the draws suffice.
func (u urn) draw(seed uint64, draws int) []sample.Pair {
	shares := slices.Clone(u.shares)
	for i := range shares {
		shares[i].Draws = shares[i].Draws * draws / 1000
	}
	if draws >= u.pairs() {
		shares = []sample.Share{{Draws: draws}}
	}
	drawn := sample.Pairs(seed, len(u.nodes), shares...)
	for i, d := range drawn {
		drawn[i].Edge = graph.Edge{U: u.nodes[d.U], V: u.nodes[d.V]}
	}
	return slices.DeleteFunc(drawn, func(d sample.Pair) bool { return u.census.history.Link(d.Edge) != nil })
}

// wedges draws two partners of one node, picked by its number of partners.
type wedges struct {
	partners     *partners
	nodes, place []int32
}

func (w wedges) Draw(rng *rand.Rand) (a, b int32) {
	around := w.partners.of(w.partners.others[rng.IntN(len(w.partners.others))])
	a, b = w.place[around[rng.IntN(len(around))]], w.place[around[rng.IntN(len(around))]]
	if a < 0 || b < 0 {
		return 0, 0
	}
	return a, b
}

func (w wedges) Density(pair graph.Edge) float64 {
	return 2 * float64(w.partners.shared(graph.Edge{U: w.nodes[pair.U], V: w.nodes[pair.V]}).diluted) / float64(len(w.partners.others))
}

// inclusion returns, for items of the given sizes, chances of being kept that are
// in proportion to size, at most 1, and add up to about the given number.
func inclusion(sizes []float64, keep int) func(size float64) float64 {
	if len(sizes) <= keep {
		return func(float64) float64 { return 1 }
	}
	scale := 0.0
	for range 6 {
		sure, rest := 0, 1e-300
		for _, size := range sizes {
			if size*scale >= 1 {
				sure++
			} else {
				rest += size
			}
		}
		scale = max(scale, float64(keep-sure)/rest)
	}
	return func(size float64) float64 { return min(size*scale, 1) }
}

// thin keeps about so many items, the larger the likelier, and tells each kept one its chance.
func thin(rng *rand.Rand, sizes []float64, keep int, kept func(i int, chance float64)) {
	chanceOf, position := inclusion(sizes, keep), rng.Float64()
	for i, size := range sizes {
		chance := chanceOf(size)
		if position += chance; position >= 1 {
			position--
			kept(i, chance)
		}
	}
}
