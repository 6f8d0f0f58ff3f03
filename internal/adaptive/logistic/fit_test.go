package logistic

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
)

func TestFitRecoversCoefficientsAndInterceptsFromASubsample(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	batches := []*Batch{new(NewBatch(8000, dense.Block)), new(NewBatch(8000, dense.Block))}
	for k := range batches {
		for i := range batches[k].Rows {
			x := batches[k].Vector(i)
			x[0], x[1], x[2] = 1, float32(rng.NormFloat64()), float32(rng.NormFloat64())
			batches[k].Rows[i] = Row{Offset: -1, Weight: 1, Positive: rng.Float64() < Sigmoid(float64(x[1]-x[2]/2)-1+float64(k))}
		}
	}
	last := NewModel(dense.Block)
	last.Coefficients[1] = -3 // a start that is far off
	d := NewDesign(rng, batches, []float64{1, 1}, 10000, &last)
	d.CentreOn(true)
	m, intercepts := d.Fit(Prior{Coefficients: []float64{0.1, 1, 1}, Intercepts: []float64{1, 1}}, &last)
	c := m.Coefficients
	if math.Abs(float64(c[1])-1) > 0.1 || math.Abs(float64(c[2])+0.5) > 0.1 || math.Abs(intercepts[1]-intercepts[0]-1) > 0.15 {
		t.Errorf("got the coefficients %v, and the intercepts %v", c[:3], intercepts)
	}
	if kept := len(d.Examples); kept < 9900 || kept > 10001 {
		t.Errorf("%d examples were kept", kept)
	}
}
