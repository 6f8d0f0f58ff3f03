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
	avx2, avx512 := asmgen.ISAs[0], asmgen.ISAs[1]
	addColumns(avx2, 16)
	addColumns(avx2, 64)
	addColumns(avx512, 64)
	addIndexedRows(avx2)
	addScaled(avx2)
	subtract(avx2)
	dot(avx2)
	rectify(avx2)
	scaleWherePositive(avx2)
	prefetch()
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

func subtract(isa asmgen.ISA) {
	isa.Begin("subtract", "func(out, x, y []float32)")
	loop := isa.NewLoop()
	out, x, y := loop.Over("out"), loop.Over("x"), loop.Over("y")
	loop.Run("out", func() { build.VMOVUPS(isa.Apply(build.VSUBPS, y, isa.Load(x)), out) })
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

func rectify(isa asmgen.ISA) {
	isa.Begin("rectify", "func(x []float32)")
	loop, zero := isa.NewLoop(), isa.Float(0)
	x := loop.Over("x")
	loop.Run("x", func() { build.VMOVUPS(isa.Apply(build.VMAXPS, zero, isa.Load(x)), x) })
	asmgen.Return()
}

func scaleWherePositive(isa asmgen.ISA) {
	const lessThan = 1 // a predicate of VCMPPS
	isa.Begin("scaleWherePositive", "func(out, x, signs []float32, factor float32)")
	loop, zero, factor := isa.NewLoop(), isa.Float(0), isa.Argument("factor")
	out, x, signs := loop.Over("out"), loop.Over("x"), loop.Over("signs")
	loop.Run("out", func() {
		positive := isa.Vector()
		build.VCMPPS(operand.U8(lessThan), signs, zero, positive)
		build.VMOVUPS(isa.Apply(build.VANDPS, positive, isa.Apply(build.VMULPS, x, factor)), out)
	})
	asmgen.Return()
}

func prefetch() {
	cacheLine := asmgen.ISA{Lanes: 16}
	cacheLine.Begin("prefetch", "func(x []float32)")
	loop := cacheLine.NewLoop()
	x := loop.Over("x")
	loop.Run("x", func() { build.PREFETCHT0(x) })
	build.RET()
}

// base loads the address of a slice argument's first element.
func base(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name).Base(), build.GP64())}
}

// stride loads an argument that counts float32, as bytes.
func stride(name string) reg.Register {
	bytes := build.Load(build.Param(name), build.GP64())
	build.SHLQ(operand.U8(2), bytes)
	return bytes
}
