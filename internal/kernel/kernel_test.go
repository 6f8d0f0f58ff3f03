package kernel

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// guard is the number of elements past a kernel's end that must stay untouched.
const guard = 32

type inputs struct {
	scale, log2Scale, odds, oneMinusC, chi, mask []float32
	angle                                        []uint32
}

// randomInputs spans the kernels' whole range, with equal and opposite angles among the rest.
func randomInputs(n int, log2Range float64) inputs {
	rng := rand.New(rand.NewPCG(1, uint64(n)))
	wide := func() float64 { return log2Range * (2*rng.Float64() - 1) }
	var in inputs
	for range n + guard {
		log2Scale := wide() / 2
		in.scale = append(in.scale, float32(math.Exp2(log2Scale)))
		in.log2Scale = append(in.log2Scale, float32(log2Scale))
		in.odds = append(in.odds, Clamp(math.Exp2(wide())))
		in.chi = append(in.chi, Clamp(math.Exp2(wide())))
		in.oneMinusC = append(in.oneMinusC, rng.Float32())
		in.mask = append(in.mask, []float32{1, 1, 1, 0, -1}[rng.IntN(5)])
		in.angle = append(in.angle, []uint32{rng.Uint32(), rng.Uint32(), 7, 8, 7 + 1<<31}[rng.IntN(5)])
	}
	return in
}

// forEachCase runs check for every vector set at every length that leaves a different tail.
func forEachCase(t *testing.T, check func(t *testing.T, n int, in inputs)) {
	t.Helper()
	defer func(previous set) { best = previous }(best)
	for _, best = range append(vectorSets(), plain) {
		t.Run(best.name, func(t *testing.T) {
			for n := range 5*block + 1 {
				check(t, n, randomInputs(n, 80))
			}
			check(t, 4099, randomInputs(4099, 12))
		})
	}
}

func requireClose(t *testing.T, what string, got, want []float32, tolerance float64) {
	t.Helper()
	for j := range want {
		if !(math.Abs(float64(got[j]-want[j])) <= tolerance*math.Abs(float64(want[j]))) {
			t.Fatalf("%s[%d] of %d = %g, want %g", what, j, len(want), got[j], want[j])
		}
	}
}

func TestDistanceMatchesItsTwin(t *testing.T) {
	forEachCase(t, func(t *testing.T, n int, in inputs) {
		got, want := slices.Clone(in.chi), slices.Clone(in.chi)
		for _, rowScale := range []float32{3, 1e-12, 1e12} {
			Distance(got[:n], in.scale, in.angle, rowScale, 7)
			distanceGo(want[:n], in.scale, in.angle, rowScale, 7)
			requireClose(t, "chi", got, want, 1e-6)
		}
	})
}

func TestPowerDistanceMatchesItsTwin(t *testing.T) {
	forEachCase(t, func(t *testing.T, n int, in inputs) {
		got, want := slices.Clone(in.chi), slices.Clone(in.chi)
		for _, power := range []float32{0.1, 1, 2.5} {
			PowerDistance(got[:n], in.log2Scale, in.angle, 1.5, 7, power)
			powerDistanceGo(want[:n], in.log2Scale, in.angle, 1.5, 7, power)
			requireClose(t, "chi", got, want, 1e-5)
		}
	})
}

func TestSummariseMatchesItsTwin(t *testing.T) {
	forEachCase(t, func(t *testing.T, n int, in inputs) {
		got, want := bytes.Repeat([]byte{0xa5}, n/8+guard), bytes.Repeat([]byte{0xa5}, n/8+guard)
		var gotFar, wantFar Far
		for range 2 { // the second call adds to the first
			Summarise(got, &gotFar, in.odds[:n], in.oneMinusC, in.mask, 0.5, 0.7)
			summariseGo(want, &wantFar.lanes, in.odds[:n], in.oneMinusC, in.mask, 0.5, 0.7)
		}
		if !bytes.Equal(got, want) {
			t.Fatalf("near bits of %d pairs = %x, want %x", n, got, want)
		}
		sums := func(f *Far) []float32 {
			count, odds, product := f.Sums()
			return []float32{float32(count), float32(odds), float32(product)}
		}
		requireClose(t, "sums", sums(&gotFar), sums(&wantFar), 1e-5)
	})
}

func TestAdvanceMatchesItsTwin(t *testing.T) {
	forEachCase(t, func(t *testing.T, n int, in inputs) {
		for _, rule := range []Rule{{0.3, 0.2, 0.5}, {1, 1e6, 1e-6}, {0.01, 1e-6, 1}} {
			odds, oneMinusC := slices.Clone(in.odds), slices.Clone(in.oneMinusC)
			wantOdds, wantOneMinusC := slices.Clone(in.odds), slices.Clone(in.oneMinusC)
			Advance(odds[:n], oneMinusC, in.chi, in.mask, rule)
			advanceGo(wantOdds[:n], wantOneMinusC, in.chi, in.mask, rule.Beta, rule.InverseAlpha, rule.OneMinusOmega2)
			requireClose(t, "odds", odds, wantOdds, 1e-6)
			requireClose(t, "oneMinusC", oneMinusC, wantOneMinusC, 1e-6)
		}
	})
}

func TestEWMAInOddsIsTheEWMAOfG(t *testing.T) {
	g := 0.7*0.2 + 0.3/(1+9)
	requireClose(t, "odds", []float32{EWMA(0.25, 9, 0.3)}, []float32{float32(g / (1 - g))}, 1e-6)
}

func TestAnglesWrapRoundTheCircle(t *testing.T) {
	got := []float32{gap(Angle(0.1), Angle(2*math.Pi-0.1)), gap(Angle(0), Angle(math.Pi)), gap(Angle(0), Angle(2*math.Pi))}
	requireClose(t, "gap", got, []float32{0.2, math.Pi, minGap}, 1e-6)
}
