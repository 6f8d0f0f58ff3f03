package adaptive

import (
	"math"
	"math/rand/v2"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/sample"
)

// Transition is a step with what was known before it.
type Transition struct {
	before    *features.State
	next      *engine.History
	cases     []engine.Case
	negatives features.NegativeSampler // among the nodes of next
}

// NewTransition takes the cases that the engine found from the state's step to next.
func NewTransition(before *features.State, next *engine.History, cases []engine.Case) *Transition {
	return &Transition{
		before: before, next: next, cases: cases,
		negatives: before.NewNegativeSampler(next.Present()),
	}
}

// Purposes of random numbers, so that no two streams at one step are the same.
const (
	forSample = iota
	forScore
	forDesign
	forMLP
	forReturning
	forIntercept
	forCandidates
)

func seed(step, purpose int) uint64 { return uint64(step)<<8 | uint64(purpose) }

func newRand(step, purpose int) *rand.Rand { return rand.New(rand.NewPCG(seed(step, purpose), 0)) }

// linked returns a test of whether a pair linked, which must be asked about ascending pairs.
func (t *Transition) linked() func(graph.Edge) bool {
	edges := t.next.Edges()
	return func(pair graph.Edge) bool {
		for len(edges) > 0 && edges[0].Compare(pair) < 0 {
			edges = edges[1:]
		}
		return len(edges) > 0 && edges[0] == pair
	}
}

// unlinked drops, from a sorted sample of never-linked pairs, those that linked.
func (t *Transition) unlinked(drawn []sample.Pair) []sample.Pair {
	kept, linked := drawn[:0], t.linked()
	for _, d := range drawn {
		if !linked(d.Edge) {
			kept = append(kept, d)
		}
	}
	return kept
}

// stepSample is a weighted sample of one transition's eligible pairs, by class. It follows from the History alone.
type stepSample struct {
	batches    [engine.Classes]logistic.Batch
	closedForm [engine.Classes][]float32 // each row's log odds, unbounded
	lull       float64                   // how far the outcome was a lull
}

func (s *stepSample) bytes() (bytes int64) {
	for class := range s.batches {
		bytes += s.batches[class].Bytes() + 4*int64(cap(s.closedForm[class]))
	}
	return bytes
}

// totals estimates a class's. It leaves out the expected links if the regression is nil.
func (s *stepSample) totals(class engine.Class, regression *logistic.Model) (t totals) {
	batch := &s.batches[class]
	if regression == nil {
		for _, row := range batch.Rows {
			t.addRow(row, 0)
		}
		return t
	}
	for i, probability := range batch.Probabilities(regression, nil) {
		t.addRow(batch.Rows[i], float64(probability))
	}
	return t
}

// weightedCase is a case with the number of pairs that it stands for.
type weightedCase struct {
	engine.Case
	pairs float64
}

func (t *Transition) sample() *stepSample {
	h, kept := t.before.History(), t.sampleCases()
	newLinks := 0
	for _, c := range kept[engine.NeverLinked] {
		newLinks += int(c.pairs)
	}
	draws := min(minSampleDraws+drawsPerNewLink*newLinks, maxSampleDraws)
	for _, d := range t.unlinked(t.negatives.Draw(seed(t.next.Step(), forSample), draws)) {
		if terms := h.NeverLinkedTerms(d.Edge); !terms.NeverTogether {
			kept[engine.NeverLinked] = append(kept[engine.NeverLinked], weightedCase{engine.Case{Edge: d.Edge, Terms: terms}, d.Weight})
		}
	}
	s, parameters := &stepSample{lull: t.before.Activity().After(len(t.next.Edges())).Lull()}, h.Parameters()
	for class, cases := range kept {
		batch, closedForm := logistic.NewBatch(len(cases), t.before.Set().Width()), make([]float32, len(cases))
		pairs := make([]graph.Edge, len(cases))
		for i := range cases {
			pairs[i] = cases[i].Edge
		}
		t.before.InBulk(pairs, func(b *features.Bulk) {
			for i := range b.Places() {
				c := &cases[i]
				offset := b.Describe(batch.Vector(i), c.Edge, c.Link, c.Terms).Offset
				batch.Rows[i] = logistic.Row{Offset: offset, Weight: float32(c.pairs), Positive: c.Linked}
				closedForm[i] = float32(logistic.Logit(parameters.Probability(c.Terms)))
			}
		})
		s.batches[class], s.closedForm[class] = batch, closedForm
	}
	return s
}

// sampleCases samples each class's links and other pairs apart, favouring those that the closed form got wrong.
func (t *Transition) sampleCases() (kept [engine.Classes][]weightedCase) {
	type stratum struct {
		cases []int32
		sizes []float64
	}
	var strata [engine.Classes][2]stratum
	parameters := t.before.History().Parameters()
	for i := range t.cases {
		c := &t.cases[i]
		s, residual := &strata[c.Class][0], parameters.Probability(c.Terms)
		if c.Linked {
			s, residual = &strata[c.Class][1], 1-residual
		}
		s.cases, s.sizes = append(s.cases, int32(i)), append(s.sizes, math.Sqrt(residual)+minCaseSize)
	}
	rng := newRand(t.next.Step(), forSample)
	for class := range strata {
		for _, s := range strata[class] {
			sample.Systematic(rng, s.sizes, sampleRows, func(i int, chance float64) {
				kept[class] = append(kept[class], weightedCase{t.cases[s.cases[i]], 1 / chance})
			})
		}
	}
	return kept
}
