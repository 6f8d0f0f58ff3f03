// Package mlp is a multilayer perceptron that learns what logistic regressions leave:
// curvature and interactions. It has one hidden layer of rectified units, which
// several tasks share, and a bias and an output (a head) for each task.
package mlp

import (
	"math/rand/v2"
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
)

// Hidden holds a value for each hidden unit.
type Hidden [Units]float32

// MLP adds a term to the log odds of each of its heads.
type MLP struct {
	Inputs, Heads int
	// Parameters has a row of Units for each input's weights, then for each head's biases, then for each head's output weights.
	Parameters []float32
}

// New returns an MLP whose parameters are all 0.
func New(inputs, heads int) MLP {
	return MLP{Inputs: inputs, Heads: heads, Parameters: make([]float32, (inputs+2*heads)*Units)}
}

// Clone returns a copy that can be trained.
func (m MLP) Clone() MLP {
	m.Parameters = slices.Clone(m.Parameters)
	return m
}

func (m *MLP) row(i int) *Hidden { return (*Hidden)(m.Parameters[i*Units:]) }

// Weights returns those from one input to the units.
func (m *MLP) Weights(input int) *Hidden { return m.row(input) }

// Bias returns a head's biases.
func (m *MLP) Bias(head int) *Hidden { return m.row(m.Inputs + head) }

// Output returns a head's output weights.
func (m *MLP) Output(head int) *Hidden { return m.row(m.Inputs + m.Heads + head) }

// Initialise gives the units random directions, unless some parameter is already set. The outputs stay 0.
func (m *MLP) Initialise(rng *rand.Rand) {
	if slices.ContainsFunc(m.Parameters, func(p float32) bool { return p != 0 }) {
		return
	}
	for i := range m.Inputs * Units {
		m.Parameters[i] = float32(initialScale * rng.NormFloat64())
	}
}

// Forward reads the first Inputs of x, and leaves the activations in h.
func (m *MLP) Forward(head int, x []float32, h *Hidden) float32 {
	*h = *m.Bias(head)
	dense.AddRows(h[:], x, 1, m.Parameters, Units, m.Inputs)
	dense.Rectify(h[:])
	return dense.Dot(h[:], m.Output(head)[:])
}

// backward sets out to the output's slope in each unit's sum, times a factor. h holds Forward's activations.
func (m *MLP) backward(head int, h *Hidden, factor float32, out *Hidden) {
	dense.ScaleWherePositive(out[:], m.Output(head)[:], h[:], factor)
}

// InputSlopes sets the first Inputs of out to the output's slope in each input, times a factor. h holds Forward's activations.
func (m *MLP) InputSlopes(head int, h *Hidden, factor float32, out []float32) {
	var units Hidden
	m.backward(head, h, factor, &units)
	dense.Products(out[:m.Inputs], units[:], m.Parameters)
}
