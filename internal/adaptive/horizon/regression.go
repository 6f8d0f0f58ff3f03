package horizon

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/linkcast/linkcast/internal/adaptive/logistic"
)

// vector holds a value for each column of a regression.
type vector [columns]float64

// regression is a ridge logistic regression that learns from one batch after another
// without keeping any. It sums up the earlier ones by the Laplace approximation: their
// loss is taken to be quadratic in the coefficients, and fades with each new batch.
type regression struct {
	coefficients [columns]float32
	// information is the Hessian of the earlier loss, on and above the diagonal, row by row.
	information [columns * (columns + 1) / 2]float32
}

// row is one weighted example.
type row struct {
	x              vector
	offset, weight float64
	positive       bool
}

func (r *regression) logOdds(x *vector, offset float64) float64 {
	for i, coefficient := range r.coefficients {
		offset += float64(coefficient) * x[i]
	}
	return offset
}

// The unknowns of an update are the coefficients and then the batch's own intercept.
// All pairs of a batch share one run of steps, so without that intercept
// a holiday would pass for thousands of independent pieces of evidence.
const (
	batchIntercept = columns
	unknowns       = columns + 1
)

// update is the problem of adding one batch.
type update struct {
	rows      []row
	precision *mat.SymDense // of the coefficients before the batch, ridge included
	shift     vector        // precision times their mean
	residuals []float64     // at the point of the last objective
}

// after returns the regression once it has seen a batch, in O(rows · columns²).
func (r *regression) after(rows []row) regression {
	u := &update{rows: rows, precision: mat.NewSymDense(columns, nil), residuals: make([]float64, len(rows))}
	at := make([]float64, unknowns)
	for i, coefficient := range r.coefficients {
		at[i] = float64(coefficient)
	}
	packed := r.information[:]
	for i := range columns {
		for j := i; j < columns; j++ {
			u.precision.SetSym(i, j, forgetting*float64(packed[j-i]))
		}
		packed = packed[columns-i:]
	}
	for i := range columns { // the coefficients were the optimum of that loss and the ridge together
		u.shift[i] = forgetting*ridge(i)*at[i] + mat.Dot(mat.NewVecDense(columns, mat.Row(nil, i, u.precision)), mat.NewVecDense(columns, at[:columns]))
	}
	for i := range columns {
		u.precision.SetSym(i, i, u.precision.At(i, i)+ridge(i))
	}
	at, hessian, solved := u.minimise(at)
	if !solved {
		return *r
	}

	var next regression
	packed = next.information[:]
	for i := range columns {
		next.coefficients[i] = float32(at[i])
		for j := i; j < columns; j++ { // the Schur complement integrates the batch's intercept out
			packed[j-i] = float32(hessian.At(i, j) - hessian.At(i, batchIntercept)*hessian.At(j, batchIntercept)/hessian.At(batchIntercept, batchIntercept))
		}
		packed[0] -= float32(ridge(i))
		packed = packed[columns-i:]
	}
	return next
}

// minimise runs Newton's method with step halving. It returns the last Hessian that it used.
func (u *update) minimise(at []float64) (_ []float64, hessian *mat.SymDense, solved bool) {
	value := u.objective(at)
	for range maxIterations {
		var descent *mat.VecDense
		descent, hessian = u.derivatives(at)
		var (
			factors   mat.Cholesky
			direction mat.VecDense
		)
		if !factors.Factorize(hessian) || factors.SolveVecTo(&direction, descent) != nil {
			return nil, nil, false
		}
		next, nextValue := make([]float64, unknowns), math.Inf(1)
		if mat.Dot(&direction, descent)/2 < minGain {
			return floats.AddTo(next, at, direction.RawVector().Data), hessian, true
		}
		for length := 1.0; !(nextValue < value); length /= 2 {
			if length < minStepLength {
				return at, hessian, true
			}
			nextValue = u.objective(floats.AddScaledTo(next, at, length, direction.RawVector().Data))
		}
		at, value = next, nextValue
	}
	return at, hessian, true
}

// objective is the negative log posterior. The batch's intercept is the logarithm of a gamma variable
// of mean 1, so that the coefficients fit the mean rate over batches, which log loss asks for.
func (u *update) objective(at []float64) float64 {
	coefficients, intercept := mat.NewVecDense(columns, at[:columns]), at[batchIntercept]
	value := mat.Inner(coefficients, u.precision, coefficients)/2 - floats.Dot(u.shift[:], at[:columns]) +
		batchPrecision*(math.Expm1(intercept)-intercept)
	for i := range u.rows {
		r := &u.rows[i]
		loss, residual := logistic.Loss(r.offset+floats.Dot(r.x[:], at[:columns])+intercept, r.positive)
		value, u.residuals[i] = value+r.weight*loss, residual
	}
	return value
}

// derivatives returns minus the gradient, and the Hessian, at the point of the last objective.
func (u *update) derivatives(at []float64) (*mat.VecDense, *mat.SymDense) {
	var (
		descent [unknowns]float64
		upper   [unknowns * unknowns]float64
	)
	for k := range u.rows {
		r, residual := &u.rows[k], u.residuals[k]
		curvature := r.weight * math.Abs(residual) * (1 - math.Abs(residual))
		floats.AddScaled(descent[:columns], r.weight*residual, r.x[:])
		for i, x := range &r.x {
			floats.AddScaled(upper[i*unknowns+i:i*unknowns+columns], curvature*x, r.x[i:])
		}
	}
	for i := range columns { // the batch's intercept has the same column as the constant
		upper[i*unknowns+batchIntercept] = upper[constantColumn*unknowns+i]
	}
	descent[batchIntercept] = descent[constantColumn] - batchPrecision*math.Expm1(at[batchIntercept])
	upper[len(upper)-1] = upper[0] + batchPrecision*math.Exp(at[batchIntercept])
	for i := range columns {
		descent[i] += u.shift[i]
		for j := range columns {
			descent[i] -= u.precision.At(i, j) * at[j]
			if j >= i {
				upper[i*unknowns+j] += u.precision.At(i, j)
			}
		}
	}
	return mat.NewVecDense(unknowns, descent[:]), mat.NewSymDense(unknowns, upper[:])
}
