package graphio

import (
	"fmt"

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
	} else if vocab.Sending.Rank(f.Heading(f.Source)) != vocab.Unnamed && f.HeaderLine > 0 {
		s.sending = ends
	}
	s.sided = s.sided || f.Bipartite
	if f.Amount != roles.None && !f.signed && (f.Profile(f.Amount).Largest > 1 || f.Profile(f.Amount).Fractions) && len(f.Profile(f.Amount).Values) > 1 {
		s.amounts = f.Label(f.Amount)
	}
}

// Thresholds of the suggestions, set so that each of the public networks gets what its description says.
const (
	sampledPairs = 1 << 14 // rows from which only a share of the pairs is counted
	fewestPairs  = 20      // below which a missing reverse means nothing
	manyOneWay   = 0.1     // share of pairs from which direction would tell something
	someMutual   = 0.05    // share of pairs linked both ways from which the order of the ends is meant
)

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
		suggest("bipartite", "the sources and the targets seem to be numbered apart, since a link is reversed no more often than by chance")
	case c.pairs >= fewestPairs && oneWay >= manyOneWay && 1-oneWay >= someMutual:
		suggest("directed", "%.0f%% of the pairs are linked in one direction only", 100*oneWay)
	case s.sending != "" && c.mutual < c.pairs:
		suggest("directed", "the headings %s name a direction", s.sending)
	}
}
