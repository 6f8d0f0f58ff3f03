package engine

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/kernel"
)

// ShortlistSize is how many of the likeliest new links a step finds. It exceeds
// what users may ask for, so that ranking in float32 first loses none of those.
const ShortlistSize = 1280

// shortlist returns the likeliest new links among the present nodes, after
// finish. The leaders so far set a bar on the odds, and the vector kernel passes
// over all pairs below it.
func (p *pass) shortlist(parameters Parameters) []graph.Edge {
	present := make([]float32, len(p.slots))
	for _, i := range p.present {
		present[i] = 1
	}
	bounds := p.shards()
	bounds = thin(bounds, 4) // each task must fill its own leaders before its bar bites
	return rank(ShortlistSize, len(bounds)-1, func(task int, leaders *TopK) {
		mask := slices.Clone(present)
		for i := bounds[task]; i < bounds[task+1]; i++ {
			if p.at[i] < 0 {
				continue
			}
			skipped := p.skipped.Of(int32(i))
			for _, j := range skipped {
				mask[j] = maskSkipped
			}
			p.offerRow(&p.slots[i], mask, parameters, leaders)
			for _, j := range skipped {
				mask[j] = present[j]
			}
		}
	})
}

// thin keeps every n-th bound, and the last.
func thin(bounds []int, n int) []int {
	var kept []int
	for i, bound := range bounds {
		if i%n == 0 || i == len(bounds)-1 {
			kept = append(kept, bound)
		}
	}
	return kept
}

func (p *pass) offerRow(row *slot, mask []float32, parameters Parameters, leaders *TopK) {
	var (
		above [chunk / 8]byte
		rest  kernel.Far
	)
	gain := parameters.gain()
	for from := 0; from < len(row.odds); from += chunk {
		to := min(from+chunk, len(row.odds))
		odds := row.odds[from:to] // given in place of spent too, which halves the memory read
		kernel.Survey(above[:], &rest, odds, odds, mask[from:], float32(parameters.leastOdds(leaders.bar)), math.MaxFloat32)
		for k := range setBits(&above, to-from) {
			j := from + k
			// Ties are not offered: where ω2 has passed every C, all pairs tie at 0.
			if value := openness(parameters.Omega2, float64(row.spent[j])) * pred(gain, float64(row.odds[j])); value > leaders.bar {
				leaders.Offer(graph.NewEdge(row.node, p.slots[j].node), value)
			}
		}
	}
}
