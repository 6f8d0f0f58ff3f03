package forecast

import (
	"context"

	"github.com/linkcast/linkcast/internal/embed"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// Writer computes steps. All that it holds is a cache of what follows from a
// View, so it may be dropped at any time and given any view: it catches up by
// itself, to the bit. The zero value is ready. It is not safe for concurrent use.
type Writer struct {
	stepper engine.Stepper
}

// StepOptions tune one step.
type StepOptions struct {
	// TriangleBytes is the most that the writer may hold for all pairs. Where that
	// is too little it drops the triangle and samples.
	TriangleBytes int64
	// Stage, if set, is called as each stage (embed, rebuild, pairs, fit, update, score, learn) begins.
	Stage func(name string)
}

func (o StepOptions) engine() engine.Options {
	return engine.Options{TriangleBytes: o.TriangleBytes, Stage: o.Stage}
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
	st := state{shortlist: result.Shortlist}
	outcome := &Outcome{Report: v.newReport(placed, result), Embedding: placed.embedding, State: st.encode()}
	if t := result.Transition; t != nil {
		outcome.Report.Eligible = newEligible(t.Counts)
		outcome.Report.Scores = map[Model]*Score{ClosedForm: v.score(t.Counts, t.LossError, closedFormPredictions(t))}
		outcome.Report.Score = outcome.Report.Scores[ClosedForm]
		outcome.Calibration = calibrate(t)
	}
	v.judge(&outcome.Report)
	return outcome, v.next(r.names, result.History, outcome.Report, st), nil
}

// Prepare brings the writer up to v ahead of time, so that the next Step is quick.
func (w *Writer) Prepare(ctx context.Context, v *View, o StepOptions) error {
	return w.stepper.Prepare(ctx, v.history, nil, o.engine())
}

// Bytes estimates the memory that dropping the writer would free.
func (w *Writer) Bytes() int64 { return w.stepper.Bytes() }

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
		Scratch:  engine.StepBytes(len(v.names.ids)+len(arrivals), v.history.EverLinked()+edges),
		Triangle: v.history.TriangleBytes(present),
	}
	for _, id := range arrivals {
		d.Kept += int64(len(id)) + nameOverhead
	}
	if snapshot.Embedding == nil || len(snapshot.Embedding.Nodes) < len(present) {
		d.Scratch = max(d.Scratch, embed.Bytes(len(present), v.history.EverLinked()+edges))
	}
	return d
}
