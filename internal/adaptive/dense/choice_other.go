//go:build !amd64 || purego

package dense

func addRows(out, factors []float32, step int, rows []float32, width, n int) {
	addRowsPlain(out, factors, step, rows, width, n)
}

func addIndexedRows(out *[Block]float32, factors []float32, indexes []int32, rows []float32, width int) {
	addIndexedRowsPlain(out, factors, indexes, rows, width)
}

func addScaled(out, x []float32, factor float32) { addScaledPlain(out, x, factor) }

func subtract(out, x, y []float32) { subtractPlain(out, x, y) }

func rectify(x []float32) { rectifyPlain(x) }

func scaleWherePositive(out, x, signs []float32, factor float32) {
	scaleWherePositivePlain(out, x, signs, factor)
}

func dot(x, y []float32) float32 { return dotPlain(x, y) }

func products(out, x, rows []float32) { productsPlain(out, x, rows) }

func adam(parameters, means, squares, descent []float32, a Adam) {
	adamPlain(parameters, means, squares, descent, a)
}

func sigmoids(x []float32) { sigmoidsPlain(x) }

func prefetch(_, _ uintptr) {}
