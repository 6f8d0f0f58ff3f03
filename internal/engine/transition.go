package engine

import (
	"iter"

	"github.com/linkcast/linkcast/internal/graph"
)

// Case is one eligible pair: what was known of it, and what happened.
type Case struct {
	graph.Edge
	Terms
	Link   *Link // its record before the step; nil for a new link
	Linked bool
}

// Cell stands for never-linked pairs with nearly the same terms, by their means.
type Cell struct {
	Odds, OneMinusC float64
	Pairs           float64 // not a whole number where pairs were sampled
}

// Terms returns the terms that the cell's pairs share.
func (c Cell) Terms() Terms { return Terms{Odds: c.Odds, OneMinusC: c.OneMinusC, Class: NeverLinked} }

// Count is a number of pairs and of the links among them.
type Count struct {
	Pairs int64 `json:"pairs"`
	Links int64 `json:"links"`
}

// Counts are eligible pairs and links by class.
type Counts [Classes]Count

// Transition sets one step's forecasts against the next step, over all eligible
// pairs: those together at that next step, and at some earlier one. In a
// bipartite network they must also have been known to lie across the sides.
type Transition struct {
	Parameters Parameters // that the forecasts used
	Cases      []Case     // every new link, and every ever-linked pair that is not in LongLapsed
	LongLapsed []Trial    // summaries of long-lapsed pairs that stayed unlinked, if there are many
	Cells      []Cell     // the never-linked pairs that stayed unlinked
	Counts     Counts
	// LossError is the standard error of the log loss where Cells come from a sample.
	LossError float64

	allCases func() []Case
}

// Trial is some pairs with the same terms and the same outcome.
type Trial struct {
	Terms
	Pairs  float64
	Linked bool
}

// Itemised returns the transition with every ever-linked pair among its Cases. The first call may take a pass over them.
func (t *Transition) Itemised() *Transition {
	if t == nil || t.LongLapsed == nil {
		return t
	}
	itemised := *t
	itemised.Cases, itemised.LongLapsed = t.allCases(), nil
	return &itemised
}

// Trials yields the cases and the summaries alike.
func (t *Transition) Trials() iter.Seq[Trial] {
	return func(yield func(Trial) bool) {
		for i := range t.Cases {
			if !yield(Trial{Terms: t.Cases[i].Terms, Pairs: 1, Linked: t.Cases[i].Linked}) {
				return
			}
		}
		t.Summaries()(yield)
	}
}

// Summaries yields the trials that are no cases.
func (t *Transition) Summaries() iter.Seq[Trial] {
	return func(yield func(Trial) bool) {
		for _, trial := range t.LongLapsed {
			if !yield(trial) {
				return
			}
		}
		for _, cell := range t.Cells {
			if !yield(Trial{Terms: cell.Terms(), Pairs: cell.Pairs}) {
				return
			}
		}
	}
}

// Add adds other counts, class by class.
func (c *Counts) Add(other Counts) {
	for class, count := range other {
		c[class].Pairs += count.Pairs
		c[class].Links += count.Links
	}
}

// Total adds up the classes.
func (c Counts) Total() (total Count) {
	for _, class := range c {
		total.Pairs += class.Pairs
		total.Links += class.Links
	}
	return total
}
