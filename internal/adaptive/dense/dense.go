// Package dense holds the loops in which the adaptive model spends its time. Each
// has a vector kernel and a plain twin, which give the same bits. Lengths must be
// positive multiples of Block for AddRows, and of 8 for the others.
package dense

import (
	"math"
	"unsafe"
)

//go:generate go run -C ../../../tools ./denseasm -pkg dense -out ../internal/adaptive/dense/block_amd64.s -stubs ../internal/adaptive/dense/block_amd64.go

// AddRows sums so many columns at once.
const (
	Block     = 16
	WideBlock = 64 // which takes little longer
)

// AddRows adds factors[i·step] · rows[i·width:] to out for each i below n.
func AddRows(out, factors []float32, step int, rows []float32, width, n int) {
	if n == 0 {
		return
	}
	_, _ = factors[(n-1)*step], rows[(n-1)*width+len(out)-1] // the kernel checks no bounds
	addRows(out, factors, step, rows, width, n)
}

func addRowsPlain(out, factors []float32, step int, rows []float32, width, n int) {
	for j := 0; j < len(out); j += 4 {
		a, b, c, d := out[j], out[j+1], out[j+2], out[j+3]
		for i := range n {
			f, row := factors[i*step], (*[4]float32)(rows[i*width+j:])
			// The conversions forbid a fused multiply-add, which would round differently.
			a, b, c, d = a+float32(f*row[0]), b+float32(f*row[1]), c+float32(f*row[2]), d+float32(f*row[3])
		}
		out[j], out[j+1], out[j+2], out[j+3] = a, b, c, d
	}
}

// AddIndexedRows adds factors[i] · rows[indexes[i]·width:] to out for each of some ascending indexes.
func AddIndexedRows(out *[Block]float32, factors []float32, indexes []int32, rows []float32, width int) {
	if n := len(indexes); n > 0 {
		_, _ = factors[n-1], rows[int(indexes[n-1])*width+Block-1] // the kernel checks no bounds
		addIndexedRows(out, factors, indexes, rows, width)
	}
}

func addIndexedRowsPlain(out *[Block]float32, factors []float32, indexes []int32, rows []float32, width int) {
	for i, index := range indexes {
		addScaledPlain(out[:], rows[int(index)*width:], factors[i])
	}
}

// AddScaled adds factor · x to out.
func AddScaled(out, x []float32, factor float32) { addScaled(out, x[:len(out)], factor) }

func addScaledPlain(out, x []float32, factor float32) {
	for i := range out {
		out[i] += float32(factor * x[i])
	}
}

// Subtract sets out to x − y.
func Subtract(out, x, y []float32) { subtract(out, x[:len(out)], y[:len(out)]) }

func subtractPlain(out, x, y []float32) {
	for i := range out {
		out[i] = x[i] - y[i]
	}
}

// Dot returns the inner product of two vectors.
func Dot(x, y []float32) float32 { return dot(x, y[:len(x)]) }

func dotPlain(x, y []float32) float32 {
	var s [8]float32
	for i := range x {
		s[i%8] += float32(x[i] * y[i])
	}
	return ((s[0] + s[4]) + (s[1] + s[5])) + ((s[2] + s[6]) + (s[3] + s[7]))
}

// Products sets out[i] to the Dot of x and rows[i·len(x):].
func Products(out, x, rows []float32) {
	whole := len(out) / productRows * productRows
	if whole > 0 {
		products(out[:whole], x, rows[:whole*len(x)])
	}
	for i := whole; i < len(out); i++ {
		out[i] = Dot(x, rows[i*len(x):])
	}
}

// productRows is how many rows the kernel of Products takes at once.
const productRows = 4

func productsPlain(out, x, rows []float32) {
	for i := range out {
		out[i] = dotPlain(x, rows[i*len(x):])
	}
}

// Rectify sets the negative elements of x to 0.
func Rectify(x []float32) { rectify(x) }

func rectifyPlain(x []float32) {
	for i, value := range x {
		x[i] = ifPositive(value, value)
	}
}

// ScaleWherePositive sets out to factor · x where signs is above 0, and to 0 elsewhere.
func ScaleWherePositive(out, x, signs []float32, factor float32) {
	scaleWherePositive(out, x[:len(out)], signs[:len(out)], factor)
}

func scaleWherePositivePlain(out, x, signs []float32, factor float32) {
	for i := range out {
		out[i] = ifPositive(signs[i], factor*x[i])
	}
}

// ifPositive returns x if sign is above 0, and otherwise 0, without a branch that could not be predicted.
func ifPositive(sign, x float32) float32 {
	return math.Float32frombits(math.Float32bits(x) & uint32(-int64(int32(math.Float32bits(sign)))>>63))
}

// Prefetch asks the processor to bring x into its cache, where it has a way to be asked.
func Prefetch[T any](x []T) {
	prefetch(uintptr(unsafe.Pointer(unsafe.SliceData(x))), uintptr(len(x))*unsafe.Sizeof(x[0])) //nolint:gosec // nothing is read
}

// Pad rounds a length up to whole blocks.
func Pad(n int) int { return (n + Block - 1) / Block * Block }
