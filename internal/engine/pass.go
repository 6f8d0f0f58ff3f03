package engine

import (
	"math"
	"slices"
	"sort"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/kernel"
	"github.com/linkcast/linkcast/internal/parallel"
)

// chunk is how many pairs the kernels take in turn, so that all their arrays stay in the L1 cache.
const chunk = 1024

// Values of a pass's mask. The kernels touch only the first.
const (
	maskSteady  = 1  // present now and at the step before
	maskOther   = 0  // absent, or just arrived
	maskSkipped = -1 // ever linked with the row's node
)

// unopened marks, in place of 1 − C, a pair that is together for the first
// time. Its C needs the parameters of this step, which are not fitted yet.
const unopened = -1

// surveyMode says at which moment a pass summarises the pairs.
type surveyMode uint8

const (
	surveyNever  surveyMode = iota
	surveyBefore            // the state that the served forecasts used
	surveyAfter             // the step's own geometry, for the paper's fit
)

// pass takes a triangle through one step, reading and writing each pair once.
// Pairs of two steady nodes go through the vector kernels. The rest, which have
// steps to catch up on or no state yet, are taken one at a time.
type pass struct {
	*triangle
	scene      scene
	tracks     [][]point
	recurrence *recurrence // up to the step before the scene, at least
	power      float64
	mode       surveyMode
	pivot      float64
	skipped    *graph.Adjacency

	known    int     // nodes seen before the scene
	at       []int32 // by slot: its index in the scene, or −1
	present  []int32 // slots
	arrivals []int32 // slots that are present but not steady
	mask     []float32
	columns  columns
}

// columns are the scene's positions by slot, as the kernels take them.
type columns struct {
	scale []float32 // its base-2 logarithm unless plain
	angle []uint32
	power float32
	plain bool // T = 1 and no extreme scale, so χ needs no logarithm
}

func (c *columns) distances(chi []float32, row, from int) {
	if c.plain {
		kernel.Distance(chi, c.scale[from:], c.angle[from:], c.scale[row], c.angle[row])
	} else {
		kernel.PowerDistance(chi, c.scale[from:], c.angle[from:], c.scale[row], c.angle[row], c.power)
	}
}

// prepare seats the scene's nodes and lays out their positions.
func (p *pass) prepare(skip []graph.Edge) {
	p.known = sort.Search(len(p.tracks), func(node int) bool { return int(p.tracks[node][0].step) >= p.scene.step })
	p.at = p.admit(p.scene, p.known)
	p.skipped = p.columnsOf(skip)
	n := len(p.slots)
	extreme := func(at point) bool { return at.scale > 1e12 || at.scale < 1e-12 }
	p.mask = make([]float32, n)
	p.columns = columns{
		scale: make([]float32, n),
		angle: make([]uint32, n),
		power: float32(p.power),
		plain: p.power == 1 && !slices.ContainsFunc(p.scene.points, extreme),
	}
	for i, place := range p.at {
		if place < 0 {
			continue
		}
		at := p.scene.points[place]
		if !p.columns.plain {
			at.scale = math.Log2(at.scale)
		}
		p.columns.scale[i], p.columns.angle[i] = float32(at.scale), kernel.Angle(at.theta)
		p.present = append(p.present, int32(i))
		if p.slots[i].recent&1 != 0 {
			p.mask[i] = maskSteady
		} else {
			p.arrivals = append(p.arrivals, int32(i))
		}
	}
}

// run does all of the step that needs no fit, and returns the summary that its mode asks for.
func (p *pass) run() []Cell {
	bounds := p.shards()
	summaries := make([]summary, len(bounds)-1)
	parallel.For(len(summaries), func(shard int) {
		w := rowWorker{pass: p, mask: slices.Clone(p.mask)}
		if p.mode != surveyNever {
			w.surveyor = newSurveyor(pairsAmong(len(p.present)), p.pivot)
		}
		for i := bounds[shard]; i < bounds[shard+1]; i++ {
			if p.at[i] >= 0 {
				w.row(i)
			}
		}
		if w.surveyor != nil {
			summaries[shard] = w.surveyor.finish()
		}
	})
	if p.mode == surveyNever {
		return nil
	}
	return combine(summaries, p.pivot)
}

// finish completes the step once its rule is known: it gives first-time pairs their C.
func (p *pass) finish(r *recurrence, tip *decision) {
	step := p.scene.step
	p.openings.advance(r.steps[step-1].room)
	gain := float32(r.steps[step].gain)
	parallel.Ranges(len(p.present), 256, func(from, to int) {
		for _, i := range p.present[from:to] {
			row := &p.slots[i]
			for _, j := range p.irregular(int(i)) {
				if row.spent[j] == unopened {
					row.spent[j] = p.openings.spent(gain * row.odds[j])
				}
			}
		}
	})
	for i := range p.slots {
		if p.slots[i].recent <<= 1; p.at[i] >= 0 {
			p.slots[i].recent |= 1
		}
	}
	p.step, p.tip = step, tip
}

// irregular returns the columns of a present row that the kernels leave out.
func (p *pass) irregular(row int) []int32 {
	candidates := p.present
	if p.mask[row] == maskSteady {
		candidates = p.arrivals
	}
	n, _ := slices.BinarySearch(candidates, int32(row))
	return candidates[:n]
}

func pairsAmong(nodes int) int64 { return int64(nodes) * int64(nodes-1) / 2 }
