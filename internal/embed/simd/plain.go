package simd

import "math"

const signBit = 1 << 31

func attractPlain(out *Sums, at *Angles, links []Source, floor float32) {
	*out = Sums{}
	for _, link := range links {
		for lane, angle := range at {
			out[lane] += link.Weight * (floor + positivePart(logGap(angle, link.Angle)+link.LogScale-floor))
		}
	}
}

// repelPlain works from the odds of the less likely outcome, which cannot overflow.
func repelPlain(out *Repulsion, at *Angles, others []Source, gain, bias float32) {
	var log2Odds, lesserOdds Sums
	for _, other := range others {
		// Short loops let the processor overlap the lanes.
		for lane, angle := range at {
			log2Odds[lane] = gain*(logGap(angle, other.Angle)+other.LogScale) + bias
		}
		for lane, x := range &log2Odds {
			lesserOdds[lane] = exp2(math.Float32frombits(min(math.Float32bits(x)|signBit, math.Float32bits(-60))))
		}
		for lane, odds := range &lesserOdds {
			x, likelier := log2Odds[lane], 1/(1+odds)
			numerator := math.Float32frombits(max(math.Float32bits(odds), math.Float32bits(1)&^negative(x)))
			out.Cost[lane] += other.Weight * (log1p(odds) + math.Ln2*positivePart(x))
			out.Degree[lane] += other.Weight * likelier * numerator
			out.Variance[lane] += other.Weight * likelier * odds * likelier
		}
	}
}

// negative returns all ones where x has its sign bit, or else 0.
func negative(x float32) uint32 { return uint32(int32(math.Float32bits(x)) >> 31) }

func positivePart(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ negative(x)) }

// The polynomials below interpolate at Chebyshev points, to within 1e-4.

// logGap returns ln Δθ, with Δθ in radians.
func logGap(a, b uint32) float32 {
	const (
		one    = 127 << 23
		log2Pi = 1.8378770664093453 // ln 2π
		offset = -1.7317264 + log2Pi - (127+32)*math.Ln2
	)
	gap := max(math.Float32bits(float32(int32(a-b)))&^signBit, one)
	m := math.Float32frombits(gap&(1<<23-1) | one)
	return offset + m*(2.7928365+m*(-1.4405922+m*(0.43393244+m*-0.054370934))) + math.Ln2*float32(gap>>23)
}

// exp2 takes x in [−60, 0].
func exp2(x float32) float32 {
	const rounder = 3 << 22 // adding it leaves the nearest integer in the low bits
	whole := x + rounder
	f := x - (whole - rounder)
	power := 0.99992456 + f*(0.69313673+f*(0.24263948+f*0.055838283))
	return math.Float32frombits(math.Float32bits(power) + math.Float32bits(whole)<<23)
}

// log1p takes x in [0, 1].
func log1p(x float32) float32 {
	return x * (0.99993682 + x*(-0.49678875+x*(0.30539998+x*(-0.15602953+x*0.040663438))))
}
