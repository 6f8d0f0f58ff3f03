package horizon

import (
	"unsafe"

	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/online"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Example is a pair as it was at some origin, with what the model of that step
// forecast and what then happened.
type Example struct {
	Chance engine.Chance // at the cohort's horizon

	class    engine.Class
	features Features
	weight   float64
	outcome  cohort.Outcome
	opinions [len(events)]opinion
}

// ExampleBytes is the memory that an example takes, with its rows while it is learned from.
const ExampleBytes = int64(unsafe.Sizeof(Example{}) + 2*(unsafe.Sizeof(online.Example{})+unsafe.Sizeof(vector{})))

// Example forecasts a member of a cohort whose origin is the model's step.
func (m *Model) Example(p Pair, horizon int, weight float64, outcome cohort.Outcome) Example {
	x := Example{class: p.Class, features: p.Features, weight: weight, outcome: outcome}
	within, recurrence := m.anchors(&p, Reach(horizon), &x.opinions)
	x.Chance = engine.Chance{At: p.Next, Within: p.Next}
	for h := max(2, horizon-1); h <= horizon; h++ { // W never falls, so the earlier horizons change nothing
		x.Chance = chanceAt(h, x.Chance.Within, &within, &recurrence)
	}
	return x
}

// trial reports whether an event's condition held in an outcome, and if so whether the event happened.
func (e event) trial(o cohort.Outcome) (applies, happened bool) {
	if e.recurrence {
		return o.Within(e.to - 1), o.At(e.to)
	}
	return !o.Within(e.from), o.Within(e.to)
}

// Learn returns the model once it has seen a cohort of the given horizon. origin is the model that made the examples.
func (m *Model) Learn(origin *Model, examples []Example, horizon int) *Model {
	next := *m
	parallel.For(engine.Classes*len(events), func(task int) {
		class, i := engine.Class(task/len(events)), task%len(events)
		if events[i].cohort == horizon {
			next.estimators[class][i].learn(examples, class, i, origin.estimators[class][i].hasEvidence())
		}
	})
	return &next
}
