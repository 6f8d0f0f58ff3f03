package adaptive

import (
	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/engine"
)

// Model is what has been learned up to some step. It is immutable. The zero value
// has learned nothing, and forecasts as the closed form does.
type Model struct {
	Classes [engine.Classes]classModel
	Network network
}

// classModel is the part of a Model for one class of pairs. The learned log odds are
// the closed form's + Slopes·(inputs − Typical) + Level + Depth × the network's output,
// and the forecast is Trust parts of that probability to 1 − Trust of the closed form's.
type classModel struct {
	Typical, Slopes inputs
	Level           float32 // how much likelier links have been lately than the rest explains
	Trust, Depth    float32
	Record          record
}

// centre subtracts the inputs of a typical pair.
func (c *classModel) centre(x *inputs) { dense.AddScaled(x[:], c.Typical[:], -1) }

// mostLogOdds keeps the learned probability within about 1e-12 of 0 and 1, as the closed form's is.
const mostLogOdds = 27

// parts are the learned log odds, split so that the blend can weigh them.
type parts struct{ linear, network float32 }

func (p parts) logOdds(depth float32) float64 {
	return float64(min(max(p.linear+depth*p.network, -mostLogOdds), mostLogOdds))
}

// evaluate takes centred inputs, and leaves the network's activations in h.
func (m *Model) evaluate(class engine.Class, x *inputs, start float32, h *hidden) parts {
	c := &m.Classes[class]
	return parts{
		linear:  start + dense.Dot(c.Slopes[:], x[:]) + c.Level,
		network: m.Network.forward(class, x, h),
	}
}

func mix(closedForm, learned, trust float64) float64 { return closedForm + trust*(learned-closedForm) }
