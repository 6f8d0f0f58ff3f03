package adaptive

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
)

// reach is how many steps back the model looks, so that a step's cost does not grow with the history.
const reach = 256

// past sums up a pair's links. Ages are in steps, 0 for the newest, and at most reach.
type past struct {
	share       [paces]float32 // of recent steps with a link
	steps       uint64         // bit k is set if it was linked at age k
	links, runs int32
	last, first int32   // ages of its newest and oldest link
	streak      int32   // length of its newest run
	ends        float32 // runs that ended, faded at the medium pace
	returns     float32 // runs that began after an earlier one, likewise
}

// recall sums up a link.
func (c *Census) recall(link *engine.Link) (p past) {
	h := c.history
	now := int32(h.Step())
	p.last, p.streak = min(now-link.Latest.Last, reach), min(link.Latest.Last-link.Latest.First+1, reach)
	for run := range h.Runs(link) {
		newest, oldest := now-run.Last, min(now-run.First, reach)
		if p.runs > 0 {
			p.returns += c.clock.left[p.first][medium] * c.clock.ticks[min(p.first+1, reach)]
		}
		if p.first = oldest; newest > reach {
			break
		}
		for pace := range paces {
			p.share[pace] += c.clock.tail[newest][pace] - c.clock.tail[oldest+1][pace]
		}
		if newest > 0 {
			p.ends += c.clock.left[newest-1][medium] * c.clock.ticks[newest-1]
		}
		p.steps |= below(oldest+1) &^ below(newest)
		p.links, p.runs = p.links+oldest-newest+1, p.runs+1
	}
	return p
}

// below has the bits of the ages below the given one set.
func below(age int32) uint64 { return 1<<uint(age) - 1 }

// at is 1 if the bit of an age is set, and otherwise 0.
func at(steps uint64, age int) float32 { return float32(steps >> uint(age) & 1) }

// ln is the natural logarithm of a positive number, to within 0.002, at a fifth of the cost.
func ln(x float32) float32 {
	bits := math.Float32bits(x)
	m := math.Float32frombits(bits&(1<<23-1)|127<<23) - 1
	return math.Ln2*float32(int32(bits>>23)-127) + m*(0.98662+m*(-0.40846+m*0.11498714))
}

// ln1p is ln(1 + x).
func ln1p[T int | int32 | float32](x T) float32 { return ln(1 + float32(x)) }
