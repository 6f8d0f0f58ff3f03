package allpairs

import (
	"context"
	"math"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/fit"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/progress"
)

// Stepper scores, fits and adds steps. Its triangles are a cache of what follows
// from a History: given any History it catches up by itself, to the bit. The
// zero value is ready. It is not safe for concurrent use.
type Stepper struct {
	served, paper *triangle
}

// Options tune one step.
type Options struct {
	// TriangleBytes is the most that the triangles may take. If that is too
	// little they are dropped, and a sample stands in for them.
	TriangleBytes int64
	// Stage, if set, is told as each stage begins.
	Stage func(name string)
	// Progress, if set, is told how much of the current stage is done.
	Progress progress.Func
	// ReuseFit takes Fit, which may be nil, as the step's fit, in place of making one.
	ReuseFit bool
	Fit      *engine.Fit
}

// Enter tells the options' Stage, if any, that a stage begins.
func (o Options) Enter(stage string) {
	if o.Stage != nil {
		o.Stage(stage)
	}
}

// Result is what a step computed.
type Result struct {
	History    *engine.History
	Transition *engine.Transition // nil at the first step
	Fit        *engine.Fit        // nil where there is none
	// Shortlist holds the likeliest new links among the present nodes, in about that order.
	Shortlist []graph.Edge
	// Sampled says that the transition's cells, and so the fit, are estimates,
	// and that the shortlist may miss some pairs.
	Sampled bool
}

// Step adds a frame to a history. It fails only when ctx ends.
func (st *Stepper) Step(ctx context.Context, h *engine.History, frame engine.Frame, o Options) (*Result, error) {
	f := frame.Prepare(h.Step() + 1)
	held := *st
	*st = Stepper{} // half-stepped triangles must not outlive a panic
	if err := ctx.Err(); err != nil {
		*st = held
		return nil, err
	}
	if err := held.catchUp(ctx, h, f.Nodes, o); err != nil {
		return nil, err
	}

	o.Enter("pairs")
	var (
		unlinked unlinkedPairs
		outcomes engine.Outcomes
	)
	parallel.Do( // the first is mostly work for one core
		func() { unlinked = held.unlinkedPairs(h, f, o.Progress) },
		func() { outcomes = h.Outcomes(f.Nodes, f.Edges, !h.Settings().FitsAsPaper()) },
	)
	found := unlinked.served(outcomes.Others)
	transition := outcomes.Transition(found.cells, found.pairs)
	transition.LossError = math.Sqrt(found.lossVariance)
	data := fit.Data{History: h, Cases: outcomes.Cases, LongLapsed: outcomes.LongLapsed, Cells: found.cells}
	if h.Settings().FitsAsPaper() {
		data.Cases, data.Cells = h.PaperCases(data.Cases, f), unlinked.paper()
	}

	o.Enter("fit")
	result := &Result{Sampled: held.served == nil}
	switch total := transition.Counts.Total(); {
	case o.ReuseFit:
		result.Fit = o.Fit
	case h.Settings().Pinned == nil && 0 < total.Links && total.Links < total.Pairs:
		parameters, logLikelihood := fit.Maximise(data)
		result.Fit = &engine.Fit{Parameters: parameters, LogLikelihood: logLikelihood, Pairs: total.Pairs}
	}

	o.Enter("update")
	var fitted *engine.Parameters
	if result.Fit != nil {
		fitted = new(result.Fit.Parameters)
	}
	result.History = h.ExtendPrepared(f, fitted)
	result.Shortlist = unlinked.finish(result.History)
	if f.Step > 1 {
		result.Transition = transition
	}
	*st = held
	return result, nil
}

// unlinkedPairs readies the passes over the triangles or, if there are none, draws a sample.
func (st *Stepper) unlinkedPairs(h *engine.History, f engine.PreparedFrame, report progress.Func) unlinkedPairs {
	if st.served != nil {
		return st.passes(h, f, report)
	}
	s := sampler{history: h, frame: f, progress: report}
	s.drawn = s.draw(false)
	return s
}

// StepBytes estimates the memory that a step takes while it runs, triangles
// apart: the cases and the fit's copy of them, new rows, and a sample.
func StepBytes(nodes, everLinked int) int64 { return 16<<20 + 400*int64(nodes) + 240*int64(everLinked) }

// TriangleBytes is the memory that a Stepper takes to add a step with the given
// nodes exactly. With no nodes it is that for the history as it is.
func TriangleBytes(h *engine.History, coming []int32) int64 {
	next := h.Residency().Clone()
	next.Admit(h.Step()+1, coming)
	return trianglesBytes(h.Settings(), max(len(h.Residency().Residents()), len(next.Residents())))
}

func trianglesBytes(s engine.Settings, slots int) int64 {
	if s.FitsAsPaper() {
		return 2 * triangleBytes(slots)
	}
	return triangleBytes(slots)
}

// Bytes is the memory that the triangles hold, with their lists of ever-linked pairs.
func (st *Stepper) Bytes() (bytes int64) {
	for _, t := range [2]*triangle{st.served, st.paper} {
		if t != nil {
			bytes += triangleBytes(len(t.rows)) + t.everLinked.bytes()
		}
	}
	return bytes
}
