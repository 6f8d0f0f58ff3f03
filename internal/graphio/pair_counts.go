package graphio

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
)

// pairCounts describes the distinct pairs of a log, or an even sample of them, and its nodes.
type pairCounts struct {
	pairs, mutual          int
	sources, targets, both int // nodes that only send, that only receive, and the rest
	loops                  int // nodes with a loop

	// What the counts would be if an id as a source had nothing to do with that id as a target.
	mutualByChance, loopsByChance float64
}

func (l *log) countPairs() (c pairCounts) {
	type node struct {
		sides   graph.Direction
		loop    bool
		out, in int32 // in the sample
	}
	nodes, directions := make([]node, len(l.nodes)), map[key]graph.Direction{}
	// A pair is sampled by its hash, so that both of its directions are.
	oneIn := uint64(1) << bits.Len(uint(len(l.links)/sampledPairs))
	for _, row := range l.links {
		switch k := keyOf(row, graph.Kind{}); {
		case min(row.source, row.target) == noNode:
			continue
		case row.source == row.target:
			nodes[row.source].loop = true
			continue
		case uint64(k)*0x9e3779b97f4a7c15>>32&(oneIn-1) == 0:
			directions[k] |= graph.Arc{Source: row.source, Target: row.target}.Direction()
		}
		nodes[row.source].sides |= graph.Forward
		nodes[row.target].sides |= graph.Backward
	}
	var arcs []link
	for _, k := range slices.Sorted(maps.Keys(directions)) {
		if directions[k]&graph.Forward != 0 {
			arcs = append(arcs, k.link())
		}
		if directions[k]&graph.Backward != 0 {
			arcs = append(arcs, link{k.link().target, k.link().source})
		}
	}
	c.pairs, c.mutual = len(directions), len(arcs)-len(directions)
	for _, a := range arcs {
		nodes[a.source].out++
		nodes[a.target].in++
	}
	chance := func(source, target node) float64 { // of that link, in the configuration model
		return min(1, float64(oneIn)*float64(source.out)*float64(target.in)/float64(max(1, len(arcs))))
	}
	for _, a := range arcs {
		c.mutualByChance += chance(nodes[a.target], nodes[a.source]) / 2
	}
	for _, n := range nodes {
		c.loopsByChance += chance(n, n)
		if n.loop {
			c.loops++
		}
		switch n.sides {
		case graph.Both:
			c.both++
		case graph.Forward:
			c.sources++
		case graph.Backward:
			c.targets++
		}
	}
	return c
}

// chanceFactor is how far a count may lie from what chance gives, and still be put down to chance.
const chanceFactor = 3

// numberedApart reports whether the sources and the targets are each numbered from 0 or 1 with few gaps,
// are seldom reversed, and either run up to clearly different ends or meet as loops just as often as by chance.
func (l *log) numberedApart(c pairCounts) bool {
	if float64(c.mutual) >= someMutual*float64(c.pairs) && float64(c.mutual) > chanceFactor*c.mutualByChance {
		return false
	}
	numbers := make([]int, len(l.nodes))
	for i, id := range l.nodes {
		numbers[i] = smallValue([]byte(id))
		if numbers[i] < 0 {
			return false
		}
	}
	var lastSource, lastTarget, rising, falling int
	for _, row := range l.links {
		if min(row.source, row.target) == noNode {
			continue
		}
		source, target := numbers[row.source], numbers[row.target]
		lastSource, lastTarget = max(lastSource, source), max(lastTarget, target)
		if source < target {
			rising++
		} else if source > target {
			falling++
		}
	}
	if min(rising, falling) == 0 || 2*(c.sources+c.both) <= lastSource || 2*(c.targets+c.both) <= lastTarget {
		return false
	}
	loops, senders, receivers := float64(c.loops), c.sources+c.both, c.targets+c.both
	byChance := loops > 0 && loops < chanceFactor*c.loopsByChance && chanceFactor*loops > c.loopsByChance && float64(c.mutual) <= chanceFactor*c.mutualByChance
	return differ(lastSource, lastTarget) || byChance && differ(senders, receivers)
}

// differ reports whether one count is more than a quarter above the other.
func differ(a, b int) bool { return 4*max(a, b) > 5*min(a, b) }
