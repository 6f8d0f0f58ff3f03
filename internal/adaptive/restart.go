package adaptive

import "github.com/linkcast/linkcast/internal/adaptive/features"

// learnerFrom returns a learner whose window starts at the given step, and that is yet to
// catch up with the state. It is already past any leading transitions that have no
// eligible pair, as where all ids are new, since their samples need no feature state.
func learnerFrom(first int, state *features.State) (l Learner) {
	h := state.History()
	for f := range h.Frames(first+1, h.Step()) {
		if len(f.Nodes) > 1 && int(h.Seen(f.Nodes[1]).First) < f.Step { // known nodes come first
			break
		}
		l.add(&stepSample{lull: state.Activity().LullAt(h.Step() - f.Step)})
		first = f.Step
	}
	l.history = h.AsOf(first)
	return l
}
