package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/linkcast/linkcast/tools/asmgen"
)

// These repeat the constants of the same names in internal/kernel, whose tests hold them equal.
const (
	angleUnit = 2 * math.Pi / (1 << 32)
	minGap    = 1e-9
	maxLog2   = 59
)

// gapFrom returns an emitter of Δθ between the row's angle and those in memory.
func gapFrom(isa asmgen.ISA) func(angle operand.Mem) reg.VecVirtual {
	rowAngle, unit, floor := isa.Argument("rowAngle"), isa.Float(angleUnit), isa.Float(minGap)
	magnitude := isa.Bits(math.MaxInt32)
	return func(angle operand.Mem) reg.VecVirtual {
		gap := isa.Apply(build.VPSUBD, angle, rowAngle)
		build.VCVTDQ2PS(gap, gap)
		build.VANDPS(magnitude, gap, gap)
		build.VMULPS(unit, gap, gap)
		build.VMAXPS(floor, gap, gap)
		return gap
	}
}

func distance(isa asmgen.ISA) {
	loop := begin(isa, "distance", "func(chi, scale []float32, angle []uint32, rowScale float32, rowAngle uint32)")
	chi, scale, angle := loop.Over("chi"), loop.Over("scale"), loop.Over("angle")
	gap, rowScale := gapFrom(isa), isa.Argument("rowScale")
	low, high := isa.Float(1.0/(1<<maxLog2)), isa.Float(1<<maxLog2)
	loop.Run("chi", func() {
		v := isa.Apply(build.VMULPS, scale, rowScale)
		build.VMULPS(gap(angle), v, v)
		build.VMAXPS(low, v, v)
		build.VMINPS(high, v, v)
		build.VMOVUPS(v, chi)
	})
	asmgen.Return()
}

func powerDistance(isa asmgen.ISA) {
	loop := begin(isa, "powerDistance", "func(chi, log2Scale []float32, angle []uint32, rowLog2Scale float32, rowAngle uint32, power float32)")
	chi, log2Scale, angle := loop.Over("chi"), loop.Over("log2Scale"), loop.Over("angle")
	gap, rowLog2Scale, power := gapFrom(isa), isa.Argument("rowLog2Scale"), isa.Argument("power")
	one, low, high := isa.Float(1), isa.Float(-maxLog2), isa.Float(maxLog2)
	rootHalf := isa.Float(math.Sqrt2 / 2)
	logSeries := table("logSeries"+isa.Name, 2/math.Ln2/7, 2/math.Ln2/5, 2/math.Ln2/3, 2/math.Ln2)
	expSeries := table("expSeries"+isa.Name, taylor(6), taylor(5), taylor(4), taylor(3), taylor(2), taylor(1), 1)
	loop.Run("chi", func() {
		// log2 Δθ: split off the exponent, leaving m in [√½, √2), and sum the series of atanh((m−1)/(m+1)).
		m := gap(angle)
		exponent := isa.Apply(build.VPSUBD, rootHalf, m)
		build.VPSRAD(operand.U8(23), exponent, exponent)
		build.VPSUBD(isa.Apply(build.VPSLLD, operand.U8(23), exponent), m, m)
		s := isa.Apply(build.VDIVPS, isa.Apply(build.VADDPS, one, m), isa.Apply(build.VSUBPS, one, m))
		y := horner(isa, isa.Apply(build.VMULPS, s, s), logSeries)
		build.VCVTDQ2PS(exponent, exponent)
		build.VFMADD213PS(exponent, s, y)

		build.VADDPS(isa.Apply(build.VADDPS, log2Scale, rowLog2Scale), y, y)
		build.VMULPS(power, y, y)
		build.VMAXPS(low, y, y)
		build.VMINPS(high, y, y)

		// 2^y: a Taylor series for the fraction, with the whole part added to the exponent bits.
		whole, rounded := isa.Vector(), isa.Vector()
		build.VCVTPS2DQ(y, whole)
		build.VCVTDQ2PS(whole, rounded)
		v := horner(isa, isa.Apply(build.VSUBPS, rounded, y), expSeries)
		build.VPADDD(isa.Apply(build.VPSLLD, operand.U8(23), whole), v, v)
		build.VMOVUPS(v, chi)
	})
	asmgen.Return()
}

// taylor is the coefficient of x^k in 2^x.
func taylor(k float64) float64 { return math.Pow(math.Ln2, k) / math.Gamma(k+1) }

// table puts coefficients in read-only memory, since AVX2 has too few registers to hold them.
func table(name string, values ...float64) []operand.Mem {
	base := build.GLOBL(name, build.RODATA|build.NOPTR)
	entries := make([]operand.Mem, len(values))
	for i, value := range values {
		build.DATA(4*i, operand.U32(math.Float32bits(float32(value))))
		entries[i] = base.Offset(4 * i)
	}
	return entries
}

// horner evaluates a polynomial whose coefficients come highest first.
func horner(isa asmgen.ISA, x reg.VecVirtual, coefficients []operand.Mem) reg.VecVirtual {
	sum, next := isa.Vector(), isa.Vector()
	build.VBROADCASTSS(coefficients[0], sum)
	for _, coefficient := range coefficients[1:] {
		build.VBROADCASTSS(coefficient, next)
		build.VFMADD213PS(next, x, sum)
	}
	return sum
}
