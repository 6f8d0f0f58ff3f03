package engine

import "math"

// LapsedSummary stands for long-lapsed pairs that stayed unlinked. Each adds
// ln(1 − ω1·Φ) + ln(1 − p_pred) to the log-likelihood. The first term depends only on its
// links and the second only on its odds, so the fit takes two short lists, one by each.
type LapsedSummary struct {
	Pairs  int64
	Cells  []Trial // by Φ and odds together, for scores
	ByOdds []Cell  // their OneMinusC is 0
	ByPhi  []MeanHistory
}

// MeanHistory stands for pairs with nearly the same Φ. Φ is linear in a pair's links, so
// their mean links give their mean Φ exactly, at any λ.
type MeanHistory struct {
	Pairs float64
	Links []float64 // by age: the share of the pairs that were linked then
}

const (
	lapsedPhiBins  = lapsedPhiOctaves << lapsedPhiBits
	lapsedOddsBins = (lapsedOctavesBelow + lapsedOctavesAbove) << lapsedOddsBits
)

// lapsedSummariser makes a LapsedSummary. A nil one takes no pairs.
type lapsedSummariser struct {
	history    *History
	lastLinked int32 // the newest step at which a long-lapsed pair can have been linked
	parts      []*lapsedPart
	// phiScale widens the bins of Φ under a high λ, which spreads the same ages over more octaves.
	phiScale float64
	// phiBins has, at 1 + the index of a past run, 1 + its pair's bin, or 0 if that pair is not summarised.
	phiBins []uint8
}

// lapsedPart is one task's share.
type lapsedPart struct {
	*lapsedSummariser
	sums [lapsedPhiBins][lapsedOddsBins]lapsedSums
	// changes has, for each bin of Φ and each age, how many more pairs were linked at that age than at the one before.
	changes [lapsedPhiBins][]int32
	waiting []*Link // added, but not yet summed
}

type lapsedSums struct{ pairs, phi, odds float64 }

func (s *lapsedSums) add(other lapsedSums) {
	s.pairs += other.pairs
	s.phi += other.phi
	s.odds += other.odds
}

func newLapsedSummariser(h *History, parts int) *lapsedSummariser {
	return &lapsedSummariser{
		history: h, lastLinked: int32(h.Step() - longLapse), parts: make([]*lapsedPart, parts), phiBins: make([]uint8, 1+len(h.runs)),
		phiScale: 1 / max(h.parameters.Lambda/lapsedLambda, 1),
	}
}

// takes reports whether a pair belongs in the summary. Odds beyond the last bin do not.
func (s *lapsedSummariser) takes(pair PairOutcome) bool {
	return s != nil && !pair.Linked && pair.Link.Latest.Last <= s.lastLinked &&
		pair.Link.gOld.g < 1<<lapsedOctavesAbove*pair.Link.gOld.oneMinusG
}

// part starts one of the parts.
func (s *lapsedSummariser) part(k int) *lapsedPart {
	if s == nil {
		return nil
	}
	s.parts[k] = &lapsedPart{lapsedSummariser: s, waiting: make([]*Link, 0, BatchLinks)}
	for bin := range lapsedPhiBins {
		s.parts[k].changes[bin] = make([]int32, s.history.Step()+2)
	}
	return s.parts[k]
}

// logarithm is about 2^bits · log2(x), rounded down, for an x that is not negative.
func logarithm(x float64, bits int) int {
	const mantissaBits, bias = 52, 1023
	return int(math.Float64bits(x)>>(mantissaBits-bits)) - bias<<bits
}

func (p *lapsedPart) add(link *Link) {
	p.waiting = append(p.waiting, link)
	if len(p.waiting) == BatchLinks {
		p.sumWaiting()
	}
}

// sumWaiting finds all bins before it adds to any, so that the processor can work on several links at once.
func (p *lapsedPart) sumWaiting() {
	var (
		room, odds     [BatchLinks]float64
		bins, oddsBins [BatchLinks]uint8
	)
	phis, step, phiScale := p.history.phis(p.waiting, &room), int32(p.history.Step()), p.phiScale
	for i, link := range p.waiting {
		odds[i] = link.gOld.odds()
		bins[i] = uint8(min(int(float64(-logarithm(phis[i], lapsedPhiBits))*phiScale), lapsedPhiBins-1))
		oddsBins[i] = uint8(min(max(logarithm(odds[i], lapsedOddsBits)+lapsedOctavesBelow<<lapsedOddsBits, 0), lapsedOddsBins-1))
	}
	for i, phi := range phis {
		p.sums[bins[i]][oddsBins[i]].add(lapsedSums{1, phi, odds[i]})
	}
	for i, link := range p.waiting {
		p.addRun(bins[i], link.Latest, step)
		if link.earlier != noRun {
			p.phiBins[1+link.earlier] = 1 + bins[i]
		}
	}
	p.waiting = p.waiting[:0]
}

func (p *lapsedPart) addRun(bin uint8, run Run, step int32) {
	from, to := run.Ages(step)
	changes := p.changes[bin]
	changes[from]++
	changes[to]--
}

// addPastRuns adds the earlier runs of all parts' pairs, in one pass in which each run hands its bin on to the one before.
func (p *lapsedPart) addPastRuns() {
	runs, bins, step := p.history.runs, p.phiBins, int32(p.history.Step())
	for i := len(runs) - 1; i >= 0; i-- {
		if bin := bins[1+i]; bin > 0 {
			bins[1+runs[i].earlier] = bin
			p.addRun(bin-1, runs[i].Run, step)
		}
	}
}

func (p *lapsedPart) merge(other *lapsedPart) {
	for bin := range p.sums {
		for i := range p.sums[bin] {
			p.sums[bin][i].add(other.sums[bin][i])
		}
		for age, change := range other.changes[bin] {
			p.changes[bin][age] += change
		}
	}
}

func (s *lapsedSummariser) finish() (summary LapsedSummary) {
	if s == nil || len(s.parts) == 0 {
		return summary
	}
	for _, part := range s.parts {
		part.sumWaiting()
	}
	all := s.parts[0]
	for _, part := range s.parts[1:] {
		all.merge(part)
	}
	all.addPastRuns()
	var byOdds [lapsedOddsBins]lapsedSums
	for bin := range all.sums {
		pairs := 0.0
		for i, sum := range &all.sums[bin] {
			if sum.pairs > 0 {
				summary.Cells = append(summary.Cells, Trial{Terms: Terms{Phi: sum.phi / sum.pairs, Odds: sum.odds / sum.pairs, Class: Lapsed}, Pairs: sum.pairs})
				byOdds[i].add(sum)
				pairs += sum.pairs
			}
		}
		if pairs > 0 {
			summary.ByPhi = append(summary.ByPhi, newMeanHistory(pairs, all.changes[bin]))
			summary.Pairs += int64(pairs)
		}
	}
	for _, sum := range byOdds {
		if sum.pairs > 0 {
			summary.ByOdds = append(summary.ByOdds, Cell{Odds: sum.odds / sum.pairs, Pairs: sum.pairs})
		}
	}
	return summary
}

func newMeanHistory(pairs float64, changes []int32) MeanHistory {
	mean, linked := MeanHistory{Pairs: pairs, Links: make([]float64, len(changes)-1)}, int32(0)
	for age := range mean.Links {
		linked += changes[age]
		mean.Links[age] = float64(linked) / pairs
	}
	return mean
}
