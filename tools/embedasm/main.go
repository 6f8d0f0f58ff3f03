// Command embedasm generates the vector kernels of internal/embed/simd. Each
// function here follows its plain Go twin there.
package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/linkcast/linkcast/tools/asmgen"
)

// The layout of simd.Source and simd.Sums, in bytes.
const (
	sourceAngle    = 0
	sourceLogScale = 4
	sourceWeight   = 8
	sourceSize     = 12
	sumsSize       = 64
)

func main() {
	build.ConstraintExpr("amd64,!purego")
	for _, isa := range asmgen.ISAs {
		attract(isa)
		repel(isa)
	}
	build.Generate()
}

func attract(isa asmgen.ISA) {
	k := begin(isa, "attract", "func(out *[16]float32, at *[16]uint32, links [][3]uint32)")
	k.accumulate("links", 1, func(logChi, weight reg.VecVirtual, sums []reg.VecVirtual) {
		build.VMAXPS(k.constant(0), logChi, logChi)
		build.VFMADD231PS(weight, logChi, sums[0])
	})
}

func repel(isa asmgen.ISA) {
	k := begin(isa, "repel", "func(out *[3][16]float32, at *[16]uint32, others [][3]uint32, gain, bias float32)")
	gain, bias := isa.Argument("gain"), isa.Argument("bias")
	k.accumulate("others", 3, func(x, weight reg.VecVirtual, sums []reg.VecVirtual) {
		build.VFMADD213PS(bias, gain, x)
		lesser := k.Apply(build.VORPS, k.bits(1<<31), x)
		build.VMAXPS(k.constant(-60), lesser, lesser)
		odds := k.exp2(lesser)

		cost := k.Apply(build.VMULPS, odds, k.polynomial(odds, 0.99993682, -0.49678875, 0.30539998, -0.15602953, 0.040663438))
		build.VFMADD231PS(k.constant(math.Ln2), k.Apply(build.VMAXPS, k.constant(0), x), cost)
		build.VFMADD231PS(weight, cost, sums[0])

		one := k.constant(1)
		likelier := k.Apply(build.VDIVPS, k.Apply(build.VADDPS, one, odds), one)
		negative := k.Apply(build.VPSRAD, operand.U8(31), x)
		numerator := k.Apply(build.VMAXPS, odds, k.Apply(build.VANDNPS, one, negative))
		weighted := k.Apply(build.VMULPS, weight, likelier)
		build.VFMADD231PS(weighted, numerator, sums[1])
		build.VFMADD231PS(weighted, k.Apply(build.VMULPS, odds, likelier), sums[2])
	})
}

// kernel is a function under construction.
type kernel struct{ asmgen.ISA }

func begin(isa asmgen.ISA, name, signature string) kernel {
	isa.Begin(name, signature)
	return kernel{isa}
}

// accumulate emits a loop over the named sources, which must not be empty, for
// each register's worth of angles, and stores the sums that body adds to.
func (k kernel) accumulate(sources string, outputs int, body func(logChi, weight reg.VecVirtual, sums []reg.VecVirtual)) {
	out := operand.Mem{Base: build.Load(build.Param("out"), build.GP64())}
	at := operand.Mem{Base: build.Load(build.Param("at"), build.GP64())}
	for offset := 0; offset < sumsSize; offset += 4 * k.Lanes {
		source := operand.Mem{Base: build.Load(build.Param(sources).Base(), build.GP64())}
		left := build.Load(build.Param(sources).Len(), build.GP64())
		angles := k.Load(at.Offset(offset))
		sums := make([]reg.VecVirtual, outputs)
		for i := range sums {
			sums[i] = k.Float(0)
		}

		loop := fmt.Sprint("lanes", offset/4)
		build.Label(loop)
		logChi := k.logGap(angles, k.broadcast(source.Offset(sourceAngle)))
		build.VADDPS(k.broadcast(source.Offset(sourceLogScale)), logChi, logChi)
		body(logChi, k.broadcast(source.Offset(sourceWeight)), sums)
		build.ADDQ(operand.U8(sourceSize), source.Base)
		build.DECQ(left)
		build.JNZ(operand.LabelRef(loop))

		for i, sum := range sums {
			build.VMOVUPS(sum, out.Offset(i*sumsSize+offset))
		}
	}
	asmgen.Return()
}

func (k kernel) broadcast(from operand.Mem) reg.VecVirtual {
	v := k.Vector()
	build.VBROADCASTSS(from, v)
	return v
}
