package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// pool holds each constant once, in every lane. There are more than AVX2 has
// registers, so instructions take them from memory.
var pool = map[uint32]operand.Mem{}

func bits(pattern uint32) operand.Mem {
	if _, known := pool[pattern]; !known {
		pool[pattern] = build.GLOBL(fmt.Sprintf("x%08x", pattern), build.RODATA|build.NOPTR)
		for offset := 0; offset < sumsSize; offset += 8 {
			build.DATA(offset, operand.U64(uint64(pattern)<<32|uint64(pattern)))
		}
	}
	return pool[pattern]
}

func constant(x float32) operand.Mem { return bits(math.Float32bits(x)) }

// polynomial takes its coefficients from the constant term up.
func polynomial(x reg.VecVirtual, coefficients ...float32) reg.VecVirtual {
	last := len(coefficients) - 1
	sum := avx2.Load(constant(coefficients[last]))
	for i := last - 1; i >= 0; i-- {
		build.VFMADD213PS(constant(coefficients[i]), x, sum)
	}
	return sum
}

func logGap(a, b reg.VecVirtual) reg.VecVirtual {
	gap := avx2.Apply(build.VPSUBD, a, b)
	build.VCVTDQ2PS(gap, gap)
	build.VANDPS(bits(1<<31-1), gap, gap)
	build.VMAXPS(constant(1), gap, gap)

	exponent := avx2.Apply(build.VPSRLD, operand.U8(23), gap)
	build.VCVTDQ2PS(exponent, exponent)
	mantissa := avx2.Apply(build.VORPS, constant(1), avx2.Apply(build.VANDPS, bits(1<<23-1), gap))
	offset := float32(-1.7317264 + math.Log(2*math.Pi) - (127+32)*math.Ln2)
	log := polynomial(mantissa, offset, 2.7928365, -1.4405922, 0.43393244, -0.054370934)
	build.VFMADD231PS(constant(math.Ln2), exponent, log)
	return log
}

func exp2(x reg.VecVirtual) reg.VecVirtual {
	rounder := constant(3 << 22)
	whole := avx2.Apply(build.VADDPS, rounder, x)
	fraction := avx2.Apply(build.VSUBPS, avx2.Apply(build.VSUBPS, rounder, whole), x)
	power := polynomial(fraction, 0.99992456, 0.69313673, 0.24263948, 0.055838283)
	return avx2.Apply(build.VPADDD, avx2.Apply(build.VPSLLD, operand.U8(23), whole), power)
}

func log1p(x reg.VecVirtual) reg.VecVirtual {
	return avx2.Apply(build.VMULPS, x, polynomial(x, 0.99993682, -0.49678875, 0.30539998, -0.15602953, 0.040663438))
}
