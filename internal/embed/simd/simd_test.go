package simd

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

// randomInput has gaps of every size from 0 to π, and scales far to both sides of 0.
func randomInput(random *rand.Rand, n int) (*Angles, []Source) {
	var at Angles
	for lane := range at {
		at[lane] = random.Uint32()
	}
	sources := make([]Source, n)
	for i := range sources {
		gap := []uint32{0, 1 << 31, random.Uint32(), random.Uint32() >> random.IntN(32)}[random.IntN(4)]
		sources[i] = Source{at[random.IntN(Width)] + gap, float32(8 * random.NormFloat64()), 10 * random.Float32()}
	}
	return &at, sources
}

const floor = 0.5

type results struct {
	attract Sums
	Repulsion
}

func (r *results) all() [4]Sums { return [4]Sums{r.attract, r.Cost, r.Degree, r.Variance} }

func run(s set, at *Angles, sources []Source, logScale, beta float32) (r results) {
	s.Attract(&r.attract, at, sources, floor)
	s.Repel(&r.Repulsion, at, sources, logScale, beta)
	return r
}

func exact(at *Angles, sources []Source, logScale, beta float32) (r results) {
	for lane, angle := range at {
		for _, s := range sources {
			gap := max(math.Abs(float64(int32(angle-s.Angle))), 1) * 2 * math.Pi / (1 << 32)
			logChi := math.Log(gap) + float64(s.LogScale)
			odds := math.Exp(-float64(beta) * (logChi + float64(logScale)))
			r.attract[lane] += s.Weight * float32(max(logChi, floor))
			r.Cost[lane] += s.Weight * float32(math.Log1p(odds))
			r.Degree[lane] += s.Weight * float32(odds/(1+odds))
			r.Variance[lane] += s.Weight * float32(odds/(1+odds)/(1+odds))
		}
	}
	return r
}

func checkClose(t *testing.T, what string, got, want results, tolerance float64) {
	t.Helper()
	floors := [4]float64{1, 1e-12, 1e-12, 1e-12}
	for output, sums := range want.all() {
		for lane, w := range sums {
			if g := got.all()[output][lane]; !(math.Abs(float64(g-w)) <= tolerance*(float64(w)+floors[output])) {
				t.Fatalf("%s: output %d, lane %d is %g, want %g", what, output, lane, g, w)
			}
		}
	}
}

func TestKernelsAgreeWithTheFormulasAndEachOtherAtEveryLength(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 400 {
		at, sources := randomInput(random, trial%(2*maxSources+5))
		logScale, beta := float32(random.NormFloat64()), 0.25+8*random.Float32()
		twin := run(plain, at, sources, logScale, beta)
		checkClose(t, "Go against the formulas", twin, exact(at, sources, logScale, beta), 2e-3)
		for _, s := range vectorSets() {
			got := run(s, at, sources, logScale, beta)
			checkClose(t, s.name+" against Go", got, twin, 5e-4)
		}
	}
}

func TestKernelsTouchOnlyWhatTheyAreGiven(t *testing.T) {
	t.Parallel()
	nan := float32(math.NaN())
	for _, s := range append(vectorSets(), plain) {
		for n := range 20 {
			at, sources := randomInput(rand.New(rand.NewPCG(2, 2)), n+2)
			want := run(s, at, sources[1:n+1], 1, 2)
			sources[0].Weight, sources[n+1].Weight = nan, nan
			dirt := Sums{0: 7, Width - 1: 7}
			guard := Repulsion{dirt, dirt, dirt}
			attract, repeling := [3]Sums{dirt, dirt, dirt}, [3]Repulsion{guard, guard, guard}
			s.Attract(&attract[1], at, sources[1:n+1], floor)
			s.Repel(&repeling[1], at, sources[1:n+1], 1, 2)
			if attract != [3]Sums{dirt, want.attract, dirt} || repeling != [3]Repulsion{guard, want.Repulsion, guard} {
				t.Errorf("%s strayed with %d sources", s.name, n)
			}
		}
	}
}

func BenchmarkKernelsAgainstPlainGo(b *testing.B) {
	at, sources := randomInput(rand.New(rand.NewPCG(3, 3)), 256)
	for _, s := range vectorSets() {
		b.Run(s.name, func(b *testing.B) {
			const rounds = 500
			start := time.Now()
			for range rounds {
				run(plain, at, sources, 1, 2)
			}
			baseline := time.Since(start).Seconds() / rounds
			for b.Loop() {
				run(s, at, sources, 1, 2)
			}
			b.ReportMetric(baseline*float64(b.N)/b.Elapsed().Seconds(), "x-plain-go")
		})
	}
}
