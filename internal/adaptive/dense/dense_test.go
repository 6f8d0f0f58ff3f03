package dense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func noise(rng *rand.Rand, n int) []float32 {
	values := make([]float32, n)
	for i := range values {
		values[i] = float32(rng.NormFloat64())
	}
	return values
}

func TestAddRowsEqualsItsPlainTwinAndWritesNothingElse(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	for n := range 40 {
		step, width := 1+rng.IntN(5), 2*Block+rng.IntN(9)
		factors, rows, got := noise(rng, n*step), noise(rng, (n+1)*width), noise(rng, 2*Block+2)
		want, last := slices.Clone(got), float64(got[2*Block])
		AddRows(got[1:2*Block+1], factors, step, rows, width, n)
		for at := 0; at < 2*Block; at += Block {
			addBlockPlain((*[Block]float32)(want[1+at:]), factors, step, rows[at:], width, n)
		}
		for i := range n {
			last += float64(factors[i*step] * rows[i*width+2*Block-1])
		}
		if !slices.Equal(got, want) || math.Abs(float64(got[2*Block])-last) > 1e-4 {
			t.Fatalf("%d rows: got %v, want %v with a last sum of %v", n, got, want, last)
		}
	}
}

func TestDotAndAddScaledEqualTheirPlainTwins(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(3, 4))
	for n := Block; n <= 4*Block; n += Block {
		x, got := noise(rng, n), noise(rng, n+2)
		exact := 0.0
		for i := range x {
			exact += float64(x[i]) * float64(got[i])
		}
		if dot := Dot(x, got); dot != dotPlain(x, got) || math.Abs(float64(dot)-exact) > 1e-4 {
			t.Errorf("Dot of %d is %v; its twin gives %v, and float64 %v", n, dot, dotPlain(x, got), exact)
		}
		want := slices.Clone(got)
		AddScaled(got[1:n+1], x, 0.3)
		addScaledPlain(want[1:n+1], x, 0.3)
		if !slices.Equal(got, want) {
			t.Errorf("AddScaled of %d gives %v, want %v", n, got, want)
		}
	}
}

// BenchmarkAddRows reports how many times faster the kernel is than its twin.
func BenchmarkAddRows(b *testing.B) {
	const n = 96
	rng := rand.New(rand.NewPCG(1, 2))
	factors, rows := noise(rng, n), noise(rng, n*Block)
	var out [Block]float32
	for range b.N {
		addBlockPlain(&out, factors, 1, rows, Block, n)
	}
	plain := b.Elapsed()
	b.ResetTimer()
	for range b.N {
		AddRows(out[:], factors, 1, rows, Block, n)
	}
	b.ReportMetric(float64(plain)/float64(b.Elapsed()), "x-plain")
}
