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

// products takes four rows at a time, and adds up each one's lanes in the order of dot.
func products(isa asmgen.ISA) {
	isa.Begin("products", "func(out, x, rows []float32)")
	out, left := base("out"), build.Load(build.Param("out").Len(), build.GP64())
	width, first := build.Load(build.Param("x").Len(), build.GP64()), base("rows").Base
	build.Label("rows")
	var (
		loop = isa.NewLoop()
		x    = loop.Over("x")
		rows [4]operand.Mem
		sums [4]reg.VecVirtual
	)
	for i := range rows {
		rows[i], sums[i] = operand.Mem{Base: build.GP64(), Index: loop.Index, Scale: 4}, isa.Vector()
		build.MOVQ(first, rows[i].Base)
		build.LEAQ(operand.Mem{Base: first, Index: width, Scale: 4}, first)
		build.VXORPS(sums[i], sums[i], sums[i])
	}
	loop.Run("x", func() {
		factors := isa.Load(x)
		for i, sum := range sums {
			build.VADDPS(isa.Apply(build.VMULPS, rows[i], factors), sum, sum)
		}
	})
	a, b, c, d := fold(sums[0]), fold(sums[1]), fold(sums[2]), fold(sums[3])
	build.VHADDPS(b, a, a)
	build.VHADDPS(d, c, c)
	build.VHADDPS(c, a, a)
	build.VMOVUPS(a, out)
	build.ADDQ(operand.U8(4*len(rows)), out.Base)
	build.SUBQ(operand.U8(len(rows)), left)
	build.JNZ(operand.LabelRef("rows"))
	asmgen.Return()
}
