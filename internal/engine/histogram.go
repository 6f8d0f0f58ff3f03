package engine

import (
	"math"
	"sync"
)

// Cell stands for never-linked pairs with nearly the same terms, by their means.
type Cell struct {
	Odds, OneMinusC float64
	Pairs           float64 // not a whole number where pairs were sampled
}

// Terms returns the terms that the cell's pairs share.
func (c Cell) Terms() Terms { return Terms{Odds: c.Odds, OneMinusC: c.OneMinusC, Class: NeverLinked} }

// Bins are an eighth of an octave wide, so a float32's top bits name them. A
// cell keeps means, which leaves an error of second order: under 0.04% of a term.
const (
	binShift     = 23 - 3
	oddsOctaves  = 32 // on either side of 1
	spentOctaves = 10
	oddsBins     = 2 * oddsOctaves * 8
	spentBins    = 2 * spentOctaves * 8 // on either side of the pivot
)

// histogram gathers pairs into cells.
type histogram struct {
	// pivot is the served 1 − ω2. Pairs pile up as their 1 − C nears it, and the
	// likelihood bends there, so bins are finest around it.
	pivot float32
	index [2 * spentBins * oddsBins]int32 // by bin: 1 + its place in sums, or 0
	bins  []int32
	sums  []Cell // Odds and OneMinusC are sums until cells divides them
}

var histograms = sync.Pool{New: func() any { return new(histogram) }}

func newHistogram(pivot float64) *histogram {
	h := histograms.Get().(*histogram)
	h.pivot = float32(pivot)
	return h
}

func logBin(x float32, octaves int32) int32 {
	bin := int32(math.Float32bits(x)>>binShift) - (127-octaves)*8
	return min(max(bin, 0), 2*octaves*8-1)
}

func (h *histogram) add(odds, spent float32, pairs float64) {
	var row int32
	if spent < h.pivot {
		row = logBin(spent/(h.pivot-spent), spentOctaves)
	} else {
		row = spentBins + logBin((spent-h.pivot)/h.pivot, spentOctaves)
	}
	bin := row*oddsBins + logBin(odds, oddsOctaves)
	if h.index[bin] == 0 {
		h.bins, h.sums = append(h.bins, bin), append(h.sums, Cell{})
		h.index[bin] = int32(len(h.sums))
	}
	sum := &h.sums[h.index[bin]-1]
	sum.Odds += pairs * float64(odds)
	sum.OneMinusC += pairs * float64(spent)
	sum.Pairs += pairs
}

func (h *histogram) merge(cells []Cell) {
	for _, c := range cells {
		h.add(float32(c.Odds), float32(c.OneMinusC), c.Pairs)
	}
}

// cells returns the result and releases the histogram, which must not be used again.
func (h *histogram) cells() []Cell {
	cells := make([]Cell, len(h.sums))
	for i, sum := range h.sums {
		cells[i] = Cell{Odds: sum.Odds / sum.Pairs, OneMinusC: sum.OneMinusC / sum.Pairs, Pairs: sum.Pairs}
		h.index[h.bins[i]] = 0
	}
	h.bins, h.sums = h.bins[:0], h.sums[:0]
	histograms.Put(h)
	return cells
}
