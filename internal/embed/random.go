package embed

import "math"

// splitMix is a SplitMix64 generator. It is cheap enough to seed afresh for every
// node and round, so that no draw depends on which core makes it.
type splitMix uint64

func newSplitMix(round int, node int32) splitMix {
	seed := splitMix(round)<<32 | splitMix(uint32(node))
	return splitMix(seed.next())
}

func (s *splitMix) next() uint64 {
	*s += 0x9e3779b97f4a7c15
	z := uint64(*s)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// below returns a whole number in [0, n).
func (s *splitMix) below(n int) int { return int(s.next() >> 32 * uint64(n) >> 32) }

// uniform returns a number in (0, 1).
func (s *splitMix) uniform() float32 { return (float32(s.next()>>41) + 0.5) / (1 << 23) }

// near returns an angle up to spread radians to either side of centre.
func (s *splitMix) near(centre uint32, spread float32) uint32 {
	return centre + uint32(int64((2*s.uniform()-1)*min(spread, math.Pi)/angleUnit))
}

// gumbel returns the noise that, added to log-likelihoods, makes the greatest a
// draw in proportion to the likelihoods.
func (s *splitMix) gumbel() float32 { return gumbelQuantiles[uint8(s.next())] }

var gumbelQuantiles = func() (quantiles [256]float32) {
	for i := range quantiles {
		quantiles[i] = float32(-math.Log(-math.Log((float64(i) + 0.5) / 256)))
	}
	return quantiles
}()
