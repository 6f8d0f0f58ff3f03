package forecast

import (
	"math"

	"github.com/linkcast/linkcast/internal/graph"
)

// This file holds what a bipartite network adds to a view.

const (
	sameSideNote    = "these nodes are on the same side of a two-sided network, so they cannot link"
	unknownSideNote = "one of these nodes has had no link, so its side is not known; the answer assumes that they are on opposite sides"
)

// Check refuses, with a *fault.Error, a snapshot that cannot follow v: one of another
// kind, or one that has a node on the other side than an earlier step had. Writer.Step
// does the same, but this takes only O(its nodes), and so can come before it is stored.
func (v *View) Check(snapshot *graph.Snapshot) error {
	if err := v.settings.checkKind(snapshot); err != nil {
		return err
	}
	for i, side := range snapshot.Sides {
		if before := v.Side(snapshot.Nodes[i]); side != graph.NoSide {
			if err := before.Assign(side, snapshot.Nodes[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

// Side returns a node's side, or NoSide if no step has shown one.
func (v *View) Side(id string) graph.Side {
	if node, known := v.names.number(id); known {
		return v.history.Side(node)
	}
	return graph.NoSide
}

// sides returns the side of each node of a coming step, as it or an earlier step
// shows it, or nil if the network is not bipartite.
func (v *View) sides(n numbering) []graph.Side {
	sides := v.history.Sides(n.present)
	for place, side := range n.sides {
		if side != graph.NoSide {
			sides[place] = side
		}
	}
	return sides
}

// logChiOffset is what a computed embedding adds to every ln χ, so that the closed
// form comes to expect as many links as there are. Its three parameters cannot lower
// the geometry's share without also raising the memory's, which costs much where a
// network fades. It is 0 unless the network is bipartite.
func (v *View) logChiOffset() (offset float64) {
	if !v.settings.Bipartite {
		return 0
	}
	for _, step := range v.recent {
		offset *= densityDecay
		if score := step.scores[choosable[0].Name()]; score != nil {
			offset += densityGain * math.Log((score.ExpectedLinks+densityPriorLinks)/(float64(score.ObservedLinks)+densityPriorLinks))
		}
		offset = min(max(offset, -maxLogChiOffset), maxLogChiOffset)
	}
	return offset
}

// applySides amends the answer for a pair that is not known to lie across the sides.
func (v *View) applySides(a *Answer, pair graph.Edge) {
	switch {
	case v.history.SameSide(pair):
		a.Probability, a.ProbabilityWithin, a.Terms.Geometry = 0, 0, 0
		a.Adaptive, a.Weight, a.Extrapolated, a.Note = nil, nil, false, sameSideNote
	case !v.history.CanLink(pair):
		a.Note = unknownSideNote
	}
}
