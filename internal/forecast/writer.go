package forecast

import (
	"context"
	"iter"
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive"
	"github.com/linkcast/linkcast/internal/embed"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/allpairs"
	"github.com/linkcast/linkcast/internal/graph"
)

// Writer computes steps. All that it holds is a cache of what follows from a
// View, so it may be dropped at any time and given any view: it catches up by
// itself, to the bit. The zero value is ready. It is not safe for concurrent use.
type Writer struct {
	stepper allpairs.Stepper
	learner adaptive.Learner
}

// StepOptions tune one step.
type StepOptions struct {
	// TriangleBytes is the most that the writer may hold for all pairs. Where that
	// is too little it drops the triangle and samples.
	TriangleBytes int64
	// Stage, if set, is called as each stage (embed, rebuild, pairs, fit, update, score, learn) begins.
	Stage func(name string)
	// AllPairs scores the adaptive model on every eligible pair, not on a sample of
	// the never-linked. It changes no forecast, and takes 48 bytes a pair.
	AllPairs bool
	// Scored, if set, is shown the forecasts that the step scored.
	Scored func(Scored)
}

// Scored is the forecasts of one step, set against the next.
type Scored struct {
	Transition  *engine.Transition
	Baseline    engine.Baseline // as it was before the outcome was known
	Predictions map[Model]iter.Seq[Prediction]
}

func (o StepOptions) engine() allpairs.Options {
	return allpairs.Options{TriangleBytes: o.TriangleBytes, Stage: o.Stage}
}

// Step computes the step after v. It leaves v usable whatever happens.
func (w *Writer) Step(ctx context.Context, v *View, snapshot *graph.Snapshot, o StepOptions) (*Outcome, *View, error) {
	options := o.engine()
	options.Enter("embed")
	r := v.roster(snapshot)
	placed, err := v.place(ctx, r, snapshot.Embedding)
	if err != nil {
		return nil, nil, err
	}
	frame, err := r.frame(placed.embedding)
	if err != nil {
		return nil, nil, err
	}
	result, err := w.stepper.Step(ctx, v.history, frame, options)
	if err != nil {
		return nil, nil, err
	}

	options.Enter("score")
	outcome := &Outcome{Report: v.newReport(placed, result), Embedding: placed.embedding}
	st := state{shortlist: result.Shortlist}
	if result.Transition != nil {
		if st.model, err = w.scoreAndLearn(ctx, v, result, outcome, o); err != nil {
			return nil, nil, err
		}
	}
	if outcome.State, err = st.encode(); err != nil {
		return nil, nil, err
	}
	v.judge(&outcome.Report)
	return outcome, v.next(r.names, result.History, outcome.Report, st), nil
}

// scoreAndLearn scores v's forecasts into the outcome, and then, if the network
// is adaptive, learns from them and returns the next model.
func (w *Writer) scoreAndLearn(ctx context.Context, v *View, result *allpairs.Result, outcome *Outcome, o StepOptions) (*adaptive.Model, error) {
	t, report := result.Transition, &outcome.Report
	scored := Scored{Transition: t, Baseline: v.baseline, Predictions: map[Model]iter.Seq[Prediction]{ClosedForm: closedFormPredictions(t)}}
	report.Eligible, outcome.Calibration = newEligible(t.Counts), calibrate(t)
	report.Scores = map[Model]*Score{ClosedForm: v.score(t.Counts, t.LossError, scored.Predictions[ClosedForm])}

	var model *adaptive.Model
	if v.learned != nil {
		f := v.learned.forecaster()
		transition := adaptive.NewTransition(f.Census, result.History, t.Cases)
		predictions, lossError := f.Predict(transition, o.AllPairs)
		scored.Predictions[Adaptive] = slices.Values(predictions)
		report.Scores[Adaptive] = v.score(t.Counts, lossError, scored.Predictions[Adaptive])
		outcome.Calibration.Reliability[Adaptive] = reliability(scored.Predictions[Adaptive])

		o.engine().Enter("learn")
		var err error
		if model, err = w.learner.Learn(ctx, f.Model, transition); err != nil {
			return nil, err
		}
	}
	report.Score = report.Scores[v.settings.Model]
	if o.Scored != nil {
		o.Scored(scored)
	}
	return model, nil
}

// Bytes estimates the memory that dropping the writer would free.
func (w *Writer) Bytes() int64 { return w.stepper.Bytes() + w.learner.Bytes() }

// Demand is the memory, in bytes, that a step takes beyond its view's.
type Demand struct {
	Kept     int64 // growth of the view, and what the writer keeps besides the triangle
	Scratch  int64 // released when the step ends
	Triangle int64 // optional: the writer's state for all pairs, in total
}

// Demand estimates, in O(nodes), what stepping v with the snapshot takes. It assumes that every edge is new.
func (v *View) Demand(snapshot *graph.Snapshot) Demand {
	_, present, arrivals := v.number(snapshot)
	edges := len(snapshot.Edges)
	d := Demand{
		Kept:     engine.HistoryBytes(len(arrivals), len(present), edges),
		Scratch:  allpairs.StepBytes(len(v.names.ids)+len(arrivals), v.history.EverLinked()+edges),
		Triangle: allpairs.TriangleBytes(v.history, present),
	}
	for _, id := range arrivals {
		d.Kept += int64(len(id)) + nameOverhead
	}
	if snapshot.Embedding == nil || len(snapshot.Embedding.Nodes) < len(present) {
		d.Scratch = max(d.Scratch, embed.Bytes(len(present), v.history.EverLinked()+edges))
	}
	if v.settings.Model == Adaptive {
		nodes, everLinked := len(v.names.ids)+len(arrivals), v.history.EverLinked()+edges
		d.Kept += adaptive.CensusBytes(len(arrivals), edges) + adaptive.LearnerBytes(nodes, everLinked, v.Step())
		d.Scratch += adaptive.StepBytes(nodes, everLinked)
	}
	return d
}
