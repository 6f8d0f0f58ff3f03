package allpairs

import (
	"math"
	"sync"

	"github.com/linkcast/linkcast/internal/engine"
)

// A float32's top bits name its bin.
const (
	binShift      = 23 - binBits
	oddsBins      = 2 * oddsOctaves << binBits
	oneMinusCBins = 2 * oneMinusCOctaves << binBits // on either side of the pivot
)

// histogram gathers pairs into cells.
type histogram struct {
	// pivot is the served 1 − ω2. Pairs pile up as their 1 − C nears it, and the
	// likelihood bends there, so bins are finest around it.
	pivot float32
	index [2 * oneMinusCBins * oddsBins]int32 // by bin: 1 + its place in sums, or 0
	bins  []int32
	sums  []engine.Cell // Odds and OneMinusC are sums until cells divides them
}

var histograms = sync.Pool{New: func() any { return new(histogram) }}

func newHistogram(pivot float64) *histogram {
	h := histograms.Get().(*histogram)
	h.pivot = float32(pivot)
	return h
}

func logBin(x float32, octaves int32) int32 {
	bin := int32(math.Float32bits(x)>>binShift) - (127-octaves)<<binBits
	return min(max(bin, 0), 2*octaves<<binBits-1)
}

func (h *histogram) add(odds, oneMinusC float32, pairs float64) {
	var row int32
	if oneMinusC < h.pivot {
		row = logBin(oneMinusC/(h.pivot-oneMinusC), oneMinusCOctaves)
	} else {
		row = oneMinusCBins + logBin((oneMinusC-h.pivot)/h.pivot, oneMinusCOctaves)
	}
	bin := row*oddsBins + logBin(odds, oddsOctaves)
	if h.index[bin] == 0 {
		h.bins, h.sums = append(h.bins, bin), append(h.sums, engine.Cell{})
		h.index[bin] = int32(len(h.sums))
	}
	sum := &h.sums[h.index[bin]-1]
	sum.Odds += pairs * float64(odds)
	sum.OneMinusC += pairs * float64(oneMinusC)
	sum.Pairs += pairs
}

func (h *histogram) merge(cells []engine.Cell) {
	for _, c := range cells {
		h.add(float32(c.Odds), float32(c.OneMinusC), c.Pairs)
	}
}

// cells returns the result and releases the histogram, which must not be used again.
func (h *histogram) cells() []engine.Cell {
	cells := make([]engine.Cell, len(h.sums))
	for i, sum := range h.sums {
		cells[i] = engine.Cell{Odds: sum.Odds / sum.Pairs, OneMinusC: sum.OneMinusC / sum.Pairs, Pairs: sum.Pairs}
		h.index[h.bins[i]] = 0
	}
	h.bins, h.sums = h.bins[:0], h.sums[:0]
	histograms.Put(h)
	return cells
}
