package graphxml

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// spell is a time during which a node or an edge exists. An empty bound is open.
type spell struct {
	start, end  string
	excludesEnd bool
	instant     bool
	weight      string
}

func newInstant(moment string) spell { return spell{start: moment, end: moment, instant: true} }

func newInterval(s spell) spell {
	for _, bound := range []*string{&s.start, &s.end} {
		if word := strings.ToLower(strings.TrimLeft(*bound, "+-")); word == "inf" || word == "infinity" {
			*bound = ""
		}
	}
	return s
}

// compareTimes orders GEXF's times, which are numbers or ISO dates.
func compareTimes(a, b string) int {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	if errX == nil && errY == nil {
		return cmp.Compare(x, y)
	}
	return strings.Compare(a, b)
}

func (s spell) endsBefore(other spell) bool {
	return s.end != "" && (other.end == "" || compareTimes(s.end, other.end) < 0)
}

func (s spell) precedes(other spell) bool {
	return s.end != "" && other.start != "" && compareTimes(s.end, other.start) < 0
}

func byStart(a, b spell) int {
	if a.start == "" || b.start == "" {
		return cmp.Compare(len(a.start), len(b.start))
	}
	return compareTimes(a.start, b.start)
}

// intersect returns the times that two ordered lists share, with the weights of the second
// where it has any. A nil list stands for all time, and an empty one for none.
func intersect(a, b []spell) []spell {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	shared := []spell{}
	for len(a) > 0 && len(b) > 0 {
		x, y := a[0], b[0]
		first := y
		if x.endsBefore(y) {
			first, a = x, a[1:]
		} else {
			b = b[1:]
		}
		if !x.precedes(y) && !y.precedes(x) {
			shared = append(shared, spell{
				start: slices.MaxFunc([]spell{x, y}, byStart).start, end: first.end, excludesEnd: first.excludesEnd,
				instant: x.instant || y.instant, weight: cmp.Or(y.weight, x.weight),
			})
		}
	}
	return shared
}

// when returns the spells of an edge. One that has none exists while it has a weight, or else while both its nodes do.
func (e *edge) when(source, target []spell) []spell {
	slices.SortStableFunc(e.weights, byStart)
	switch {
	case e.spells == nil && e.weights == nil:
		return intersect(source, target)
	case e.spells == nil:
		return e.weights
	}
	slices.SortStableFunc(e.spells, byStart)
	weights := e.weights
	for i, s := range e.spells { // each takes the first weight that it meets
		for len(weights) > 1 && (weights[0].precedes(s) || weights[1].start == s.start) {
			weights = weights[1:]
		}
		if len(weights) > 0 && !s.precedes(weights[0]) && !weights[0].precedes(s) {
			e.spells[i].weight = weights[0].weight
		}
	}
	return e.spells
}
