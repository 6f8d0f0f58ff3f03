//go:build !purego

package dense

import "golang.org/x/sys/cpu"

func addRows(out, factors []float32, step int, rows []float32, width, n int) {
	if !cpu.X86.HasAVX2 {
		addRowsPlain(out, factors, step, rows, width, n)
		return
	}
	at := 0
	for ; at+WideBlock <= len(out); at += WideBlock {
		if cpu.X86.HasAVX512F {
			add64ColumnsAVX512((*[WideBlock]float32)(out[at:]), factors, step, rows[at:], width, n)
		} else {
			add64ColumnsAVX2((*[WideBlock]float32)(out[at:]), factors, step, rows[at:], width, n)
		}
	}
	for ; at < len(out); at += Block {
		add16ColumnsAVX2((*[Block]float32)(out[at:]), factors, step, rows[at:], width, n)
	}
}

func addIndexedRows(out *[Block]float32, factors []float32, indexes []int32, rows []float32, width int) {
	if cpu.X86.HasAVX2 {
		addIndexedRowsAVX2(out, factors, indexes, rows, width)
		return
	}
	addIndexedRowsPlain(out, factors, indexes, rows, width)
}

func addScaled(out, x []float32, factor float32) {
	if cpu.X86.HasAVX2 {
		addScaledAVX2(out, x, factor)
		return
	}
	addScaledPlain(out, x, factor)
}

func subtract(out, x, y []float32) {
	if cpu.X86.HasAVX2 {
		subtractAVX2(out, x, y)
		return
	}
	subtractPlain(out, x, y)
}

func rectify(x []float32) {
	if cpu.X86.HasAVX2 {
		rectifyAVX2(x)
		return
	}
	rectifyPlain(x)
}

func scaleWherePositive(out, x, signs []float32, factor float32) {
	if cpu.X86.HasAVX2 {
		scaleWherePositiveAVX2(out, x, signs, factor)
		return
	}
	scaleWherePositivePlain(out, x, signs, factor)
}

func dot(x, y []float32) float32 {
	if cpu.X86.HasAVX2 {
		return dotAVX2(x, y)
	}
	return dotPlain(x, y)
}

func products(out, x, rows []float32) {
	if cpu.X86.HasAVX2 {
		productsAVX2(out, x, rows)
		return
	}
	productsPlain(out, x, rows)
}

func adam(parameters, means, squares, descent []float32, a Adam) {
	if cpu.X86.HasAVX2 {
		adamAVX2(parameters, means, squares, descent, a.Beta1, a.Beta2, a.Shrink, a.Rate, a.Epsilon, a.Least)
		return
	}
	adamPlain(parameters, means, squares, descent, a)
}

func sigmoids(x []float32) {
	if cpu.X86.HasAVX2 {
		sigmoidsAVX2(x)
		return
	}
	sigmoidsPlain(x)
}
