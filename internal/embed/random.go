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
	const halfTurn = 1 << 31
	units := min(int64(spread*(1/angleUnit)), halfTurn)
	return centre + uint32(int64(int32(s.next()))*units/halfTurn)
}

// spread returns a factor between e^minLogSpread and e^maxLogSpread, evenly in its logarithm.
func (s *splitMix) spread() float32 { return spreadQuantiles[uint8(s.next())] }

// gumbel returns the noise that, added to log-likelihoods, makes the greatest a
// draw in proportion to the likelihoods.
func (s *splitMix) gumbel() float32 { return gumbelQuantiles[uint8(s.next())] }

var (
	gumbelQuantiles = tabulate(func(p float64) float64 { return -math.Log(-math.Log(p)) })
	spreadQuantiles = tabulate(func(p float64) float64 { return math.Exp(minLogSpread + (maxLogSpread-minLogSpread)*p) })
)

func tabulate(quantile func(p float64) float64) (table [256]float32) {
	for i := range table {
		table[i] = float32(quantile((float64(i) + 0.5) / 256))
	}
	return table
}

// permutation returns the numbers below n in a random order.
func (s *splitMix) permutation(n int) []int32 {
	order := make([]int32, n)
	for k := range order {
		other := s.below(k + 1)
		order[k] = order[other]
		order[other] = int32(k)
	}
	return order
}
