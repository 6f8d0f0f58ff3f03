// Package kernel holds the inner loops of the pass over never-linked pairs.
// Each works on one stretch of a row of the pair triangle, with AVX-512 or AVX2
// where the processor has them and in plain Go elsewhere.
//
// A pair's state is two float32: the odds g/(1 − g), and 1 − C. In these
// forms neither loses precision near 0 or near 1.
package kernel

//go:generate go run -C ../../tools ./pairasm -pkg kernel -out ../internal/kernel/pairs_amd64.s -stubs ../internal/kernel/pairs_amd64.go

import "math"

const (
	angleUnit = 2 * math.Pi / (1 << 32)
	minGap    = 1e-9
	// maxLog2 bounds χ and odds within 2^±59. Their product stays finite, and
	// beyond that range every probability is at its floor or ceiling anyway.
	maxLog2 = 59
	// block is the length of which the vector code takes whole multiples.
	block = 16
)

// Angle converts radians in [0, 2π] to the kernels' fixed point, in which a
// difference wraps round the circle by itself and resolves 1.5e-9.
func Angle(theta float64) uint32 { return uint32(uint64(math.Round(theta / angleUnit))) }

// Clamp keeps χ or odds within the range that the kernels expect.
func Clamp(x float64) float32 { return float32(min(max(x, 1.0/(1<<maxLog2)), 1<<maxLog2)) }

// Rule is one step of the recurrence.
type Rule struct {
	Beta           float32 // EWMA weight of the new geometry
	InverseAlpha   float32 // (1 − ω1)/(1 − ω2)
	OneMinusOmega2 float32
}

// Far sums the pairs that Summarise does not single out. The zero value is empty.
// Its sums are float32, so read and reset it every row.
type Far struct{ lanes [3][block]float32 }

// Sums returns the number of pairs, Σ odds and Σ odds·(1 − C).
func (f *Far) Sums() (count, odds, product float64) {
	for lane := range block {
		count += float64(f.lanes[0][lane])
		odds += float64(f.lanes[1][lane])
		product += float64(f.lanes[2][lane])
	}
	return count, odds, product
}

// set is one implementation of all the kernels.
type set struct {
	name          string
	distance      func(chi, scale []float32, angle []uint32, rowScale float32, rowAngle uint32)
	powerDistance func(chi, log2Scale []float32, angle []uint32, rowLog2Scale float32, rowAngle uint32, power float32)
	summarise     func(near []byte, far *[3][block]float32, odds, oneMinusC, mask []float32, maxOdds, maxOneMinusC float32)
	advance       func(odds, oneMinusC, chi, mask []float32, beta, inverseAlpha, oneMinusOmega2 float32)
}

// best is the fastest set that this processor runs.
var best = append(vectorSets(), plain)[0]

// Distance sets chi[j] = rowScale · scale[j] · Δθ, clamped.
func Distance(chi, scale []float32, angle []uint32, rowScale float32, rowAngle uint32) {
	n := len(chi) &^ (block - 1)
	if n > 0 {
		best.distance(chi[:n], scale[:n], angle[:n], rowScale, rowAngle)
	}
	distanceGo(chi[n:], scale[n:], angle[n:], rowScale, rowAngle)
}

// PowerDistance is Distance raised to a power, from the scales' base-2 logarithms.
func PowerDistance(chi, log2Scale []float32, angle []uint32, rowLog2Scale float32, rowAngle uint32, power float32) {
	n := len(chi) &^ (block - 1)
	if n > 0 {
		best.powerDistance(chi[:n], log2Scale[:n], angle[:n], rowLog2Scale, rowAngle, power)
	}
	powerDistanceGo(chi[n:], log2Scale[n:], angle[n:], rowLog2Scale, rowAngle, power)
}

// Summarise sorts the pairs with mask[j] > 0. Those below both limits are added to
// far; the others get bit j%8 of near[j/8] set. All other bits of the first
// ⌈len(odds)/8⌉ bytes are cleared.
func Summarise(near []byte, far *Far, odds, oneMinusC, mask []float32, maxOdds, maxOneMinusC float32) {
	n := len(odds) &^ (block - 1)
	if n > 0 {
		best.summarise(near[:n/8], &far.lanes, odds[:n], oneMinusC[:n], mask[:n], maxOdds, maxOneMinusC)
	}
	summariseGo(near[n/8:], &far.lanes, odds[n:], oneMinusC[n:], mask[n:], maxOdds, maxOneMinusC)
}

// Advance moves the pairs with mask[j] > 0 on by a step: C by the old odds, as in
// the paper's Eq. (7), and then the odds towards 1/chi[j], as in its Eq. (D1).
func Advance(odds, oneMinusC, chi, mask []float32, rule Rule) {
	n := len(odds) &^ (block - 1)
	if n > 0 {
		best.advance(odds[:n], oneMinusC[:n], chi[:n], mask[:n], rule.Beta, rule.InverseAlpha, rule.OneMinusOmega2)
	}
	advanceGo(odds[n:], oneMinusC[n:], chi[n:], mask[n:], rule.Beta, rule.InverseAlpha, rule.OneMinusOmega2)
}
