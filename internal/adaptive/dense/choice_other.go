//go:build !amd64 || purego

package dense

func addBlock(out *[Block]float32, factors []float32, step int, rows []float32, width, n int) {
	addBlockPlain(out, factors, step, rows, width, n)
}

func addScaled(out, x []float32, factor float32) { addScaledPlain(out, x, factor) }

func dot(x, y []float32) float32 { return dotPlain(x, y) }
