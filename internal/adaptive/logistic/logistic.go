// Package logistic fits ridge logistic regressions to weighted examples that come in
// batches, such as one for each step of a series. Each batch has an intercept of its
// own, so that a holiday teaches the coefficients nothing wrong.
//
//	design := logistic.NewDesign(rng, batches, weights, limit, last)
//	model, intercepts := design.Fit(prior, last)
//
// Vectors have any width that dense.Pad returns, and their first column is always 1.
package logistic

import (
	"math"
	"slices"
	"unsafe"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
)

// Model gives the log odds offset + Coefficients·(x − Centre) + Intercept.
type Model struct {
	Centre, Coefficients []float32
	Intercept            float32
}

// NewModel returns a model that adds nothing to the offset.
func NewModel(width int) Model {
	return Model{Centre: make([]float32, width), Coefficients: make([]float32, width)}
}

// Centred sets out to x less the centre.
func (m *Model) Centred(out, x []float32) { dense.Subtract(out, x, m.Centre) }

// LogOdds takes a centred vector.
func (m *Model) LogOdds(centred []float32, offset float32) float32 {
	return offset + dense.Dot(m.Coefficients, centred) + m.Intercept
}

// Batch is some examples that share an intercept.
type Batch struct {
	X    []float32 // a vector for each row
	Rows []Row

	products     []float32 // see Probabilities
	coefficients []float32 // that they are of
}

// Row is an example but for its vector.
type Row struct {
	Offset   float32 // log odds that the regression corrects
	Weight   float32 // how many examples it stands for
	Positive bool
}

// NewBatch returns a batch of zeroed rows.
func NewBatch(rows, width int) Batch {
	return Batch{X: make([]float32, rows*width), Rows: make([]Row, rows)}
}

// Vector returns that of a row.
func (b *Batch) Vector(row int) []float32 {
	width := len(b.X) / len(b.Rows)
	return b.X[row*width : (row+1)*width]
}

// Probabilities returns each row's under a model, in the room of out. It keeps each vector's product with the coefficients
// until it is asked about others, so a fit can start from the last one's without reading every vector. It is not safe for concurrent use.
func (b *Batch) Probabilities(m *Model, out []float32) []float32 {
	if !slices.Equal(b.coefficients, m.Coefficients) {
		b.products, b.coefficients = slices.Grow(b.products[:0], len(b.Rows))[:len(b.Rows)], append(b.coefficients[:0], m.Coefficients...)
		dense.Products(b.products, m.Coefficients, b.X)
	}
	out = slices.Grow(out[:0], len(b.Rows))[:len(b.Rows)]
	intercept := m.Intercept - dense.Dot(m.Coefficients, m.Centre)
	for i, r := range b.Rows {
		out[i] = r.Offset + b.products[i] + intercept
	}
	dense.Sigmoids(out)
	return out
}

// Bytes is the memory that the batch holds.
func (b *Batch) Bytes() int64 { return 4*int64(cap(b.X)) + int64(cap(b.Rows))*RowBytes(0) }

// RowBytes is the memory of one row of a batch.
func RowBytes(width int) int64 { return 4*int64(width+1) + int64(unsafe.Sizeof(Row{})) }

// MaxLogOdds keeps a probability within about 1e-12 of 0 and 1.
const MaxLogOdds = 27

// Logit returns the log odds of a probability.
func Logit(p float64) float64 { return math.Log(p / (1 - p)) }

// Sigmoid returns the probability of some log odds.
func Sigmoid(z float64) float64 { return 1 / (1 + math.Exp(-z)) }

// Residual is the outcome less its probability: minus the slope of the log loss in the log odds.
func Residual(z float64, positive bool) float64 {
	if positive {
		return Sigmoid(-z)
	}
	return -Sigmoid(z)
}

// Loss returns the log loss of a forecast given as log odds, and its residual.
func Loss(z float64, positive bool) (loss, residual float64) {
	residual = Residual(min(max(z, -MaxLogOdds), MaxLogOdds), positive)
	if positive {
		z = -z
	}
	if miss := math.Abs(residual); miss < 1e-3 { // as for most pairs, which spares a logarithm
		return miss * (1 + miss*(0.5+miss/3)), residual
	}
	return max(z-MaxLogOdds, 0) - math.Log(1-math.Abs(residual)), residual
}
