//go:build !amd64 || purego

package dense

func addBlock(out *[Block]float32, factors []float32, step int, rows []float32, width, n int) {
	addBlockPlain(out, factors, step, rows, width, n)
}
