package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// pool holds each constant once. There are more than AVX2 has registers, so the
// loops load them as they go.
var pool = map[uint32]operand.Mem{}

func (k kernel) bits(pattern uint32) reg.VecVirtual {
	if _, known := pool[pattern]; !known {
		pool[pattern] = build.ConstData(fmt.Sprintf("x%08x", pattern), operand.U32(pattern))
	}
	return k.broadcast(pool[pattern])
}

func (k kernel) constant(x float32) reg.VecVirtual { return k.bits(math.Float32bits(x)) }

// polynomial takes its coefficients from the constant term up.
func (k kernel) polynomial(x reg.VecVirtual, coefficients ...float32) reg.VecVirtual {
	last := len(coefficients) - 1
	sum := k.constant(coefficients[last])
	for i := last - 1; i >= 0; i-- {
		build.VFMADD213PS(k.constant(coefficients[i]), x, sum)
	}
	return sum
}

func (k kernel) logGap(a, b reg.VecVirtual) reg.VecVirtual {
	one := k.constant(1)
	gap := k.Apply(build.VPSUBD, a, b)
	build.VCVTDQ2PS(gap, gap)
	build.VANDPS(k.bits(1<<31-1), gap, gap)
	build.VMAXPS(one, gap, gap)

	exponent := k.Apply(build.VPSRLD, operand.U8(23), gap)
	build.VCVTDQ2PS(exponent, exponent)
	mantissa := k.Apply(build.VORPS, one, k.Apply(build.VANDPS, k.bits(1<<23-1), gap))
	offset := float32(-1.7317264 + math.Log(2*math.Pi) - (127+32)*math.Ln2)
	log := k.polynomial(mantissa, offset, 2.7928365, -1.4405922, 0.43393244, -0.054370934)
	build.VFMADD231PS(k.constant(math.Ln2), exponent, log)
	return log
}

func (k kernel) exp2(x reg.VecVirtual) reg.VecVirtual {
	rounder := k.constant(3 << 22)
	whole := k.Apply(build.VADDPS, rounder, x)
	fraction := k.Apply(build.VSUBPS, k.Apply(build.VSUBPS, rounder, whole), x)
	power := k.polynomial(fraction, 0.99992456, 0.69313673, 0.24263948, 0.055838283)
	return k.Apply(build.VPADDD, k.Apply(build.VPSLLD, operand.U8(23), whole), power)
}
