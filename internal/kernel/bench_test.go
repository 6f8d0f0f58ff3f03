package kernel

import (
	"math"
	"testing"
	"time"
)

// BenchmarkPairKernels sets each instruction set beside plain Go, on one chunk of a pass at T = 1.
func BenchmarkPairKernels(b *testing.B) {
	const n = 1024
	defer func(previous set) { best = previous }(best)
	var plainTime time.Duration
	for _, best = range append([]set{plain}, vectorSets()...) {
		b.Run(best.name, func(b *testing.B) {
			in, near := randomInputs(n, 4), make([]byte, n/8)
			for j := range in.mask {
				in.mask[j] = 1
			}
			for b.Loop() {
				var far Far
				Distance(in.chi[:n], in.scale, in.angle, 100, 7)
				Summarise(near, &far, in.odds[:n], in.oneMinusC, in.mask, math.MaxFloat32, 1)
				Advance(in.odds[:n], in.oneMinusC, in.chi, in.mask, Rule{Beta: 0.3, InverseAlpha: 0.1, OneMinusOmega2: 0.5})
			}
			each := b.Elapsed() / time.Duration(b.N)
			if best.name == plain.name {
				plainTime = each
			}
			b.ReportMetric(float64(plainTime)/float64(each), "x-plain")
		})
	}
}
