package allpairs

import (
	"math"
	"slices"
	"sort"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/kernel"
	"github.com/linkcast/linkcast/internal/parallel"
)

// unsetC marks, in place of 1 − C, a pair that is together for the first time.
// Its C needs the parameters of this step, which are not fitted yet.
const unsetC = -1

// pass takes a triangle through one step, reading and writing each pair once.
// A node is steady if it is present now and was at the step before. Pairs of two
// steady nodes go through the vector kernels. The rest, which have steps to catch
// up on or no state yet, are irregular, and taken one at a time.
type pass struct {
	*triangle
	step       int
	recurrence *engine.Recurrence // up to the step before, at least
	known      int32              // nodes seen before this step

	// These are by slot.
	presenceBefore []uint64
	isPresent      []bool
	steady         mask
	columns        columns

	present  []int32   // slots
	arrivals []int32   // slots that are present but not steady
	initialC *initialC // as of this step; nil without arrivals
}

// columns are the step's positions by slot, as the kernels take them.
type columns struct {
	scale    []float32 // its base-2 logarithm unless linear
	angle    []uint32
	inverseT float32
	linear   bool // T = 1 and no extreme scale, so χ needs no logarithm
}

// expDistances sets e^d for a row's pairs from a column on.
func (c *columns) expDistances(out []float32, row, from int) {
	if c.linear {
		kernel.Distance(out, c.scale[from:], c.angle[from:], c.scale[row], c.angle[row])
	} else {
		kernel.PowerDistance(out, c.scale[from:], c.angle[from:], c.scale[row], c.angle[row], c.inverseT)
	}
}

// newPass lays out a frame whose nodes have rows. It moves all of the triangle but the pairs on to that step.
func (t *triangle) newPass(h *engine.History, r *engine.Recurrence, f engine.PreparedFrame) *pass {
	n, inverseT := len(t.rows), r.InverseT(f.Temperature)
	extreme := func(at engine.Point) bool { return at.Scale > 1e12 || at.Scale < 1e-12 }
	p := &pass{
		triangle: t, step: f.Step, recurrence: r,
		known:          int32(sort.Search(h.Nodes(), func(node int) bool { return int(h.Seen(int32(node)).First) >= f.Step })),
		presenceBefore: slices.Clone(t.presence), isPresent: make([]bool, n), steady: make(mask, n),
		columns: columns{
			scale: make([]float32, n), angle: make([]uint32, n), inverseT: float32(inverseT),
			linear: inverseT == 1 && !slices.ContainsFunc(f.Points, extreme),
		},
		present: make([]int32, 0, len(f.Nodes)),
	}
	for i, node := range f.Nodes {
		slot, at := t.residency.Slot(node), f.Points[i]
		if !p.columns.linear {
			at.Scale = math.Log2(at.Scale)
		}
		p.isPresent[slot], p.columns.scale[slot], p.columns.angle[slot] = true, float32(at.Scale), kernel.Angle(at.Theta)
	}
	for slot, present := range p.isPresent {
		t.presence[slot] <<= 1
		if !present {
			continue
		}
		t.presence[slot] |= 1
		p.present = append(p.present, int32(slot))
		if p.presenceBefore[slot]&1 != 0 {
			p.steady[slot] = included
		} else {
			p.arrivals = append(p.arrivals, int32(slot))
		}
	}
	t.initialC.advance(r.Rules[f.Step-1].OneMinusOmega2)
	if len(p.arrivals) > 0 {
		p.initialC = new(t.initialC)
	}
	return p
}

// irregular returns the columns in [from, to) of a present row that the kernels leave out.
func (p *pass) irregular(row, from, to int) []int32 {
	candidates := p.present
	if p.steady[row] == included {
		candidates = p.arrivals
	}
	first, _ := slices.BinarySearch(candidates, int32(from))
	end, _ := slices.BinarySearch(candidates, int32(to))
	return candidates[first:end]
}

// finish completes a new step once its parameters are known.
func (p *pass) finish(next *engine.History, r *engine.Recurrence) {
	parallel.Ranges(len(p.present), 256, func(from, to int) {
		for _, i := range p.present[from:to] {
			p.setInitialC(int(i), p.irregular(int(i), 0, int(i)), r.Rules[p.step])
		}
	})
	p.revision = next.Revision()
}

// setInitialC gives their C to those of a row's columns that are together for the first time.
func (p *pass) setInitialC(i int, columns []int32, rule engine.Rule) {
	row, inverseAlpha := &p.rows[i], float32(rule.InverseAlpha)
	for _, j := range columns {
		if row.oneMinusC[j] == unsetC {
			row.oneMinusC[j] = p.initialC.oneMinusC(inverseAlpha * row.odds[j])
		}
	}
}
