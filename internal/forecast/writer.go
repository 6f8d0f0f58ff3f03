package forecast

import (
	"context"
	"iter"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/allpairs"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
	"github.com/linkcast/linkcast/internal/progress"
)

// Writer computes steps. All that it holds is a cache of what follows from a
// network's outcomes, so it may be dropped at any time and given any view: it catches
// up by itself, to the bit. The zero value is ready. It is not safe for concurrent use.
type Writer struct {
	stepper  allpairs.Stepper
	learners map[ModelName]model.Learner
	past     []pastState // of the steps whose forecasts have yet to be scored at some horizon
	// originLinks are the directions and weights as of each cohort's last origin, from which the next one's go on.
	originLinks [len(ScoredHorizons)]*linkstats.History
}

// StepOptions tune one step.
type StepOptions struct {
	// TriangleBytes is the most that the writer may hold for all pairs. Where that
	// is too little it drops the triangle and samples.
	TriangleBytes int64
	// Earlier, if set, is how this same step was computed before. The step then
	// reuses as much of it as the settings allow.
	Earlier *Earlier
	// StoredState returns the Outcome.State of one of the view's earlier steps. A
	// writer asks only for recent steps that it did not compute itself. Without
	// it, their forecasts at further horizons are neither scored nor learned from.
	StoredState func(step int) ([]byte, error)
	// Stage, if set, is called as each stage (embed, rebuild, pairs, fit, update, score, learn) begins.
	Stage func(name string)
	// Progress, if set, is told how much of the current stage is done, by the stages that can tell.
	Progress progress.Func
	// AllPairs scores every model on every eligible pair, not on a sample of
	// the never-linked. It changes no forecast, and takes 48 bytes a pair.
	AllPairs bool
	// Scored, if set, is shown the forecasts that the step scored.
	Scored func(Scored)
}

// Scored is the forecasts of one step, set against the next.
type Scored struct {
	Transition  *engine.Transition                 // of unordered pairs
	Counts      engine.Counts                      // of the pairs that are scored: ordered ones, if the network is directed
	Baseline    engine.Baseline                    // as it was before the outcome was known
	Predictions map[ModelName]iter.Seq[Prediction] // of every model that runs, the baseline included
	// Variant returns the predictions of a closed form with another function of its terms.
	Variant func(probability func(engine.Terms) float64) iter.Seq[Prediction]
}

// Step computes the step after v. It leaves v usable whatever happens.
func (w *Writer) Step(ctx context.Context, v *View, snapshot *graph.Snapshot, o StepOptions) (*Outcome, *View, error) {
	if err := v.Check(snapshot); err != nil {
		return nil, nil, err
	}
	options := allpairs.Options{TriangleBytes: o.TriangleBytes, Stage: o.Stage, Progress: o.Progress}
	options.Fit, options.ReuseFit = o.Earlier.fit(v.settings)
	options.Enter("embed")
	numbered := v.number(snapshot)
	placed, reused := o.Earlier.placement(v.settings)
	if !reused {
		var err error
		placed, err = v.place(ctx, numbered, snapshot.Embedding, o.Progress)
		if err != nil {
			return nil, nil, err
		}
	}
	frame, err := numbered.frame(placed.embedding)
	if err != nil {
		return nil, nil, err
	}
	result, err := w.stepper.Step(ctx, v.history, frame, options)
	if err != nil {
		return nil, nil, err
	}

	options.Enter("score")
	outcome := &Outcome{Report: v.newReport(placed, result), Embedding: placed.embedding}
	links := extendLinks(v.links, numbered)
	v.reportStages(&outcome.Report, links)
	t := &model.Transition{
		Next:     model.Basis{History: result.History, Links: links, Baseline: v.baseline, IDs: numbered.names.ids, Sampled: result.Sampled},
		Eligible: result.Transition, Shortlist: result.Shortlist, AllPairs: o.AllPairs, Enter: options.Enter,
	}
	if v.settings.Directed || o.AllPairs { // a summary names no pair, and so no direction
		t.Eligible = t.Eligible.Itemised()
	}
	if t.Eligible != nil {
		scored := v.score(t, outcome)
		t.Next.Baseline = v.baseline.After(scored.Counts)
		if o.Scored != nil {
			o.Scored(scored)
		}
	}
	hindcasts, err := w.scoreHorizons(ctx, v, t, outcome, o)
	if err != nil {
		return nil, nil, err
	}
	v.scoreAnomaly(&outcome.Report)
	v.warnOfRepeat(&outcome.Report)

	next := v.next(numbered.names, result.History, links, outcome.Report)
	outcome.State, err = w.learn(ctx, v, t, hindcasts, next)
	if err != nil {
		return nil, nil, err
	}
	next.state = outcome.State
	w.remember(next)
	return outcome, next, nil
}

// learn gives the next view the forecasters, stages and outlooks that follow v's, and returns their stored state.
func (w *Writer) learn(ctx context.Context, v *View, t *model.Transition, hindcasts map[ModelName][]model.Hindcast, next *View) ([]byte, error) {
	forecasters, learners, state := map[ModelName]model.Forecaster{}, map[ModelName]model.Learner{}, model.State{}
	for _, m := range v.settings.running() {
		learner := w.learners[m.Name()]
		if learner == nil {
			learner = m.NewLearner()
		}
		t.Hindcasts = hindcasts[m.Name()]
		f, err := learner.Learn(ctx, v.forecasters[m.Name()], t)
		if err != nil {
			return nil, err
		}
		if err := f.Save(state); err != nil {
			return nil, err
		}
		forecasters[m.Name()], learners[m.Name()] = f, learner
	}
	w.learners, next.forecasters = learners, forecasters
	if v.stages != nil {
		next.stages = v.stages.Learn(next.links)
		if err := next.stages.Save(state); err != nil {
			return nil, err
		}
	}
	next.openRankers()
	next.learnOutlooks(v, state)
	return encodeState(state), nil
}

// Bytes estimates the memory that dropping the writer would free.
func (w *Writer) Bytes() int64 {
	bytes := w.stepper.Bytes()
	for _, learner := range w.learners {
		bytes += learner.Bytes()
	}
	for _, links := range w.originLinks {
		if links != nil {
			bytes += links.Bytes()
		}
	}
	for _, p := range w.past {
		bytes += int64(cap(p.state))
	}
	return bytes
}
