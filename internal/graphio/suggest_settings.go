package graphio

import (
	"fmt"
	"math/bits"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio/roles"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// signs is what the headings and columns of the files show about the kind of network.
type signs struct {
	sending  string // the headings of the ends, if they name a direction
	twoKinds string // the same, if they name two kinds of thing
	sided    bool   // a file has said that it has two sides
	amounts  string // a column of weights that was not read
}

func (s *signs) observe(f *file) {
	ends := fmt.Sprintf("%.40q and %.40q", f.Heading(f.Source), f.Heading(f.Target))
	if f.hasTwoKinds() {
		s.twoKinds = ends
	} else if vocab.Sending.Rank(f.Heading(f.Source)) != vocab.Unnamed {
		s.sending = ends
	}
	s.sided = s.sided || f.Bipartite
	if f.Amount != roles.None && !f.signed && (f.Profile(f.Amount).Largest > 1 || f.Profile(f.Amount).Fractions) && len(f.Profile(f.Amount).Values) > 1 {
		s.amounts = f.Label(f.Amount)
	}
}

// pairCounts describes the distinct pairs of a log, or an even sample of them.
type pairCounts struct {
	pairs, mutual          int
	sources, targets, both int // nodes of all rows: that only send, that only receive, and the rest
}

// Thresholds of the suggestions, set so that each of the public networks gets what its description says.
const (
	sampledPairs = 1 << 16
	fewestPairs  = 20   // below which a missing reverse means nothing
	manyOneWay   = 0.1  // share of pairs from which direction would tell something
	someMutual   = 0.05 // share of pairs linked both ways from which the order of the ends is meant
)

func (l *log) countPairs() (c pairCounts) {
	sides := make([]graph.Direction, len(l.nodes))
	directions := map[key]graph.Direction{}
	// A pair is sampled by its hash, so that both of its directions are.
	passed := uint64(1)<<bits.Len(uint(len(l.links)/sampledPairs)) - 1
	for _, row := range l.links {
		if min(row.source, row.target) == noNode || row.source == row.target {
			continue
		}
		sides[row.source] |= graph.Forward
		sides[row.target] |= graph.Backward
		if k := keyOf(row, graph.Kind{}); uint64(k)*0x9e3779b97f4a7c15>>32&passed == 0 {
			directions[k] |= graph.Arc{Source: row.source, Target: row.target}.Direction()
		}
	}
	for _, d := range directions {
		c.pairs++
		if d == graph.Both {
			c.mutual++
		}
	}
	for _, d := range sides {
		switch d {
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

// suggestSettings names the settings that the files show the signs of, and that are off.
func (l *log) suggestSettings() {
	kind, s := l.options.Kind, l.signs
	suggest := func(name, format string, args ...any) {
		l.reading.SuggestedSettings = append(l.reading.SuggestedSettings, SuggestedSetting{name, fmt.Sprintf(format, args...)})
	}
	if !kind.Weighted && s.amounts != "" {
		suggest("weighted", "column %s seems to hold weights", s.amounts)
	}
	if kind.Directed || kind.Bipartite || l.options.Bipartite {
		return
	}
	c := l.countPairs()
	oneWay := float64(c.pairs-c.mutual) / float64(max(1, c.pairs))
	switch {
	case s.sided:
		suggest("bipartite", "the file says that it has two sides")
	case s.twoKinds != "":
		suggest("bipartite", "the headings %s name two kinds of thing", s.twoKinds)
	case c.pairs >= fewestPairs && c.both == 0 && min(c.sources, c.targets) > 1:
		suggest("bipartite", "no source is ever a target")
	case c.pairs >= fewestPairs && l.numberedApart(c):
		suggest("bipartite", "the sources and the targets seem to be numbered apart, since a link is almost never reversed and the two ranges differ")
	case oneWay < manyOneWay:
	case c.pairs >= fewestPairs && 1-oneWay >= someMutual:
		suggest("directed", "%.0f%% of the pairs are linked in one direction only", 100*oneWay)
	case s.sending != "":
		suggest("directed", "the headings %s name a direction, and %.0f%% of the pairs are linked one way only", s.sending, 100*oneWay)
	}
}

// numberedApart reports whether the sources and the targets are each numbered from 0 or 1 with few gaps,
// up to clearly different ends, and are reversed no more often than by chance.
func (l *log) numberedApart(c pairCounts) bool {
	if float64(c.mutual) >= someMutual*float64(c.pairs) {
		return false
	}
	numbers := make([]int, len(l.nodes))
	for i, id := range l.nodes {
		numbers[i] = smallValue([]byte(id), false)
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
		} else {
			falling++
		}
	}
	dense := 2*(c.sources+c.both) > lastSource && 2*(c.targets+c.both) > lastTarget
	return dense && min(rising, falling) > 0 && 4*max(lastSource, lastTarget) > 5*min(lastSource, lastTarget)
}
