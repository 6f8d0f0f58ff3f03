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

func survey(isa asmgen.ISA) {
	loop := begin(isa, "survey", "func(near []byte, far *[3][16]float32, odds, spent, mask []float32, maxOdds, maxSpent float32)")
	odds, spent, mask := loop.Over("odds"), loop.Over("spent"), loop.Over("mask")
	near := operand.Mem{Base: build.Load(build.Param("near").Base(), build.GP64())}
	far := operand.Mem{Base: build.Load(build.Param("far"), build.GP64())}
	maxOdds, maxSpent, zero, one := isa.Argument("maxOdds"), isa.Argument("maxSpent"), isa.Float(0), isa.Float(1)
	count, sumOdds, sumProduct := isa.Load(far), isa.Load(far.Offset(64)), isa.Load(far.Offset(128))
	loop.Run("odds", func() {
		build.PREFETCHT0(odds.Offset(prefetchBytes))
		x, d := isa.Load(odds), isa.Load(spent)
		if isa.Wide() {
			counted, isFar := build.K(), build.K()
			build.VCMPPS(less, mask, zero, counted)
			build.VCMPPS(less, maxOdds, x, counted, isFar)
			build.VCMPPS(less, maxSpent, d, isFar, isFar)
			build.VADDPS(one, count, isFar, count)
			build.VADDPS(x, sumOdds, isFar, sumOdds)
			build.VFMADD231PS(x, d, isFar, sumProduct)
			build.KANDNW(counted, isFar, counted)
			build.KMOVW(counted, near)
		} else {
			counted, isFar, small, bits := isa.Vector(), isa.Vector(), isa.Vector(), build.GP32()
			build.VCMPPS(less, mask, zero, counted)
			build.VCMPPS(less, maxOdds, x, isFar)
			build.VCMPPS(less, maxSpent, d, small)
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
	loop := begin(isa, "advance", "func(odds, spent, chi, mask []float32, beta, gain, room float32)")
	odds, spent, chi, mask := loop.Over("odds"), loop.Over("spent"), loop.Over("chi"), loop.Over("mask")
	beta, gain, room, zero, one := isa.Argument("beta"), isa.Argument("gain"), isa.Argument("room"), isa.Float(0), isa.Float(1)
	keep := isa.Apply(build.VSUBPS, beta, one)
	loop.Run("odds", func() {
		build.PREFETCHT0(odds.Offset(prefetchBytes))
		build.PREFETCHT0(spent.Offset(prefetchBytes))
		x, d, c := isa.Load(odds), isa.Load(spent), isa.Load(chi)

		q := isa.Apply(build.VMULPS, gain, x)
		build.VDIVPS(isa.Apply(build.VADDPS, one, q), q, q)
		nextSpent := isa.Apply(build.VMAXPS, zero, isa.Apply(build.VSUBPS, d, room))
		build.VFMADD213PS(d, q, nextSpent)

		old := isa.Apply(build.VMULPS, keep, isa.Apply(build.VADDPS, one, c))
		fresh := isa.Apply(build.VMULPS, beta, isa.Apply(build.VADDPS, one, x))
		build.VFMADD213PS(old, fresh, c)
		build.VFMADD231PS(old, x, fresh)
		nextOdds := isa.Apply(build.VDIVPS, c, fresh)

		if isa.Wide() {
			counted := build.K()
			build.VCMPPS(greater, zero, isa.Load(mask), counted)
			build.VMOVUPS(nextOdds, counted, x)
			build.VMOVUPS(nextSpent, counted, d)
		} else {
			counted := isa.Vector()
			build.VCMPPS(greater, zero, isa.Load(mask), counted)
			build.VBLENDVPS(counted, nextOdds, x, x)
			build.VBLENDVPS(counted, nextSpent, d, d)
		}
		build.VMOVUPS(x, odds)
		build.VMOVUPS(d, spent)
	})
	asmgen.Return()
}
