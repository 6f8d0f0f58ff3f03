// Package dense holds the loops in which the adaptive model spends its time. Each
// has a vector kernel and a plain twin, which give the same bits. Lengths must be
// positive multiples of Block for AddRows, and of 8 for the others.
package dense

//go:generate go run -C ../../../tools ./denseasm -pkg dense -out ../internal/adaptive/dense/block_amd64.s -stubs ../internal/adaptive/dense/block_amd64.go

// Block is the number of columns that are summed at once.
const Block = 32

// AddRows adds factors[i·step] · rows[i·width:] to out for each i below n.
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

// AddScaled adds factor · x to out.
func AddScaled(out, x []float32, factor float32) { addScaled(out, x[:len(out)], factor) }

func addScaledPlain(out, x []float32, factor float32) {
	for i := range out {
		out[i] += float32(factor * x[i])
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

// Pad rounds a length up to whole blocks.
func Pad(n int) int { return (n + Block - 1) / Block * Block }
