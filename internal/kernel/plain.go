package kernel

import "math"

// plain is the twin of the vector kernels. It runs on every processor and on every tail.
var plain = set{"Go", distanceGo, powerDistanceGo, summariseGo, advanceGo}

func gap(a, b uint32) float32 {
	turn := math.Float32frombits(math.Float32bits(float32(int32(a-b))) & math.MaxInt32)
	return atLeast(turn*angleUnit, minGap)
}

func distanceGo(chi, scale []float32, angle []uint32, rowScale float32, rowAngle uint32) {
	for j := range chi {
		chi[j] = atMost(atLeast(rowScale*scale[j]*gap(rowAngle, angle[j]), 1.0/(1<<maxLog2)), 1<<maxLog2)
	}
}

func powerDistanceGo(chi, log2Scale []float32, angle []uint32, rowLog2Scale float32, rowAngle uint32, power float32) {
	for j := range chi {
		y := power * (rowLog2Scale + log2Scale[j] + float32(math.Log(float64(gap(rowAngle, angle[j])))/math.Ln2))
		chi[j] = float32(math.Exp(math.Ln2 * float64(atMost(atLeast(y, -maxLog2), maxLog2))))
	}
}

func summariseGo(near []byte, far *[3][block]float32, odds, oneMinusC, mask []float32, maxOdds, maxOneMinusC float32) {
	clear(near[:(len(odds)+7)/8])
	for j, x := range odds {
		switch {
		case mask[j] <= 0:
		case x < maxOdds && oneMinusC[j] < maxOneMinusC:
			far[0][j%block]++
			far[1][j%block] += x
			far[2][j%block] += x * oneMinusC[j]
		default:
			near[j/8] |= 1 << (j % 8)
		}
	}
}

func advanceGo(odds, oneMinusC, chi, mask []float32, beta, inverseAlpha, oneMinusOmega2 float32) {
	for j, x := range odds {
		if mask[j] > 0 {
			oneMinusC[j] += atLeast(oneMinusOmega2-oneMinusC[j], 0) * (inverseAlpha * x / (1 + inverseAlpha*x))
			odds[j] = EWMA(x, chi[j], beta)
		}
	}
}

// EWMA returns the odds of (1 − β)·g + β/(1 + χ) from the odds of g, with one
// division and no cancellation.
func EWMA(odds, chi, beta float32) float32 {
	old, newest := (1-beta)*(1+chi), beta*(1+odds)
	return (old*odds + newest) / (old + newest*chi)
}

// atLeast and atMost are max and min without the built-ins' care for NaN and
// signed zeros, which costs several instructions.
func atLeast(x, floor float32) float32 {
	if x < floor {
		return floor
	}
	return x
}

func atMost(x, ceiling float32) float32 {
	if x > ceiling {
		return ceiling
	}
	return x
}
