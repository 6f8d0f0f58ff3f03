// Command denseasm generates the vector kernel of internal/adaptive/dense.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/linkcast/linkcast/tools/asmgen"
)

func main() {
	build.ConstraintExpr("amd64,!purego")
	addBlock(asmgen.ISAs[0])
	build.Generate()
}

// addBlock multiplies and adds apart, so that it rounds as its plain twin does.
func addBlock(isa asmgen.ISA) {
	build.TEXT("addBlock"+isa.Name, build.NOSPLIT, "func(out *[32]float32, factors []float32, step int, rows []float32, width, n int)")
	build.Pragma("noescape")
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
