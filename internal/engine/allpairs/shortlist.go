package allpairs

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/kernel"
	"github.com/linkcast/linkcast/internal/parallel"
)

// shortlist returns the likeliest new links among the present nodes, after finish. A floor under
// their probability sets one on the odds, and the vector kernel passes over all pairs below that.
// In a large triangle a trial on some rows guesses the floor. A wrong guess costs only a second pass.
func (p *pass) shortlist(h *engine.History) []graph.Edge {
	present := make(mask, len(p.rows))
	for _, i := range p.present {
		present[i] = included
	}
	candidates := p.newSideMasks(h, present)
	if len(p.present) >= minTrialRows {
		const trialSize = trialMargin * ShortlistSize / rowsPerTrial
		if trial := p.likeliest(h, candidates, trialSize, rowsPerTrial, math.Inf(-1)); len(trial) == trialSize {
			floor := h.Parameters().Probability(h.NeverLinkedTerms(trial[trialSize-1]))
			if best := p.likeliest(h, candidates, ShortlistSize, 1, floor); len(best) == ShortlistSize {
				return best
			}
		}
	}
	return p.likeliest(h, candidates, ShortlistSize, 1, math.Inf(-1))
}

// likeliest returns the best pairs above a floor in every stride-th row.
func (p *pass) likeliest(h *engine.History, candidates sideMasks, limit, stride int, floor float64) []graph.Edge {
	bounds := p.shards()
	shards := len(bounds) - 1
	return engine.SearchTopK(limit, parallel.Pieces(shards, shortlistShards), func(task int, top *engine.TopK) {
		own, near := candidates.clone(), make([]nearPair, 0, len(p.rows))
		for i := bounds[task*shortlistShards]; i < bounds[min((task+1)*shortlistShards, shards)]; i += stride {
			if !p.isPresent[i] {
				continue
			}
			side, linked := h.Side(p.rows[i].node), p.everLinked.columns[i]
			own[side].skip(linked)
			p.offerRow(&p.rows[i], own[side], h.Parameters(), max(floor, top.Threshold()), top, near)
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
func (p *pass) offerRow(row *row, candidates mask, parameters engine.Parameters, floor float64, top *engine.TopK, near []nearPair) {
	var (
		above [chunk / 8]byte
		rest  kernel.Far
	)
	inverseAlpha, minOdds := parameters.InverseAlpha(), float32(parameters.MinOdds(floor))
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
		if probability > floor && probability > top.Threshold() {
			top.Offer(graph.NewEdge(row.node, p.rows[pair.column].node), probability)
		}
	}
}
