// Package forecast runs one network: its node ids, the embedder, the engine and
// the models. The server, the backtest and the library all drive it.
//
// A Writer turns a View and a snapshot into an Outcome and the next View.
// View.Extend reaches that same View again from the stored Outcome. Both reach
// the models only through the interfaces of package model; models.go lists them.
package forecast

import (
	"fmt"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/forecast/ranking"
	"github.com/linkcast/linkcast/internal/forecast/stages"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
	"github.com/linkcast/linkcast/internal/outlook"
)

// View is a network as of one step. It is immutable and safe for any number of readers.
// What it carries from step to step must be set in next, and written by WriteCheckpoint.
type View struct {
	settings    Settings
	names       *names
	history     *engine.History
	links       *linkstats.History // nil unless the network is directed or weighted
	baseline    engine.Baseline
	recent      []statistics // of the last few steps, oldest first
	report      *Report
	state       []byte                            // the newest Outcome.State, kept for checkpoints
	forecasters map[ModelName]model.Forecaster    // of Settings.running
	stages      *stages.Stages                    // nil where links is
	outlooks    map[ModelName]*outlook.Forecaster // of Settings.Models
	rankers     map[ModelName]*ranking.Ranker     // of Settings.Models
	later       *View                             // if set, answers carry the outcomes that it knows
}

// NewView returns a network with no steps.
func NewView(settings Settings) *View {
	v := &View{settings: settings, names: &names{}, history: engine.NewHistory(settings.engine()), links: settings.newLinks()}
	_ = v.open(nil) // only stored bytes can be refused
	return v
}

// Extend returns the view after a stored step. It needs no embedding, fit or
// pass over the pairs, and leaves v usable. Many steps in a row should go through a Replay.
func (v *View) Extend(snapshot *graph.Snapshot, outcome *Outcome) (*View, error) {
	numbered := v.number(snapshot)
	frame, err := numbered.frame(outcome.Embedding)
	if err != nil {
		return nil, fmt.Errorf("step %d: %w", v.Step()+1, err)
	}
	next := v.next(numbered.names, v.history.Extend(frame, outcome.Report.fitted()), extendLinks(v.links, numbered), outcome.Report)
	if err := next.open(outcome.State); err != nil {
		return nil, fmt.Errorf("step %d: %w", next.Step(), err)
	}
	return next, nil
}

// next returns the view after a step, without its forecasters and stages.
func (v *View) next(n *names, history *engine.History, links *linkstats.History, report Report) *View {
	next := &View{settings: v.settings, names: n, history: history, links: links, baseline: v.baseline, recent: withStep(v.recent, report), report: &report}
	if report.Eligible != nil {
		next.baseline = v.baseline.After(report.Eligible.counts())
	}
	return next
}

func (v *View) basis() model.Basis {
	return model.Basis{History: v.history, Links: v.links, Baseline: v.baseline, IDs: v.names.ids, Sampled: v.report != nil && v.report.Estimated}
}

// open gives a new view its forecasters, stages and outlooks, from its step's Outcome.State.
func (v *View) open(state []byte) error {
	parts, err := decodeState(state)
	if err != nil {
		return err
	}
	v.state, v.forecasters = state, map[ModelName]model.Forecaster{}
	for _, m := range v.settings.running() {
		v.forecasters[m.Name()], err = m.Open(v.basis(), parts)
		if err != nil {
			return fmt.Errorf("%w: %w", errDamagedState, err)
		}
	}
	if v.links != nil {
		v.stages, err = stages.Open(v.links, learnsDirections(v.settings.Model), parts)
		if err != nil {
			return fmt.Errorf("%w: %w", errDamagedState, err)
		}
	}
	v.openRankers()
	return v.openOutlooks(parts)
}

// Settings are the network's.
func (v *View) Settings() Settings { return v.settings }

// Step is the number of steps so far.
func (v *View) Step() int { return v.history.Step() }

// Nodes is the number of nodes ever seen.
func (v *View) Nodes() int { return len(v.names.ids) }

// Parameters are those that forecasts use.
func (v *View) Parameters() engine.Parameters { return v.history.Parameters() }

// Report is that of the newest step, or nil before the first. It must not be changed.
func (v *View) Report() *Report { return v.report }

// Stale reports that a model could not carry its stored state over in full. The view
// still answers, but the network should be learned again; see StepOptions.Earlier.
func (v *View) Stale() bool {
	for _, f := range v.forecasters {
		if f.Stale() {
			return true
		}
	}
	return false
}

// Bytes estimates the memory that the view holds.
func (v *View) Bytes() int64 {
	bytes := v.history.Bytes() + v.names.bytes + int64(len(v.state)) + outlook.Bytes(v.Nodes(), len(v.outlooks))
	bytes += int64(len(v.rankers)) * ranking.Bytes(v.Nodes())
	for _, f := range v.forecasters {
		bytes += f.Bytes()
	}
	if v.stages != nil {
		bytes += v.stages.Bytes()
	}
	return bytes
}
