// Package dense holds the one loop in which the adaptive model spends its time:
// a weighted sum of a matrix's rows. The vector kernel and its plain twin give
// the same bits.
package dense

//go:generate go run -C ../../../tools ./denseasm -pkg dense -out ../internal/adaptive/dense/block_amd64.s -stubs ../internal/adaptive/dense/block_amd64.go

// Block is the number of columns that are summed at once.
const Block = 32

// AddRows adds factors[i·step] · rows[i·width:] to out for each i below n. The
// length of out must be a multiple of Block.
func AddRows(out, factors []float32, step int, rows []float32, width, n int) {
	if n == 0 {
		return
	}
	_, _ = factors[(n-1)*step], rows[(n-1)*width+len(out)-1] // the kernel checks no bounds
	for at := 0; at < len(out); at += Block {
		addBlock((*[Block]float32)(out[at:]), factors, step, rows[at:], width, n)
	}
}

func addBlockPlain(out *[Block]float32, factors []float32, step int, rows []float32, width, n int) {
	for j := 0; j < Block; j += 4 {
		a, b, c, d := out[j], out[j+1], out[j+2], out[j+3]
		for i := range n {
			f, row := factors[i*step], (*[4]float32)(rows[i*width+j:])
			// The conversions forbid a fused multiply-add, which would round differently.
			a, b, c, d = a+float32(f*row[0]), b+float32(f*row[1]), c+float32(f*row[2]), d+float32(f*row[3])
		}
		out[j], out[j+1], out[j+2], out[j+3] = a, b, c, d
	}
}

// Dot returns the inner product of two vectors whose length is a multiple of 4.
func Dot(x, y []float32) float32 {
	var a, b, c, d float32
	for i := 0; i < len(x); i += 4 {
		u, v := (*[4]float32)(x[i:]), (*[4]float32)(y[i:])
		a, b, c, d = a+float32(u[0]*v[0]), b+float32(u[1]*v[1]), c+float32(u[2]*v[2]), d+float32(u[3]*v[3])
	}
	return (a + b) + (c + d)
}
