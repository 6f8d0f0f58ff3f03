// Package forecast runs one network: node ids, embedder, closed form and
// adaptive model together. The server and the backtest both drive it.
//
// A Writer turns a View and a snapshot into an Outcome and the next View.
// View.Extend reaches that same View again from the stored Outcome.
package forecast

import (
	"fmt"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// View is a network as of one step. It is immutable and safe for any number of readers.
type View struct {
	settings Settings
	names    *names
	history  *engine.History
	baseline engine.Baseline
	recent   []vitals // of the last few steps, oldest first
	report   *Report
	state    state
	learned  *learned // nil unless the network is adaptive and has a step
}

// NewView returns a network with no steps.
func NewView(settings Settings) *View {
	return &View{settings: settings, names: &names{}, history: engine.NewHistory(settings.engine())}
}

// Extend returns the view after a stored step. It needs no embedding, fit or
// pass over the pairs, and leaves v usable.
func (v *View) Extend(snapshot *graph.Snapshot, outcome *Outcome) (*View, error) {
	r := v.roster(snapshot)
	frame, err := r.frame(outcome.Embedding)
	if err != nil {
		return nil, fmt.Errorf("step %d: %w", v.Step()+1, err)
	}
	st, err := decodeState(outcome.State, len(r.names.ids))
	if err != nil {
		return nil, fmt.Errorf("step %d: %w", v.Step()+1, err)
	}
	var fit *engine.Parameters
	if outcome.Report.Fit != nil {
		fit = new(outcome.Report.Fit.Parameters)
	}
	return v.next(r.names, v.history.Extend(frame, fit), outcome.Report, st), nil
}

func (v *View) next(n *names, history *engine.History, report Report, st state) *View {
	next := &View{
		settings: v.settings,
		names:    n,
		history:  history,
		baseline: v.baseline,
		recent:   remember(v.recent, report),
		report:   &report,
		state:    st,
	}
	if v.settings.Model == Adaptive {
		next.learned = newLearned(history, st)
	}
	if report.Eligible != nil {
		next.baseline = v.baseline.After(report.Eligible.counts())
	}
	return next
}

// Settings are the network's.
func (v *View) Settings() Settings { return v.settings }

// Step is the number of steps so far.
func (v *View) Step() int { return v.history.Step() }

// Parameters are those that forecasts use.
func (v *View) Parameters() engine.Parameters { return v.history.Parameters() }

// Report is that of the newest step, or nil before the first. It must not be changed.
func (v *View) Report() *Report { return v.report }

// Bytes estimates the memory that the view holds.
func (v *View) Bytes() int64 {
	bytes := v.history.Bytes() + v.names.bytes + v.state.bytes()
	if v.learned != nil {
		bytes += learnedBytes(v.history.Nodes(), v.history.EverLinked())
	}
	return bytes
}
