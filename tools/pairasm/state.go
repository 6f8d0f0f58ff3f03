package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"github.com/linkcast/linkcast/tools/asmgen"
)

// Predicates of VCMPPS.
const (
	less    = operand.U8(0x11)
	greater = operand.U8(0x1e)
)

// prefetchBytes is one chunk of the engine's pass: while a kernel computes, the
// next chunk is on its way from memory.
const prefetchBytes = 4096

func summarise(isa asmgen.ISA) {
	loop := begin(isa, "summarise", "func(near []byte, far *[3][16]float32, odds, oneMinusC, mask []float32, maxOdds, maxOneMinusC float32)")
	odds, oneMinusC, mask := loop.Over("odds"), loop.Over("oneMinusC"), loop.Over("mask")
	near := operand.Mem{Base: build.Load(build.Param("near").Base(), build.GP64())}
	far := operand.Mem{Base: build.Load(build.Param("far"), build.GP64())}
	maxOdds, maxOneMinusC, zero, one := isa.Argument("maxOdds"), isa.Argument("maxOneMinusC"), isa.Float(0), isa.Float(1)
	count, sumOdds, sumProduct := isa.Load(far), isa.Load(far.Offset(64)), isa.Load(far.Offset(128))
	loop.Run("odds", func() {
		build.PREFETCHT0(odds.Offset(prefetchBytes))
		x, d := isa.Load(odds), isa.Load(oneMinusC)
		if isa.Wide() {
			counted, isFar := build.K(), build.K()
			build.VCMPPS(less, mask, zero, counted)
			build.VCMPPS(less, maxOdds, x, counted, isFar)
			build.VCMPPS(less, maxOneMinusC, d, isFar, isFar)
			build.VADDPS(one, count, isFar, count)
			build.VADDPS(x, sumOdds, isFar, sumOdds)
			build.VFMADD231PS(x, d, isFar, sumProduct)
			build.KANDNW(counted, isFar, counted)
			build.KMOVW(counted, near)
		} else {
			counted, isFar, small, bits := isa.Vector(), isa.Vector(), isa.Vector(), build.GP32()
			build.VCMPPS(less, mask, zero, counted)
			build.VCMPPS(less, maxOdds, x, isFar)
			build.VCMPPS(less, maxOneMinusC, d, small)
			build.VANDPS(small, isFar, isFar)
			build.VANDPS(counted, isFar, isFar)
			build.VANDPS(isFar, x, x)
			build.VADDPS(isa.Apply(build.VANDPS, isFar, one), count, count)
			build.VADDPS(x, sumOdds, sumOdds)
			build.VFMADD231PS(x, d, sumProduct)
			build.VMOVMSKPS(isa.Apply(build.VANDNPS, counted, isFar), bits)
			build.MOVB(bits.As8(), near)
		}
		build.ADDQ(operand.U8(isa.Lanes/8), near.Base)
	})
	build.VMOVUPS(count, far)
	build.VMOVUPS(sumOdds, far.Offset(64))
	build.VMOVUPS(sumProduct, far.Offset(128))
	asmgen.Return()
}

func advance(isa asmgen.ISA) {
	loop := begin(isa, "advance", "func(odds, oneMinusC, chi, mask []float32, beta, inverseAlpha, oneMinusOmega2 float32)")
	odds, oneMinusC, chi, mask := loop.Over("odds"), loop.Over("oneMinusC"), loop.Over("chi"), loop.Over("mask")
	beta, inverseAlpha, oneMinusOmega2, zero, one := isa.Argument("beta"), isa.Argument("inverseAlpha"), isa.Argument("oneMinusOmega2"), isa.Float(0), isa.Float(1)
	keep := isa.Apply(build.VSUBPS, beta, one)
	loop.Run("odds", func() {
		build.PREFETCHT0(odds.Offset(prefetchBytes))
		build.PREFETCHT0(oneMinusC.Offset(prefetchBytes))
		x, d, c := isa.Load(odds), isa.Load(oneMinusC), isa.Load(chi)

		q := isa.Apply(build.VMULPS, inverseAlpha, x)
		build.VDIVPS(isa.Apply(build.VADDPS, one, q), q, q)
		nextOneMinusC := isa.Apply(build.VMAXPS, zero, isa.Apply(build.VSUBPS, d, oneMinusOmega2))
		build.VFMADD213PS(d, q, nextOneMinusC)

		old := isa.Apply(build.VMULPS, keep, isa.Apply(build.VADDPS, one, c))
		newest := isa.Apply(build.VMULPS, beta, isa.Apply(build.VADDPS, one, x))
		build.VFMADD213PS(old, newest, c)
		build.VFMADD231PS(old, x, newest)
		nextOdds := isa.Apply(build.VDIVPS, c, newest)

		if isa.Wide() {
			counted := build.K()
			build.VCMPPS(greater, zero, isa.Load(mask), counted)
			build.VMOVUPS(nextOdds, counted, x)
			build.VMOVUPS(nextOneMinusC, counted, d)
		} else {
			counted := isa.Vector()
			build.VCMPPS(greater, zero, isa.Load(mask), counted)
			build.VBLENDVPS(counted, nextOdds, x, x)
			build.VBLENDVPS(counted, nextOneMinusC, d, d)
		}
		build.VMOVUPS(x, odds)
		build.VMOVUPS(d, oneMinusC)
	})
	asmgen.Return()
}
