package allpairs

import (
	"context"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/progress"
)

// catchUp brings the triangles up to a history, or drops them if they would not
// fit with the coming nodes. After an error they are not to be used.
func (st *Stepper) catchUp(ctx context.Context, h *engine.History, coming []int32, o Options) error {
	if TriangleBytes(h, coming) > o.TriangleBytes {
		*st = Stepper{}
		return nil
	}
	if st.follows(h) && st.served.revision == h.Revision() {
		return nil
	}
	o.Enter("rebuild")
	r := rebuild{history: h, progress: o.Progress, finalResidentsOnly: trianglesBytes(h.Settings(), h.Residency().Peak()) > o.TriangleBytes}
	if r.finalResidentsOnly || !st.follows(h) {
		*st = Stepper{served: new(triangle)}
		if h.Settings().FitsAsPaper() {
			st.paper = new(triangle)
		}
		r.skipEvictedRows = !r.finalResidentsOnly
	}
	if err := r.run(ctx, st.served, h.Served()); err != nil || st.paper == nil {
		return err
	}
	return r.run(ctx, st.paper, h.Paper())
}

// follows reports whether the triangles are those of h, or of one of its ancestors.
func (st *Stepper) follows(h *engine.History) bool {
	return st.served != nil && h.Includes(st.served.revision) && (st.paper != nil) == h.Settings().FitsAsPaper()
}

// rebuild takes a triangle through steps that a history already has. Each pair
// meets the same kernels in the same column as it did then, and so gets the same bits.
type rebuild struct {
	history  *engine.History
	progress progress.Func
	// finalResidentsOnly leaves all other nodes out, for a network that was once too large.
	finalResidentsOnly bool
	// skipEvictedRows computes no row that is evicted before the last step. It needs a
	// triangle whose residency is the history's, so one that starts from nothing.
	skipEvictedRows bool
}

func (r rebuild) run(ctx context.Context, t *triangle, recurrence *engine.Recurrence) error {
	h := r.history
	var passes []*pass
	finished := r.progress.Counter(h.Step() - t.revision.Step())
	flush := func() {
		t.repeat(passes)
		finished(len(passes))
		passes = nil
	}
	for f := range h.Frames(t.revision.Step()+1, h.Step()) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if r.finalResidentsOnly {
			f = residentsOnly(f, h.Residency())
		}
		kept, evicted := t.residency.Admit(f.Step, f.Nodes)
		if evicted || len(passes) == rebuildSteps {
			flush()
		}
		if evicted {
			t.compact(kept)
		}
		t.grow(r.needsRow)
		passes = append(passes, t.newPass(h, recurrence, f))
	}
	flush()
	t.revision = h.Revision()
	return ctx.Err()
}

func (r rebuild) needsRow(resident engine.Resident) bool {
	if !r.skipEvictedRows {
		return true
	}
	final := r.history.Residency()
	slot := final.Slot(resident.Node)
	return slot >= 0 && final.Residents()[slot].Admitted == resident.Admitted
}

func residentsOnly(f engine.PreparedFrame, residency *engine.Residency) engine.PreparedFrame {
	kept := engine.PreparedFrame{Step: f.Step, Temperature: f.Temperature}
	for i, node := range f.Nodes {
		if residency.Slot(node) >= 0 {
			kept.Nodes, kept.Points = append(kept.Nodes, node), append(kept.Points, f.Points[i])
		}
	}
	return kept
}

// repeat runs passes whose rules are known, with no eviction between them. A chunk
// goes through all of them while it is in the cache, so that a rebuild is bound by
// arithmetic and not, like a single pass, by memory.
func (t *triangle) repeat(passes []*pass) {
	bounds := t.shards()
	parallel.For(len(bounds)-1, func(task int) {
		shard := len(bounds) - 2 - task // the last has the newest rows, whose first step costs most
		w := rowWorker{expDistance: make([]float32, chunk)}
		for from := 0; from < bounds[shard+1]; from += chunk {
			for i := max(bounds[shard], from+1); i < bounds[shard+1]; i++ {
				if t.rows[i].odds == nil {
					continue
				}
				for _, p := range passes {
					if i < len(p.isPresent) && p.isPresent[i] {
						w.pass, w.mask = p, p.steady
						p.setInitialC(i, w.advanceChunk(i, from), p.recurrence.Rules[p.step])
					}
				}
			}
		}
	})
}
