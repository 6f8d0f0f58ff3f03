//go:build !purego

package dense

import "golang.org/x/sys/cpu"

func addBlock(out *[Block]float32, factors []float32, step int, rows []float32, width, n int) {
	if cpu.X86.HasAVX2 {
		addBlockAVX2(out, factors, step, rows, width, n)
		return
	}
	addBlockPlain(out, factors, step, rows, width, n)
}

func addScaled(out, x []float32, factor float32) {
	if cpu.X86.HasAVX2 {
		addScaledAVX2(out, x, factor)
		return
	}
	addScaledPlain(out, x, factor)
}

func dot(x, y []float32) float32 {
	if cpu.X86.HasAVX2 {
		return dotAVX2(x, y)
	}
	return dotPlain(x, y)
}
