package dense

import "math"

// Sigmoids turns any number of log odds into their probabilities, in place, to about six digits.
func Sigmoids(x []float32) {
	whole := len(x) / 8 * 8
	if whole > 0 {
		sigmoids(x[:whole])
	}
	sigmoidsPlain(x[whole:])
}

// sigmoidsPlain takes exp(−z) as 2ⁿ · 2ᶠ, with n whole and 2ᶠ from its Taylor series.
func sigmoidsPlain(x []float32) {
	const (
		maxPower = 100
		rounder  = 3 << 22 // a sum with it has no fraction, and holds n in its lowest bits
	)
	for i, z := range x {
		power := min(max(float32(z*-math.Log2E), -maxPower), maxPower)
		n := power + rounder
		f, series := float32((power-float32(n-rounder))*math.Ln2), float32(1.0/720)
		for _, coefficient := range [...]float32{1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1, 1} {
			series = float32(series*f) + coefficient
		}
		x[i] = 1 / (1 + math.Float32frombits(math.Float32bits(series)+math.Float32bits(n)<<23))
	}
}
