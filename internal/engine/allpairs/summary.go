package allpairs

import (
	"encoding/binary"
	"iter"
	"math/bits"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/kernel"
)

// summariser summarises never-linked pairs as the pass goes by. Near pairs, a few
// in a hundred, are each binned. Of the far ones it takes exact sums, which fix
// their share of the likelihood to first order, and every stride-th for the shape.
type summariser struct {
	maxOdds, maxOneMinusC float32
	stride                int
	skip                  int // pairs until the next that is picked

	near   *histogram
	bits   [chunk / 8]byte
	row    kernel.Far
	result summary
}

// summary is what one summariser found.
type summary struct {
	near   []engine.Cell
	picked []farPair
	far    farSums
}

type farPair struct{ odds, oneMinusC float32 }

type farSums struct{ pairs, odds, product float64 }

func (f *farSums) add(other farSums) {
	f.pairs += other.pairs
	f.odds += other.odds
	f.product += other.product
}

// newSummariser is for one of so many shards of some pairs.
func newSummariser(pairs int64, shards int, pivot float64) *summariser {
	s := &summariser{stride: int(pairs/binnedPairs) + 1, near: newHistogram(pivot)}
	if s.stride > 1 {
		s.maxOdds, s.maxOneMinusC = farOdds, float32(pivot/2)
		s.result.picked = make([]farPair, 0, binnedPairs/shards*9/8)
	}
	return s
}

// add summarises at most a chunk of pairs: those with a positive mask.
func (s *summariser) add(odds, oneMinusC, mask []float32) {
	kernel.Summarise(s.bits[:], &s.row, odds, oneMinusC, mask, s.maxOdds, s.maxOneMinusC)
	for j := range setBits(&s.bits, len(odds)) {
		s.near.add(odds[j], oneMinusC[j], 1)
	}
	if s.stride == 1 {
		return
	}
	for ; s.skip < len(odds); s.skip += s.stride {
		if j := s.skip; mask[j] > 0 && odds[j] < s.maxOdds && oneMinusC[j] < s.maxOneMinusC {
			s.result.picked = append(s.result.picked, farPair{odds[j], oneMinusC[j]})
		}
	}
	s.skip -= len(odds)
}

func (s *summariser) endRow() {
	pairs, odds, product := s.row.Sums()
	s.result.far.add(farSums{pairs, odds, product})
	s.row = kernel.Far{}
}

func (s *summariser) finish() summary {
	s.result.near = s.near.cells()
	return s.result
}

// setBits yields the indexes of the bits that are set among the first n.
func setBits(set *[chunk / 8]byte, n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		clear(set[(n+7)/8:])
		for base := 0; base < n; base += 64 {
			for word := binary.LittleEndian.Uint64(set[base/8:]); word != 0; word &= word - 1 {
				if !yield(base + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// combine merges summaries into cells. The picked far pairs are scaled so that
// their number, Σ odds and Σ odds·(1 − C) are those of all far pairs.
func combine(summaries []summary, pivot float64) []engine.Cell {
	all := newHistogram(pivot)
	var far, picked farSums
	for _, s := range summaries {
		all.merge(s.near)
		far.add(s.far)
		for _, p := range s.picked {
			picked.add(farSums{1, float64(p.odds), float64(p.odds) * float64(p.oneMinusC)})
		}
	}
	if picked.pairs == 0 {
		if far.pairs > 0 {
			all.add(float32(far.odds/far.pairs), float32(far.product/far.odds), far.pairs)
		}
		return all.cells()
	}
	weight := far.pairs / picked.pairs
	oddsScale, oneMinusCScale := float32(far.odds/(weight*picked.odds)), float32(1)
	if picked.product > 0 {
		oneMinusCScale = float32(far.product / far.odds / (picked.product / picked.odds))
	}
	for _, s := range summaries {
		for _, p := range s.picked {
			all.add(p.odds*oddsScale, min(p.oneMinusC*oneMinusCScale, float32(pivot)), weight)
		}
	}
	return all.cells()
}
