package forecast

import (
	"iter"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/stages"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
)

// This file reads a step's links as users count them: by ordered pair, if the network is directed.

// linksAt yields the links of one of v's steps. It takes up to O(ever-linked pairs).
func (v *View) linksAt(step int) iter.Seq[stages.Pair] {
	return func(yield func(stages.Pair) bool) {
		switch {
		case step == 0:
		case v.settings.Directed:
			for link := range v.links.Links(step) {
				for d := range 2 {
					if source, target := linkstats.Ends(link.Edge, d); link.Has(d) && !yield(stages.Pair{Source: source, Target: target}) {
						return
					}
				}
			}
		default:
			for _, edge := range v.history.EdgesAt(step) {
				if !yield(stages.Pair{Source: edge.U, Target: edge.V}) {
					return
				}
			}
		}
	}
}

// classOf returns what a pair's history is after v's step. Its nodes may be ones that came later.
func (v *View) classOf(pair stages.Pair) engine.Class {
	switch edge := pair.Edge(); {
	case int(edge.V) >= v.Nodes():
		return engine.NeverLinked
	case v.settings.Directed:
		return v.stages.Class(pair)
	default:
		return v.history.Class(edge)
	}
}

// knowsNextStep reports whether v has a later view, from WithOutcomes, that has the step which v forecasts.
func (v *View) knowsNextStep() bool { return v.later != nil && v.later.Step() > v.Step() }

// degrees returns the number of a node's links at each step from its first on, in O(nodes + its links).
func (v *View) degrees(node int32) []int {
	first := int(v.history.Seen(node).First)
	degrees := make([]int, v.Step()-first+1)
	for other := range int32(v.Nodes()) {
		pair := graph.NewEdge(node, other)
		link := v.history.Link(pair)
		if link == nil {
			continue
		}
		for run := range v.history.Runs(link) {
			for step := int(run.First); step <= int(run.Last); step++ {
				degrees[step-first]++
			}
		}
		if v.settings.Directed {
			for step, link := range v.links.PairLinks(pair) {
				if link.Direction == graph.Both {
					degrees[step-first]++
				}
			}
		}
	}
	return degrees
}
