package adaptive

import (
	"math"
	"math/rand/v2"
	"slices"
	"unsafe"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/sample"
)

// Transition is a step as the model meets it: the census before it, and what happened.
type Transition struct {
	census *Census
	next   *engine.History
	cases  []engine.Case
	urn    urn
	rhythm rhythm // up to next
}

// NewTransition takes the cases that the engine found from the census's step to next.
func NewTransition(before *Census, next *engine.History, cases []engine.Case) *Transition {
	return &Transition{census: before, next: next, cases: cases, urn: before.newUrn(next.Present()), rhythm: before.rhythm.after(len(next.Edges()))}
}

// Purposes of random numbers, so that no two at one step are the same.
const (
	forLesson = iota
	forScore
	forFit
	forNetwork
	forShortlist
)

func seed(step, purpose int) uint64 { return uint64(step)<<8 | uint64(purpose) }

func newRand(step, purpose int) *rand.Rand { return rand.New(rand.NewPCG(seed(step, purpose), 0)) }

// unlinked samples the never-linked pairs that stayed so. Some may never have been together.
func (t *Transition) unlinked(purpose, draws int) []sample.Pair {
	edges := t.next.Edges()
	return slices.DeleteFunc(t.urn.draw(seed(t.next.Step(), purpose), draws), func(d sample.Pair) bool {
		_, linked := slices.BinarySearchFunc(edges, d.Edge, graph.Edge.Compare)
		return linked
	})
}

// row is an eligible pair to learn from.
type row struct {
	inputs     inputs
	start      float32 // the log odds to correct
	closedForm float32 // its log odds, unbounded
	pairs      float32 // how many it stands for
	linked     bool
}

// lesson is a weighted sample of one transition, by class. It follows from the History alone.
type lesson struct {
	rows  [engine.Classes][]row
	quiet float64 // how far the outcome was a lull
}

func (l *lesson) bytes() (bytes int64) {
	for _, rows := range l.rows {
		bytes += int64(cap(rows)) * int64(unsafe.Sizeof(row{}))
	}
	return bytes
}

// pick is a case that a lesson keeps.
type pick struct {
	engine.Case
	pairs float64
}

func (t *Transition) lesson() *lesson {
	picks := t.pickCases()
	fresh := 0
	for _, p := range picks[engine.NeverLinked] {
		fresh += int(p.pairs)
	}
	for _, d := range t.unlinked(forLesson, min(1500+15*fresh, lessonDraws)) {
		if terms := t.census.history.NeverLinkedTerms(d.Edge); !terms.NeverTogether {
			picks[engine.NeverLinked] = append(picks[engine.NeverLinked], pick{engine.Case{Edge: d.Edge, Terms: terms}, d.Weight})
		}
	}
	l, parameters := &lesson{quiet: quietness(t.rhythm.links)}, t.census.history.Parameters()
	for class, picked := range picks {
		l.rows[class] = make([]row, len(picked))
		parallel.Ranges(len(picked), 512, func(from, to int) {
			for i := from; i < to; i++ {
				p, r := &picked[i], &l.rows[class][i]
				r.start, _ = t.census.describe(&r.inputs, p.Edge, p.Link, p.Terms)
				r.closedForm, r.pairs, r.linked = float32(logit(parameters.Probability(p.Terms))), float32(p.pairs), p.Linked
			}
		})
	}
	return l
}

// pickCases thins each class's links and other pairs apart, favouring those that the closed form got wrong.
func (t *Transition) pickCases() (picks [engine.Classes][]pick) {
	type stratum struct {
		cases []int32
		sizes []float64
	}
	var strata [engine.Classes][2]stratum
	parameters := t.census.history.Parameters()
	for i := range t.cases {
		c := &t.cases[i]
		s, miss := &strata[c.Class][0], parameters.Probability(c.Terms)
		if c.Linked {
			s, miss = &strata[c.Class][1], 1-miss
		}
		s.cases, s.sizes = append(s.cases, int32(i)), append(s.sizes, math.Sqrt(miss)+0.03)
	}
	rng := newRand(t.next.Step(), forLesson)
	for class := range strata {
		for _, s := range strata[class] {
			thin(rng, s.sizes, lessonRows, func(i int, chance float64) {
				picks[class] = append(picks[class], pick{t.cases[s.cases[i]], 1 / chance})
			})
		}
	}
	return picks
}

func logit(p float64) float64 { return math.Log(p / (1 - p)) }

func sigmoid(z float64) float64 { return 1 / (1 + math.Exp(-z)) }

// miss is the outcome less its probability: minus the slope of the log loss in the log odds.
func miss(z float64, linked bool) float64 {
	if linked {
		return sigmoid(-z)
	}
	return -sigmoid(z)
}

// lossAndMiss returns the log loss of a forecast given as log odds, and its miss.
func lossAndMiss(z float64, linked bool) (loss, missed float64) {
	missed = miss(min(max(z, -mostLogOdds), mostLogOdds), linked)
	if linked {
		z = -z
	}
	return max(z-mostLogOdds, 0) - math.Log(1-math.Abs(missed)), missed
}
