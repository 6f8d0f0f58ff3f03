package forecast

import "github.com/linkcast/linkcast/internal/forecast/model"

// Prepare makes the one pass over the pairs that serves the totals, the nodes' figures and the rankings of the
// whole network, for the network's own model. Their first reader would otherwise wait for it. A view from Writer.Step has made it.
func (v *View) Prepare() {
	if v.Step() > 0 {
		v.outlooks[v.settings.Model].Prepare()
	}
}

// PrepareNewLinks finds the candidates for the whole network's likeliest new links, for the network's own model.
// The closed form has them from its step, but the adaptive model must search for them.
func (v *View) PrepareNewLinks() {
	if v.Step() > 0 {
		v.forecasters[v.settings.Model].NewLinkCandidates(model.AnyNode, model.MaxLimit)
	}
}
