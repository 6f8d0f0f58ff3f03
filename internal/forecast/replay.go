package forecast

import (
	"fmt"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// Replay adds many stored steps to a view in time linear in their size. It reaches
// the same view as Extend, which takes time by the whole network at every step.
type Replay struct {
	from    *View
	view    *View // has no history and no forecasters until View is called
	history *engine.Builder
	place   []int32 // by node; all −1 between steps
	state   []byte
}

// Replay starts from v, which stays usable.
func (v *View) Replay() *Replay { return &Replay{from: v, view: v} }

// Step is the number of steps so far.
func (r *Replay) Step() int {
	if r.history == nil {
		return r.from.Step()
	}
	return r.history.Step()
}

// Add adds a stored step. Only the last one needs its Outcome.State. After an error the replay is of no use.
func (r *Replay) Add(snapshot *graph.Snapshot, outcome *Outcome) error {
	v, names := r.view, r.view.names
	if r.history == nil {
		r.history, names = v.history.Builder(), names.clone()
	}
	numbers, present, arrivals := v.numberNodes(snapshot)
	names.add(arrivals)
	r.place = append(r.place, slices.Repeat([]int32{-1}, len(names.ids)-len(r.place))...)
	for i, node := range present {
		r.place[node] = int32(i)
	}
	numbered := newNumbering(snapshot, names, numbers, present, r.place)
	frame, err := numbered.frame(outcome.Embedding)
	if err != nil {
		return fmt.Errorf("step %d: %w", r.Step()+1, err)
	}
	for _, node := range present {
		r.place[node] = -1
	}
	r.history.Add(frame, outcome.Report.fitted())
	r.view, r.state = v.next(names, nil, extendLinks(v.links, numbered), outcome.Report), outcome.State
	return nil
}

// View returns the view after the last step. The replay must not be used again.
func (r *Replay) View() (*View, error) {
	if r.history == nil {
		return r.from, nil
	}
	v := r.view
	v.history = r.history.History()
	if err := v.open(r.state); err != nil {
		return nil, fmt.Errorf("step %d: %w", v.Step(), err)
	}
	return v, nil
}

// fitted returns the parameters of the step's fit, or nil if it had none.
func (r *Report) fitted() *engine.Parameters {
	if r.Fit == nil {
		return nil
	}
	return new(r.Fit.Parameters)
}
