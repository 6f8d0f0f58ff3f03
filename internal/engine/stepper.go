package engine

import (
	"context"
	"math"

	"github.com/linkcast/linkcast/internal/graph"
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
}

// Enter tells the options' Stage, if any, that a stage begins.
func (o Options) Enter(stage string) {
	if o.Stage != nil {
		o.Stage(stage)
	}
}

// Result is what a step computed.
type Result struct {
	History    *History
	Transition *Transition // nil at the first step
	Fit        *Fit        // nil where there is none
	// Shortlist holds the likeliest new links among the present nodes, in about that order.
	Shortlist []graph.Edge
	// Sampled says that the transition's cells, and so the fit, are estimates,
	// and that the shortlist may miss some pairs.
	Sampled bool
}

// Step adds a frame to a history. It fails only when ctx ends.
func (st *Stepper) Step(ctx context.Context, h *History, frame Frame, o Options) (*Result, error) {
	s := frame.scene(h.Step() + 1)
	if err := st.prepare(ctx, h, s.nodes, o); err != nil {
		return nil, err
	}
	held := *st
	*st = Stepper{} // half-stepped triangles must not outlive a panic

	o.Enter("pairs")
	cases, skip := h.cases(s.nodes, s.edges)
	var unlinked unlinkedPairs = sampler{h, s, skip}
	if held.served != nil {
		unlinked = held.passes(h, s, skip)
	}
	found := unlinked.served()
	transition := &Transition{
		Parameters: h.parameters,
		Cases:      cases,
		Cells:      found.cells,
		Counts:     countCases(cases, found.pairs),
		LossError:  math.Sqrt(found.lossVariance),
	}
	cells := found.cells
	if h.settings.fitsAsPaper() {
		cases, cells = h.paperCases(cases, s), unlinked.paper()
	}

	o.Enter("fit")
	result := &Result{Sampled: held.served == nil}
	d := &decision{temperature: s.temperature}
	if total := transition.Counts.Total(); h.settings.Pinned == nil && 0 < total.Links && total.Links < total.Pairs {
		parameters, value := h.fit(cases, cells)
		result.Fit, d.fit = &Fit{Parameters: parameters, LogLikelihood: value, Pairs: total.Pairs}, &parameters
	}

	o.Enter("update")
	result.History = h.extend(s, d)
	result.Shortlist = unlinked.finish(result.History)
	if s.step > 1 {
		result.Transition = transition
	}
	*st = held
	return result, nil
}

func (s Settings) fitsAsPaper() bool { return s.PaperFit && s.Pinned == nil }

// prepare brings the triangles up to a history, or drops them if they would not
// fit with the coming nodes. Catching up costs one pass over the pairs a step.
func (st *Stepper) prepare(ctx context.Context, h *History, coming []int32, o Options) error {
	if h.TriangleBytes(coming) > o.TriangleBytes {
		*st = Stepper{}
		return nil
	}
	if st.follows(h) && st.served.step == h.Step() {
		return ctx.Err()
	}
	o.Enter("rebuild")
	// A network that was once too large is rebuilt for its present residents only.
	shrunk := h.settings.triangleBytes(h.seating.peak) > o.TriangleBytes
	if shrunk || !st.follows(h) {
		*st = Stepper{served: new(triangle)}
		if h.settings.fitsAsPaper() {
			st.paper = new(triangle)
		}
	}
	seated := h.seating.seated(h.Nodes())
	for st.served.step < h.Step() {
		if err := ctx.Err(); err != nil {
			*st = Stepper{}
			return err
		}
		s := h.sceneAt(st.served.step+1, func(node int) bool { return !shrunk || seated[node] })
		st.served.repeat(h, &h.served, s)
		if st.paper != nil {
			st.paper.repeat(h, &h.paper, s)
		}
	}
	return ctx.Err()
}

// follows reports whether the triangles are those of h, or of one of its ancestors.
func (st *Stepper) follows(h *History) bool {
	return st.served != nil && h.passesThrough(st.served.step, st.served.tip) && (st.paper != nil) == h.settings.fitsAsPaper()
}

// StepBytes estimates the memory that a step takes while it runs, triangles
// apart: the cases and the fit's copy of them, new rows, and a sample.
func StepBytes(nodes, everLinked int) int64 { return 16<<20 + 400*int64(nodes) + 240*int64(everLinked) }

// Bytes is the memory that the triangles hold.
func (st *Stepper) Bytes() (bytes int64) {
	for _, t := range [2]*triangle{st.served, st.paper} {
		if t != nil {
			bytes += triangleBytes(len(t.slots))
		}
	}
	return bytes
}

// repeat takes the triangle through a step that h already has.
func (t *triangle) repeat(h *History, r *recurrence, s scene) {
	p := &pass{triangle: t, scene: s, tracks: h.tracks, recurrence: r, power: r.steps[s.step].power}
	p.prepare(nil)
	p.run()
	p.finish(r, h.steps[s.step-1])
}
