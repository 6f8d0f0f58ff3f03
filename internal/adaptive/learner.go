package adaptive

import (
	"context"
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Learner makes each step's Model. Its samples are a cache of what follows from a
// History: given any History it catches up by itself, to the bit. The zero value
// is ready. It is not safe for concurrent use.
type Learner struct {
	history *engine.History
	window  []*stepSample // of the transitions that led to history, newest first
}

// follows reports whether the learner is up to date with a history.
func (l *Learner) follows(h *engine.History) bool {
	return h.Step() < 2 && len(l.window) == 0 || l.history != nil && l.history.Step() == h.Step() && h.DescendsFrom(l.history)
}

// catchUp brings the training window up to a state's step. From nothing, that
// costs a step of the history and a feature state for each sample. It fails only when ctx ends.
func (l *Learner) catchUp(ctx context.Context, state *features.State) error {
	h := state.History()
	if l.follows(h) {
		return ctx.Err()
	}
	first := max(h.Step()-trainingWindow, 1) // the step from which the window's oldest transition starts
	if l.history == nil || l.history.Step() < first || !h.DescendsFrom(l.history) {
		*l = learnerFrom(first, state)
	}
	for next := range h.Since(l.history) {
		if err := ctx.Err(); err != nil {
			*l = Learner{}
			return err
		}
		l.add(NewTransition(state.At(l.history), next, l.history.Cases(next)).sample())
		l.history = next
	}
	return nil
}

func (l *Learner) add(newest *stepSample) {
	l.window = slices.Concat([]*stepSample{newest}, l.window[:min(len(l.window), trainingWindow-1)])
}

// Learn returns the forecaster that follows last, which made the transition's forecasts, and its forecasts for the present
// pairs. counts are of all the transition's eligible pairs, and next makes the state after it. It fails only when ctx ends.
func (l *Learner) Learn(ctx context.Context, last *Model, t *Transition, counts engine.Counts, next func() *features.State) (Forecaster, *PresentPairs, error) {
	if err := l.catchUp(ctx, t.before); err != nil {
		return Forecaster{}, nil, err
	}
	var (
		m     *Model
		state *features.State
		list  *pairList
	)
	// Neither task keeps all cores busy by itself, and they take about as long.
	parallel.Do(func() {
		l.add(t.sample())
		l.history = t.next
		var designs []*logistic.Design
		m, designs = l.regress(last.alignedTo(t.before.Set()), t.before.Set(), counts)
		l.trainMLP(m, designs)
	}, func() {
		state = next()
		list = listPresentPairs(state)
	})
	f := NewForecaster(m, state)
	scored := f.scoreAll(list)
	parallel.For(engine.Classes, func(task int) {
		class := largestFirst(task)
		l.calibrate(m, class, state, scored.sampleOf(class))
	})
	return f, scored.blend(m), ctx.Err()
}

func largestFirst(task int) engine.Class {
	return engine.Class(engine.Classes - 1 - task%engine.Classes)
}

// regress returns last with new regressions and records, and each class's design.
func (l *Learner) regress(last *Model, set features.Set, counts engine.Counts) (*Model, []*logistic.Design) {
	m := new(*last)
	designs := make([]*logistic.Design, engine.Classes)
	parallel.For(2*engine.Classes, func(task int) {
		class := largestFirst(task)
		if c := &m.classes[class]; task < engine.Classes {
			designs[class], c.regression = l.fit(class, set, &last.classes[class])
		} else {
			c.record = last.recordAfter(class, l.window, totals{pairs: float64(counts[class].Pairs), links: float64(counts[class].Links)})
		}
	})
	return m, designs
}

func (l *Learner) trainMLP(m *Model, designs []*logistic.Design) {
	rng := newRand(l.history.Step(), forMLP)
	m.mlp = m.mlp.Clone()
	m.mlp.Initialise(rng)
	m.mlp.Train(rng, designs)
}

// Bytes is the memory that the training window holds.
func (l *Learner) Bytes() (bytes int64) {
	for _, s := range l.window {
		bytes += s.bytes()
	}
	return bytes
}

func rowBytes(set features.Set) int64 { return logistic.RowBytes(set.Width()) + 4 }

// LearnerBytes bounds what a Learner holds after so many transitions of a network of that size.
func LearnerBytes(set features.Set, nodes, everLinked, transitions int) int64 {
	rows := min(int64(nodes)*int64(nodes)/2, int64(min(everLinked, (2*engine.Classes-1)*(sampleRows+1))+maxSampleDraws))
	return int64(min(transitions, trainingWindow)) * rows * rowBytes(set)
}

// StepBytes estimates the memory that scoring and learning take while they run: the
// designs, the predictions and their sample, and a second feature state with its sums.
func StepBytes(set features.Set, nodes, everLinked int) int64 {
	const perRow = 40 // for each row of the window, while a design is drawn from them
	rows := LearnerBytes(set, nodes, everLinked, trainingWindow) / rowBytes(set)
	return 8<<20 + perRow*rows + features.StateBytes(nodes, everLinked) + 300*int64(nodes) + 64*int64(everLinked)
}
