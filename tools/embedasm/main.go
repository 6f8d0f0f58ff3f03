// Command embedasm generates the AVX2 kernels of internal/embed/simd. Each
// function here follows its plain Go twin there.
package main

import (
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
	sumsSize       = 32
)

// maxSources is the most that one call of repel takes, as in package simd.
const maxSources = 64

// avx2 holds all the trial angles in one register, so wider ones would gain nothing.
var avx2 = asmgen.ISAs[0]

func main() {
	build.ConstraintExpr("amd64,!purego")
	attract()
	repel()
	build.Generate()
}

func attract() {
	avx2.Begin("attract", "func(out *[8]float32, at *[8]uint32, links [][3]uint32, floor float32)")
	angles, floor, sum := avx2.Load(pointer("at")), avx2.Argument("floor"), avx2.Float(0)
	eachSource("links", "links", func(source operand.Mem, _ reg.Register) {
		length := logChi(angles, source)
		build.VMAXPS(floor, length, length)
		build.VFMADD231PS(broadcast(source.Offset(sourceWeight)), length, sum)
	})
	build.VMOVUPS(sum, pointer("out"))
	asmgen.Return()
}

// repel makes three passes, which hand their results on through the stack. In one
// long loop the processor would wait for each result instead of overlapping the sources.
func repel() {
	build.TEXT("repel"+avx2.Name, 0, "func(out *[3][8]float32, at *[8]uint32, others [][3]uint32, gain, bias float32)")
	log2Odds, lesserOdds := build.AllocLocal(maxSources*sumsSize), build.AllocLocal(maxSources*sumsSize)

	angles, gain, bias := avx2.Load(pointer("at")), avx2.Argument("gain"), avx2.Argument("bias")
	eachSource("others", "logOdds", func(source operand.Mem, offset reg.Register) {
		x := logChi(angles, source)
		build.VFMADD213PS(bias, gain, x)
		build.VMOVUPS(x, log2Odds.Idx(offset, 1))
	})

	eachSource("others", "odds", func(_ operand.Mem, offset reg.Register) {
		lesser := avx2.Apply(build.VORPS, bits(1<<31), avx2.Load(log2Odds.Idx(offset, 1)))
		build.VMAXPS(constant(-60), lesser, lesser)
		build.VMOVUPS(exp2(lesser), lesserOdds.Idx(offset, 1))
	})

	out, one := pointer("out"), avx2.Float(1)
	costs, degrees, variances := avx2.Load(out), avx2.Load(out.Offset(sumsSize)), avx2.Load(out.Offset(2*sumsSize))
	eachSource("others", "sums", func(source operand.Mem, offset reg.Register) {
		x, odds := avx2.Load(log2Odds.Idx(offset, 1)), avx2.Load(lesserOdds.Idx(offset, 1))
		weight := broadcast(source.Offset(sourceWeight))
		likelier := avx2.Apply(build.VDIVPS, avx2.Apply(build.VADDPS, one, odds), one)

		cost := log1p(odds)
		build.VFMADD231PS(constant(math.Ln2), avx2.Apply(build.VMAXPS, constant(0), x), cost)
		build.VFMADD231PS(weight, cost, costs)

		negative := avx2.Apply(build.VPSRAD, operand.U8(31), x)
		numerator := avx2.Apply(build.VMAXPS, odds, avx2.Apply(build.VANDNPS, one, negative))
		weighted := avx2.Apply(build.VMULPS, weight, likelier)
		build.VFMADD231PS(weighted, numerator, degrees)
		build.VFMADD231PS(weighted, avx2.Apply(build.VMULPS, odds, likelier), variances)
	})
	for i, sum := range []reg.VecVirtual{costs, degrees, variances} {
		build.VMOVUPS(sum, out.Offset(i*sumsSize))
	}
	asmgen.Return()
}

// eachSource emits a loop over the named sources, which must not be empty. The
// offset grows by one register's size for each.
func eachSource(sources, label string, body func(source operand.Mem, offset reg.Register)) {
	source := operand.Mem{Base: build.Load(build.Param(sources).Base(), build.GP64())}
	left, offset := build.Load(build.Param(sources).Len(), build.GP64()), build.GP64()
	build.XORQ(offset, offset)
	build.Label(label)
	body(source, offset)
	build.ADDQ(operand.U8(sourceSize), source.Base)
	build.ADDQ(operand.U8(sumsSize), offset)
	build.DECQ(left)
	build.JNZ(operand.LabelRef(label))
}

func logChi(angles reg.VecVirtual, source operand.Mem) reg.VecVirtual {
	x := logGap(angles, broadcast(source.Offset(sourceAngle)))
	build.VADDPS(broadcast(source.Offset(sourceLogScale)), x, x)
	return x
}

func pointer(argument string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(argument), build.GP64())}
}

func broadcast(from operand.Mem) reg.VecVirtual {
	v := avx2.Vector()
	build.VBROADCASTSS(from, v)
	return v
}
