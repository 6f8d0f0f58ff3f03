// Package asmgen lets one avo function body serve both AVX2 and AVX-512.
// Operands are in Go assembly order: sources first, destination last.
package asmgen

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// ISA is a vector instruction set.
type ISA struct {
	Name  string // suffix of the generated functions
	Lanes int    // 32-bit values in a register
}

// ISAs are the sets for which kernels are generated.
var ISAs = []ISA{{"AVX2", 8}, {"AVX512", 16}}

// Wide reports whether the set has 512-bit registers and mask registers.
func (isa ISA) Wide() bool { return isa.Lanes == 16 }

// Begin opens a kernel, whose name gets the set's as a suffix.
func (isa ISA) Begin(name, signature string) {
	build.TEXT(name+isa.Name, build.NOSPLIT, signature)
	build.Pragma("noescape")
}

// Vector returns a new register.
func (isa ISA) Vector() reg.VecVirtual {
	if isa.Wide() {
		return build.ZMM()
	}
	return build.YMM()
}

// Load returns a new register filled from memory.
func (isa ISA) Load(from operand.Mem) reg.VecVirtual {
	v := isa.Vector()
	build.VMOVUPS(from, v)
	return v
}

// Bits returns a new register with the given pattern in every lane.
func (isa ISA) Bits(pattern uint32) reg.VecVirtual {
	scalar, low, v := build.GP32(), build.XMM(), isa.Vector()
	build.MOVL(operand.U32(pattern), scalar)
	build.VMOVD(scalar, low)
	build.VPBROADCASTD(low, v)
	return v
}

// Float returns a new register with x in every lane.
func (isa ISA) Float(x float32) reg.VecVirtual { return isa.Bits(math.Float32bits(x)) }

// Argument returns a new register with the named 32-bit argument in every lane.
func (isa ISA) Argument(name string) reg.VecVirtual {
	argument, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	v := isa.Vector()
	build.VBROADCASTSS(argument.Addr, v)
	return v
}

// Apply runs a two-source instruction into a new register: b op a.
func (isa ISA) Apply(instruction func(...operand.Op), a, b operand.Op) reg.VecVirtual {
	v := isa.Vector()
	instruction(a, b, v)
	return v
}

// Loop is a pass over slices of 32-bit values, a register at a time.
type Loop struct {
	isa   ISA
	Index reg.GPVirtual
}

// NewLoop starts a loop at index 0.
func (isa ISA) NewLoop() Loop {
	loop := Loop{isa, build.GP64()}
	build.XORQ(loop.Index, loop.Index)
	return loop
}

// Over returns the current elements of the named slice argument. Call it before Run.
func (l Loop) Over(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name).Base(), build.GP64()), Index: l.Index, Scale: 4}
}

// Run emits body for the length of the named slice, a positive multiple of Lanes.
func (l Loop) Run(name string, body func()) {
	length := build.Load(build.Param(name).Len(), build.GP64())
	build.Label("loop")
	body()
	build.ADDQ(operand.U8(l.isa.Lanes), l.Index)
	build.CMPQ(l.Index, length)
	build.JL(operand.LabelRef("loop"))
}

// Return ends a kernel. Clearing the upper halves spares later SSE code a penalty.
func Return() {
	build.VZEROUPPER()
	build.RET()
}
