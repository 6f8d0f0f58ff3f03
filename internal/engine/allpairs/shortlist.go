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
func (p *pass) shortlist(h *engine.History, everLinked *graph.Adjacency) []graph.Edge {
	present := make(mask, len(p.rows))
	for _, i := range p.present {
		present[i] = included
	}
	bounds, candidates := p.shards(), p.newSideMasks(h, present)
	shards := len(bounds) - 1
	return engine.SearchTopK(ShortlistSize, parallel.Pieces(shards, shortlistShards), func(task int, top *engine.TopK) {
		own := candidates.clone()
		for i := bounds[task*shortlistShards]; i < bounds[min((task+1)*shortlistShards, shards)]; i++ {
			if !p.isPresent[i] {
				continue
			}
			side, linked := h.Side(p.rows[i].node), everLinked.Of(int32(i))
			own[side].skip(linked)
			p.offerRow(&p.rows[i], own[side], h.Parameters(), top)
			own[side].restore(linked, candidates[side])
		}
	})
}

func (p *pass) offerRow(row *row, candidates mask, parameters engine.Parameters, top *engine.TopK) {
	var (
		above [chunk / 8]byte
		rest  kernel.Far
	)
	inverseAlpha := parameters.InverseAlpha()
	for from := 0; from < len(row.odds); from += chunk {
		to := min(from+chunk, len(row.odds))
		odds := row.odds[from:to] // given in place of 1 − C too, which halves the memory read
		kernel.Summarise(above[:], &rest, odds, odds, candidates[from:], float32(parameters.MinOdds(top.Threshold())), math.MaxFloat32)
		for k := range setBits(&above, to-from) {
			j := from + k
			probability := engine.NewLinkFactor(parameters.Omega2, float64(row.oneMinusC[j])) * engine.Pred(inverseAlpha, float64(row.odds[j]))
			// Ties are not offered: where ω2 has passed every C, all pairs tie at 0.
			if probability > top.Threshold() {
				top.Offer(graph.NewEdge(row.node, p.rows[j].node), probability)
			}
		}
	}
}
