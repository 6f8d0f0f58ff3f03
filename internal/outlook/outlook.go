// Package outlook turns a model's forecasts for pairs into forecasts for each node, and for the
// numbers of links in the whole network.
//
// Expected values are sums over the pairs. Chances and intervals are not, because links rise and
// fall together: they are learned from how the sums have fared. docs/methods.md describes the method.
package outlook

import (
	"sync"
	"unsafe"

	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/online"
	"github.com/linkcast/linkcast/internal/parallel"
)

// learned is what one model's outlook carries from step to step. The zero value has learned nothing.
type learned struct {
	record []tally // of the newest steps, oldest first
	groups [groups]groupModel
}

// Source is what the outlook after a step follows from. Nothing of it is called until a figure is wanted.
type Source struct {
	Nodes int // all that are known
	// Activity must compute its result only once, since all models share it.
	Activity func() *Activity
	// Limits returns the most that each total can be. It too must compute them only once.
	Limits func() Counts
	// Pairs yields the forecasts for the pairs of the present nodes, or for a weighted
	// sample of the never-linked ones. In a directed network they are ordered pairs, both in one batch.
	Pairs model.Batches
	// Calibrated says that the model corrects its pairs' probabilities by their outcomes.
	Calibrated bool
}

// Forecaster is one model's outlook after one step. It is immutable and safe for any number of readers.
type Forecaster struct {
	learned
	calibrated  bool
	activity    func() *Activity
	limits      func() Counts
	sums        func() *sums
	forecasters func() *[groups]groupForecaster
}

func newForecaster(l learned, source Source) *Forecaster {
	f := &Forecaster{learned: l, calibrated: source.Calibrated, activity: source.Activity, limits: source.Limits}
	f.sums = sync.OnceValue(func() *sums { return sumPairs(source) })
	f.forecasters = sync.OnceValue(f.groupForecasters)
	return f
}

// Prepare makes the pass over the pairs, for which the first question would otherwise wait.
func (f *Forecaster) Prepare() { parallel.Do(func() { f.sums() }, func() { f.activity() }) }

// Learn returns the forecaster of the next step, at which so many links came. It is prepared.
func (f *Forecaster) Learn(source Source, came Counts) *Forecaster {
	next := newForecaster(learned{}, source)
	parallel.Do(func() { next.sums() }, func() { next.learned = f.after(source.Activity(), came) })
	return next
}

func (f *Forecaster) after(next *Activity, came Counts) learned {
	l := f.learned
	if len(f.activity().nodes) > 0 {
		l.record = withTally(l.record, f.sums(), came)
		for group, examples := range f.examples(next) {
			l.groups[group] = f.forecasters()[group].after(examples)
		}
	}
	return l
}

// Node is the forecast for one node at the next step.
type Node struct {
	Degree            int // at the newest step
	ProbabilityActive float64
	Conflict          Conflict // between that and its pairs
	// ExpectedLinks sums its pairs with the present nodes, and ExpectedNewLinks the never-linked ones
	// among them. Both are 0 for an absent node, and have the same StandardError.
	ExpectedLinks, ExpectedNewLinks, StandardError float64
}

// Node answers for a known node, in O(1).
func (f *Forecaster) Node(node int32) Node {
	past, sum := f.activity().nodes[node], f.sums().nodes[node]
	chance, conflict := f.forecasters()[past.group()].probability(past, sum), NoConflict
	if past.present {
		chance, conflict = f.tolerance().hold(chance, sum)
	}
	return Node{
		Degree: int(past.degree), ProbabilityActive: chance, Conflict: conflict,
		ExpectedLinks: sum.links, ExpectedNewLinks: sum.newLinks, StandardError: float64(sum.standardError),
	}
}

// Totals returns the forecast of each number of links, and on how many earlier forecasts the intervals rest.
func (f *Forecaster) Totals() (totals [Quantities]Total, recordSteps int) {
	return f.sums().totals(f.record, f.limits()), len(f.record)
}

// Bytes bounds the memory of the forecasters of so many models, with the Activity that they share.
func Bytes(nodes, models int) int64 {
	return int64(nodes)*int64(unsafe.Sizeof(nodeActivity{})) + int64(models)*(int64(nodes)*int64(unsafe.Sizeof(nodeSums{}))+StoredBytes())
}

// StoredBytes bounds what Save adds to a step's state.
func StoredBytes() int64 {
	const namesAndCounts = 256
	return namesAndCounts + recordSteps*int64(unsafe.Sizeof(tally{})) + groups*(online.Bytes(featureCount)+4*int64(len(rateShares)+1))
}

// ScratchBytes bounds the memory that the passes of so many models release when they end.
func ScratchBytes(nodes, models int) int64 {
	return int64(models) * (int64(nodes)*scratchNodeBytes + scratchExampleBytes)
}
