package forecast

// Prepare makes the one pass over the pairs that serves the totals, the nodes' figures and the rankings of the
// whole network, for the network's own model. Their first reader would otherwise wait for it. A view from Writer.Step has made it.
func (v *View) Prepare() {
	if v.Step() > 0 {
		v.outlooks[v.settings.Model].Prepare()
	}
}
