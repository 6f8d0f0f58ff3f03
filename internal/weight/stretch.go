package weight

import "math"

// histogram counts recent weights by the stretch that their interval needed to
// hold them. Bin i takes the stretches up to edge(i), and the last all beyond.
type histogram [stretchBins]float32

func edge(bin float64) float64 { return leastStretch * math.Exp2(bin/binsPerOctave) }

func (h *histogram) add(stretch, weight float64) {
	bin := math.Ceil(binsPerOctave * math.Log2(max(stretch, leastStretch)/leastStretch))
	h[int(min(bin, stretchBins-1))] += float32(weight)
}

// after adds a step's counts. A step without any fades nothing.
func (h *histogram) after(step *histogram) (next histogram) {
	if *step == (histogram{}) {
		return *h
	}
	for i := range next {
		next[i] = stretchRetention*h[i] + step[i]
	}
	return next
}

// quantile returns the stretch that would have held the wanted share of the weights. It starts at 1.
func (h *histogram) quantile() float64 {
	counts, total := *h, 0.0
	counts.add(1, stretchPrior)
	for _, count := range counts {
		total += float64(count)
	}
	missing := coverage * total
	for bin, count := range counts {
		if float64(count) >= missing {
			return edge(float64(bin) - 1 + missing/float64(count))
		}
		missing -= float64(count)
	}
	return edge(stretchBins - 1)
}
