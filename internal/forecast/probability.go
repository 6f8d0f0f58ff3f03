package forecast

import "github.com/linkcast/linkcast/internal/graph"

// Probability is the chance of source → target at the next step, without the
// cost of its evidence. The model is Baseline or one of Settings.Models. A pair
// that has no forecast, such as one with an unknown node, gets 0.
func (v *View) Probability(name ModelName, source, target string) float64 {
	pair, err := v.pair(source, target)
	switch {
	case err != nil || !v.history.CanLink(pair.Edge()):
		return 0
	case !v.settings.Directed:
		return v.forecasters[name].Probability(pair.Edge())
	case name == Baseline:
		return v.baseline.Probability(v.stages.Class(pair))
	default:
		return v.shares(name).Probability(pair, v.forecasters[name].Probability(pair.Edge()))
	}
}

// CanLink reports whether two ids are of different known nodes that, in a two-sided network, are on different sides.
func (v *View) CanLink(source, target string) bool {
	pair, err := v.pair(source, target)
	return err == nil && v.history.CanLink(pair.Edge())
}

// KnownAt returns the ids of the nodes that the view knows and that would be present at a coming snapshot.
func (v *View) KnownAt(snapshot *graph.Snapshot) (ids []string) {
	_, present, _ := v.numberNodes(snapshot)
	for _, node := range present {
		if int(node) < len(v.names.ids) {
			ids = append(ids, v.names.ids[node])
		}
	}
	return ids
}
