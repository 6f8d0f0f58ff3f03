// Command denseasm generates the vector kernels of internal/adaptive/dense. They
// multiply and add apart, so that they round as their plain twins do.
package main

import (
	"math"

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
	products(avx2)
	adam(avx2)
	sigmoids(avx2)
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
	sum := fold(sums)
	build.VHADDPS(sum, sum, sum)
	build.VHADDPS(sum, sum, sum)
	build.VZEROUPPER()
	build.Store(sum, build.ReturnIndex(0))
	build.RET()
}

// fold adds the upper four lanes to the lower.
func fold(sums reg.VecVirtual) reg.VecVirtual {
	sum := build.XMM()
	build.VEXTRACTF128(operand.U8(1), sums, sum)
	build.VADDPS(sums.AsX(), sum, sum)
	return sum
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

func adam(isa asmgen.ISA) {
	const notLessThan = 5 // a predicate of VCMPPS
	isa.Begin("adam", "func(parameters, means, squares, descent []float32, beta1, beta2, shrink, rate, epsilon, least float32)")
	loop := isa.NewLoop()
	parameters, means, squares, descent := loop.Over("parameters"), loop.Over("means"), loop.Over("squares"), loop.Over("descent")
	beta1, beta2, shrink := isa.Argument("beta1"), isa.Argument("beta2"), isa.Argument("shrink")
	rate, epsilon, least := isa.Argument("rate"), isa.Argument("epsilon"), isa.Argument("least")
	times := func(a, b operand.Op) reg.VecVirtual { return isa.Apply(build.VMULPS, a, b) }
	average := func(at operand.Mem, newest, kept reg.VecVirtual) reg.VecVirtual {
		mean := isa.Apply(build.VADDPS, newest, times(kept, isa.Apply(build.VSUBPS, newest, isa.Load(at))))
		build.VMOVUPS(mean, at)
		return mean
	}
	loop.Run("parameters", func() {
		g, large := isa.Load(descent), isa.Vector()
		mean, root := average(means, g, beta1), average(squares, times(g, g), beta2)
		build.VSQRTPS(root, root)
		move := isa.Apply(build.VDIVPS, isa.Apply(build.VADDPS, epsilon, root), times(rate, mean))
		p := isa.Apply(build.VADDPS, move, times(parameters, shrink))
		build.VCMPPS(operand.U8(notLessThan), least, times(p, p), large)
		build.VMOVUPS(isa.Apply(build.VANDPS, large, p), parameters)
	})
	asmgen.Return()
}

func sigmoids(isa asmgen.ISA) {
	isa.Begin("sigmoids", "func(x []float32)")
	loop := isa.NewLoop()
	x, one, rounder := loop.Over("x"), isa.Float(1), isa.Float(3<<22)
	minusLog2E, ln2, least, most := isa.Float(-math.Log2E), isa.Float(math.Ln2), isa.Float(-100), isa.Float(100)
	coefficients := []reg.VecVirtual{isa.Float(1.0 / 720), isa.Float(1.0 / 120), isa.Float(1.0 / 24), isa.Float(1.0 / 6), isa.Float(0.5), one, one}
	loop.Run("x", func() {
		power := isa.Apply(build.VMINPS, most, isa.Apply(build.VMAXPS, least, isa.Apply(build.VMULPS, x, minusLog2E)))
		n := isa.Apply(build.VADDPS, rounder, power)
		f := isa.Apply(build.VMULPS, ln2, isa.Apply(build.VSUBPS, isa.Apply(build.VSUBPS, rounder, n), power))
		series := coefficients[0]
		for _, coefficient := range coefficients[1:] {
			series = isa.Apply(build.VADDPS, coefficient, isa.Apply(build.VMULPS, f, series))
		}
		odds := isa.Apply(build.VPADDD, isa.Apply(build.VPSLLD, operand.U8(23), n), series)
		build.VMOVUPS(isa.Apply(build.VDIVPS, isa.Apply(build.VADDPS, one, odds), one), x)
	})
	asmgen.Return()
}

func prefetch() {
	const cacheLine = 64
	asmgen.ISA{}.Begin("prefetch", "func(address, bytes uintptr)")
	line, end := build.Load(build.Param("address"), build.GP64()), build.Load(build.Param("bytes"), build.GP64())
	build.ADDQ(line, end)
	build.ANDQ(operand.I8(-cacheLine), line)
	build.Label("loop")
	build.PREFETCHT0(operand.Mem{Base: line})
	build.ADDQ(operand.U8(cacheLine), line)
	build.CMPQ(line, end)
	build.JCS(operand.LabelRef("loop"))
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
