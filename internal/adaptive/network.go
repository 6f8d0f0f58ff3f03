package adaptive

import (
	"math"
	"math/rand/v2"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/engine"
)

// units is the size of the network's hidden layer.
const units = 64

type hidden [units]float32

// network is one layer of rectified units, which all classes share, and an output
// for each class. It learns what the linear fit leaves: bends and interactions.
// It is not shown the whole network's inputs, by which it would only tell steps apart.
type network [(width + 2*engine.Classes) * units]float32

func (n *network) weights() []float32 { return n[:width*units] }

func (n *network) bias(class engine.Class) *hidden { return (*hidden)(n[(width+int(class))*units:]) }

func (n *network) output(class engine.Class) *hidden {
	return (*hidden)(n[(width+engine.Classes+int(class))*units:])
}

// scatter gives the units random directions. The outputs stay 0.
func (n *network) scatter(rng *rand.Rand) {
	for i := range n.weights()[:wholeNet*units] {
		n[i] = float32(0.1 * rng.NormFloat64())
	}
}

// forward takes centred inputs, and leaves the activations in h.
func (n *network) forward(class engine.Class, x *inputs, h *hidden) float32 {
	*h = *n.bias(class)
	dense.AddRows(h[:], x[:], 1, n.weights(), units, wholeNet)
	for j, sum := range h {
		h[j] = math.Float32frombits(math.Float32bits(sum) & ifPositive(sum))
	}
	return dense.Dot(h[:], n.output(class)[:])
}

// ifPositive is a mask of all ones for a number above 0. It spares a branch that cannot be predicted.
func ifPositive(x float32) uint32 { return uint32(-int64(int32(math.Float32bits(x))) >> 63) }

// sensitivity returns the output's slope in each unit's sum, times a factor.
func (n *network) sensitivity(class engine.Class, h *hidden, factor float32, out *hidden) {
	for j, weight := range n.output(class) {
		out[j] = math.Float32frombits(math.Float32bits(factor*weight) & ifPositive(h[j]))
	}
}
