// Command denseasm generates the vector kernels of internal/adaptive/dense. They
// multiply and add apart, so that they round as their plain twins do.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/linkcast/linkcast/tools/asmgen"
)

func main() {
	build.ConstraintExpr("amd64,!purego")
	avx2 := asmgen.ISAs[0]
	addBlock(avx2)
	addScaled(avx2)
	dot(avx2)
	build.Generate()
}

func addScaled(isa asmgen.ISA) {
	isa.Begin("addScaled", "func(out, x []float32, factor float32)")
	loop, factor := isa.NewLoop(), isa.Argument("factor")
	out, x := loop.Over("out"), loop.Over("x")
	loop.Run("out", func() {
		build.VMOVUPS(isa.Apply(build.VADDPS, out, isa.Apply(build.VMULPS, x, factor)), out)
	})
	asmgen.Return()
}

func dot(isa asmgen.ISA) {
	isa.Begin("dot", "func(x, y []float32) float32")
	loop, sums := isa.NewLoop(), isa.Float(0)
	x, y := loop.Over("x"), loop.Over("y")
	loop.Run("x", func() { build.VADDPS(isa.Apply(build.VMULPS, y, isa.Load(x)), sums, sums) })
	sum := build.XMM()
	build.VEXTRACTF128(operand.U8(1), sums, sum)
	build.VADDPS(sums.AsX(), sum, sum)
	build.VHADDPS(sum, sum, sum)
	build.VHADDPS(sum, sum, sum)
	build.VZEROUPPER()
	build.Store(sum, build.ReturnIndex(0))
	build.RET()
}

func addBlock(isa asmgen.ISA) {
	isa.Begin("addBlock", "func(out *[32]float32, factors []float32, step int, rows []float32, width, n int)")
	out := operand.Mem{Base: build.Load(build.Param("out"), build.GP64())}
	factor := operand.Mem{Base: build.Load(build.Param("factors").Base(), build.GP64())}
	row := operand.Mem{Base: build.Load(build.Param("rows").Base(), build.GP64())}
	step, width := build.Load(build.Param("step"), build.GP64()), build.Load(build.Param("width"), build.GP64())
	left := build.Load(build.Param("n"), build.GP64())
	build.SHLQ(operand.U8(2), step)
	build.SHLQ(operand.U8(2), width)

	sums := make([]reg.VecVirtual, 32/isa.Lanes)
	for i := range sums {
		sums[i] = isa.Load(out.Offset(4 * isa.Lanes * i))
	}
	build.Label("loop")
	broadcast := isa.Vector()
	build.VBROADCASTSS(factor, broadcast)
	for i, sum := range sums {
		build.VADDPS(isa.Apply(build.VMULPS, row.Offset(4*isa.Lanes*i), broadcast), sum, sum)
	}
	build.ADDQ(step, factor.Base)
	build.ADDQ(width, row.Base)
	build.DECQ(left)
	build.JNZ(operand.LabelRef("loop"))
	for i, sum := range sums {
		build.VMOVUPS(sum, out.Offset(4*isa.Lanes*i))
	}
	asmgen.Return()
}
