package adaptive

import (
	"context"
	"slices"
	"unsafe"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Learner makes each step's Model. Its lessons are a cache of what follows from a
// History: given any History it catches up by itself, to the bit. The zero value
// is ready. It is not safe for concurrent use.
type Learner struct {
	history *engine.History
	lessons []*lesson // of the transitions that led to history, oldest first
}

// follows reports whether the learner is up to date with a history.
func (l *Learner) follows(h *engine.History) bool {
	return h.Step() < 2 && len(l.lessons) == 0 || l.history != nil && l.history.Step() == h.Step() && h.DescendsFrom(l.history)
}

// prepare brings the lessons up to a history. From nothing, that costs a replay
// of the history and a census for each lesson. It fails only when ctx ends.
func (l *Learner) prepare(ctx context.Context, h *engine.History) error {
	if l.follows(h) {
		return ctx.Err()
	}
	if l.history != nil && !h.DescendsFrom(l.history) {
		*l = Learner{}
	}
	for next := range h.Since(l.history) {
		if err := ctx.Err(); err != nil {
			*l = Learner{}
			return err
		}
		if next.Step() > max(h.Step()-syllabus, 1) {
			cases := l.history.Cases(next)
			l.add(NewTransition(NewCensus(l.history), next, cases).lesson())
		}
		l.history = next
	}
	return nil
}

func (l *Learner) add(newest *lesson) {
	l.lessons = append(slices.Clone(l.lessons[max(len(l.lessons)-syllabus+1, 0):]), newest)
}

// Learn returns the model that follows last, which made the transition's
// forecasts. It fails only when ctx ends.
func (l *Learner) Learn(ctx context.Context, last *Model, t *Transition) (*Model, error) {
	if err := l.prepare(ctx, t.census.history); err != nil {
		return nil, err
	}
	newest, step := t.lesson(), t.next.Step()
	l.add(newest)
	l.history = t.next

	m := new(*last)
	var exercises [engine.Classes]*exercise
	parallel.For(2*engine.Classes, func(task int) {
		class := engine.Class(engine.Classes - 1 - task%engine.Classes) // the largest first
		was, c := &last.Classes[class], &m.Classes[class]
		if task < engine.Classes {
			e := newExercise(newRand(step, forFit), l.lessons, class, was)
			slopes, levels := e.fitLinear(was)
			exercises[class], c.Typical, c.Slopes = e, e.typical, slopes
			c.Level = float32(comingLevel(levels, e.quiet, t.rhythm.chanceOfLull()))
		} else if was.Slopes != (inputs{}) && len(newest.rows[class]) > 0 {
			c.Record = last.judge(class, newest.rows[class])
			c.Trust, c.Depth = c.Record.blend()
		}
	})
	rng := newRand(step, forNetwork)
	if m.Network == (network{}) {
		m.Network.scatter(rng)
	}
	m.Network.train(rng, &exercises)
	return m, ctx.Err()
}

// Bytes is the memory that the lessons hold.
func (l *Learner) Bytes() (bytes int64) {
	for _, lesson := range l.lessons {
		bytes += lesson.bytes()
	}
	return bytes
}

// LearnerBytes bounds what a Learner holds after so many transitions of a network of that size.
func LearnerBytes(nodes, everLinked, transitions int) int64 {
	rows := min(int64(nodes)*int64(nodes)/2, int64(min(everLinked, (2*engine.Classes-1)*(lessonRows+1))+lessonDraws))
	return int64(min(transitions, syllabus)) * rows * int64(unsafe.Sizeof(row{}))
}

// StepBytes estimates the memory that scoring and learning take while they run:
// the exercises, the predictions and their sample, and a second census with its tallies.
func StepBytes(nodes, everLinked int) int64 {
	exercises := min(LearnerBytes(nodes, everLinked, syllabus), int64(engine.Classes*workingRows)*int64(unsafe.Sizeof(row{})))
	return 8<<20 + 3*exercises/2 + CensusBytes(nodes, everLinked) + 300*int64(nodes) + 40*int64(everLinked)
}
