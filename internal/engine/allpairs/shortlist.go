package allpairs

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/kernel"
	"github.com/linkcast/linkcast/internal/parallel"
)

// shortlist returns the likeliest new links among the present nodes, after
// finish. The best so far set a threshold on the odds, and the vector kernel passes
// over all pairs below it.
func (p *pass) shortlist(h *engine.History) []graph.Edge {
	present := make(mask, len(p.rows))
	for _, i := range p.present {
		present[i] = included
	}
	bounds, candidates := p.shards(), p.newSideMasks(h, present)
	shards := len(bounds) - 1
	return engine.SearchTopK(ShortlistSize, parallel.Pieces(shards, shortlistShards), func(task int, top *engine.TopK) {
		own, near := candidates.clone(), make([]nearPair, 0, len(p.rows))
		for i := bounds[task*shortlistShards]; i < bounds[min((task+1)*shortlistShards, shards)]; i++ {
			if !p.isPresent[i] {
				continue
			}
			side, linked := h.Side(p.rows[i].node), p.everLinked.columns[i]
			own[side].skip(linked)
			p.offerRow(&p.rows[i], own[side], h.Parameters(), top, near)
			own[side].restore(linked, candidates[side])
		}
	})
}

// nearPair is an entry of a row whose odds do not rule it out.
type nearPair struct {
	column          int32
	odds, oneMinusC float32
}

// offerRow takes an empty list with room for the whole row.
func (p *pass) offerRow(row *row, candidates mask, parameters engine.Parameters, top *engine.TopK, near []nearPair) {
	var (
		above [chunk / 8]byte
		rest  kernel.Far
	)
	inverseAlpha, minOdds := parameters.InverseAlpha(), float32(parameters.MinOdds(top.Threshold()))
	for from := 0; from < len(row.odds); from += chunk {
		to := min(from+chunk, len(row.odds))
		odds := row.odds[from:to] // given in place of 1 − C too, which halves the memory read
		kernel.Summarise(above[:], &rest, odds, odds, candidates[from:], minOdds, math.MaxFloat32)
		for k := range setBits(&above, to-from) {
			near = append(near, nearPair{column: int32(from + k), odds: odds[k]})
		}
	}
	for i := range near { // in a loop of their own, these reads do not wait for each other
		near[i].oneMinusC = row.oneMinusC[near[i].column]
	}
	for _, pair := range near {
		probability := engine.NewLinkFactor(parameters.Omega2, float64(pair.oneMinusC)) * engine.Pred(inverseAlpha, float64(pair.odds))
		// Ties are not offered: where ω2 has passed every C, all pairs tie at 0.
		if probability > top.Threshold() {
			top.Offer(graph.NewEdge(row.node, p.rows[pair.column].node), probability)
		}
	}
}
