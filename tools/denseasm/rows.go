package main

import (
	"strconv"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/linkcast/linkcast/tools/asmgen"
)

// rowSums are the running sums of the argument out, in registers.
type rowSums struct {
	isa  asmgen.ISA
	out  operand.Mem
	sums []reg.VecVirtual
}

func loadSums(isa asmgen.ISA, columns int) rowSums {
	s := rowSums{isa: isa, out: operand.Mem{Base: build.Load(build.Param("out"), build.GP64())}}
	for column := 0; column < columns; column += isa.Lanes {
		s.sums = append(s.sums, isa.Load(s.out.Offset(4*column)))
	}
	return s
}

func (s rowSums) add(factor, row operand.Mem) {
	broadcast := s.isa.Vector()
	build.VBROADCASTSS(factor, broadcast)
	for i, sum := range s.sums {
		build.VADDPS(s.isa.Apply(build.VMULPS, row.Offset(4*s.isa.Lanes*i), broadcast), sum, sum)
	}
}

func (s rowSums) store() {
	for i, sum := range s.sums {
		build.VMOVUPS(sum, s.out.Offset(4*s.isa.Lanes*i))
	}
}

func addColumns(isa asmgen.ISA, columns int) {
	n := strconv.Itoa(columns)
	isa.Begin("add"+n+"Columns", "func(out *["+n+"]float32, factors []float32, step int, rows []float32, width, n int)")
	factor, row, step, width := base("factors"), base("rows"), stride("step"), stride("width")
	left, sums := build.Load(build.Param("n"), build.GP64()), loadSums(isa, columns)
	build.Label("loop")
	sums.add(factor, row)
	build.ADDQ(step, factor.Base)
	build.ADDQ(width, row.Base)
	build.DECQ(left)
	build.JNZ(operand.LabelRef("loop"))
	sums.store()
	asmgen.Return()
}

func addIndexedRows(isa asmgen.ISA) {
	isa.Begin("addIndexedRows", "func(out *[16]float32, factors []float32, indexes []int32, rows []float32, width int)")
	loop := asmgen.ISA{Lanes: 1}.NewLoop()
	factor, index, row, width := loop.Over("factors"), loop.Over("indexes"), base("rows"), stride("width")
	sums := loadSums(isa, 16)
	loop.Run("indexes", func() {
		offset := build.GP64()
		build.MOVLQSX(index, offset)
		build.IMULQ(width, offset)
		sums.add(factor, row.Idx(offset, 1))
	})
	sums.store()
	asmgen.Return()
}
