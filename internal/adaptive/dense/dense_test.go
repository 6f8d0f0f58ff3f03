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
		columns := Block * (1 + n%9)
		step, width := 1+rng.IntN(5), columns+rng.IntN(9)
		factors, rows, got := noise(rng, n*step), noise(rng, (n+1)*width), noise(rng, columns+2)
		want, last := slices.Clone(got), float64(got[columns])
		AddRows(got[1:columns+1], factors, step, rows, width, n)
		addRowsPlain(want[1:columns+1], factors, step, rows, width, n)
		for i := range n {
			last += float64(factors[i*step] * rows[i*width+columns-1])
		}
		if !slices.Equal(got, want) || math.Abs(float64(got[columns])-last) > 1e-4 {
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

func TestTheOtherKernelsEqualTheirPlainTwins(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(5, 6))
	x, y, rows, indexes := noise(rng, 3*Block), noise(rng, 3*Block), noise(rng, 9*20), []int32{0, 3, 4, 8}
	y[5] = 0
	step := Adam{Beta1: 0.9, Beta2: 0.99, Shrink: 0.95, Rate: 0.1, Epsilon: 1e-3, Least: 0.2}
	squared := func(x []float32) []float32 {
		for i := range x {
			x[i] *= x[i]
		}
		return x
	}
	for name, twins := range map[string][2]func(out []float32){
		"Subtract": {func(out []float32) { Subtract(out, x, y) }, func(out []float32) { subtractPlain(out, x, y) }},
		"Rectify":  {Rectify, rectifyPlain},
		"Sigmoids": {Sigmoids, sigmoidsPlain},
		"ScaleWherePositive": {
			func(out []float32) { ScaleWherePositive(out, x, y, 0.3) },
			func(out []float32) { scaleWherePositivePlain(out, x, y, 0.3) },
		},
		"Products": {
			func(out []float32) { Products(out[:7], x[:24], rows) },
			func(out []float32) { productsPlain(out[:7], x[:24], rows) },
		},
		"Adam": {
			func(out []float32) { step.Update(out[:Block], out[Block:], squared(out[2*Block:]), x) },
			func(out []float32) { adamPlain(out[:Block], out[Block:], squared(out[2*Block:]), x[:Block], step) },
		},
		"AddIndexedRows": {
			func(out []float32) { AddIndexedRows((*[Block]float32)(out), x, indexes, rows, 20) },
			func(out []float32) { addIndexedRowsPlain((*[Block]float32)(out), x, indexes, rows, 20) },
		},
	} {
		before := noise(rng, len(x)+2)
		got, want := slices.Clone(before), slices.Clone(before)
		twins[0](got[1 : len(x)+1])
		twins[1](want[1 : len(x)+1])
		if !slices.Equal(got, want) || slices.Equal(got, before) {
			t.Errorf("%s gives %v, want %v", name, got, want)
		}
	}
}

func TestSigmoidsKeepTheDigitsOfSmallProbabilitiesAndSurviveAnyLogOdds(t *testing.T) {
	t.Parallel()
	logOdds := []float32{-1e30, 1e30}
	for z := float32(-40); z < 40; z += 0.37 {
		logOdds = append(logOdds, z)
	}
	got := slices.Clone(logOdds)
	Sigmoids(got)
	for i, z := range logOdds {
		if want := 1 / (1 + math.Exp(-float64(z))); !(math.Abs(float64(got[i])-want) < 5e-6*want+1e-29) {
			t.Errorf("the sigmoid of %v is %v, want %v", z, got[i], want)
		}
	}
}

// BenchmarkAddRows reports how many times faster the kernel is than its twin.
func BenchmarkAddRows(b *testing.B) {
	const n = 96
	rng := rand.New(rand.NewPCG(1, 2))
	factors, rows := noise(rng, n), noise(rng, n*WideBlock)
	var out [WideBlock]float32
	for range b.N {
		addRowsPlain(out[:], factors, 1, rows, WideBlock, n)
	}
	plain := b.Elapsed()
	b.ResetTimer()
	for range b.N {
		AddRows(out[:], factors, 1, rows, WideBlock, n)
	}
	b.ReportMetric(float64(plain)/float64(b.Elapsed()), "x-plain")
}
