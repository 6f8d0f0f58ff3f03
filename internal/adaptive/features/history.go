package features

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
)

// pairHistory sums up a pair's links. Ages are in steps, 0 for the newest, and at most maxAge.
type pairHistory struct {
	share              [rates]float32 // of recent steps with a link
	steps              uint64         // bit k is set if it was linked at age k
	links, runs        int32
	last, first        int32   // ages of its newest and oldest link
	streak             int32   // length of its newest run
	gap, earlierStreak int32   // lengths of the gap and of the run before its newest run
	ends               float32 // runs that ended, decayed at the medium rate
	returns            float32 // runs that began after an earlier one, likewise
}

// summarise takes O(recent runs of the link).
func (s *State) summarise(link *engine.Link) (p pairHistory) {
	h := s.history
	now := int32(h.Step())
	p.last, p.streak = min(now-link.Latest.Last, maxAge), min(link.Latest.Last-link.Latest.First+1, maxAge)
	for run := range h.Runs(link) {
		newest, oldest := now-run.Last, min(now-run.First, maxAge)
		if p.runs == 1 {
			p.gap, p.earlierStreak = min(newest, maxAge)-p.first, min(run.Last-run.First+1, maxAge)
		}
		if p.runs > 0 {
			p.returns += s.decay.left[p.first][medium] * s.decay.durations[min(p.first+1, maxAge)]
		}
		p.first = oldest
		if newest > maxAge {
			break
		}
		for rate := range rates {
			p.share[rate] += s.decay.tail[newest][rate] - s.decay.tail[oldest+1][rate]
		}
		if newest > 0 {
			p.ends += s.decay.left[newest-1][medium] * s.decay.durations[newest-1]
		}
		p.steps |= below(oldest+1) &^ below(newest)
		p.links, p.runs = p.links+oldest-newest+1, p.runs+1
	}
	return p
}

// below has the bits of the ages below the given one set.
func below(age int32) uint64 { return 1<<uint(age) - 1 }

// bit is 1 if the bit of an age is set, and otherwise 0.
func bit(steps uint64, age int) float32 { return float32(steps >> uint(age) & 1) }

// ln is the natural logarithm of a positive number, to within 0.002, at a fifth of the cost.
func ln(x float32) float32 {
	bits := math.Float32bits(x)
	m := math.Float32frombits(bits&(1<<23-1)|127<<23) - 1
	return math.Ln2*float32(int32(bits>>23)-127) + m*(0.98662+m*(-0.40846+m*0.11498714))
}

// ln1p is ln(1 + x).
func ln1p[T int | int32 | float32](x T) float32 { return ln(1 + float32(x)) }
