// Package simd holds the embedder's inner loops. Each weighs eight trial
// angles of one node at once against a list of other nodes, with AVX2 or NEON where the
// processor has it and in plain Go elsewhere. Every term is right to about one
// part in a thousand.
package simd

//go:generate go run -C ../../../tools ./embedasm -out ../internal/embed/simd/simd_amd64.s

import "math"

// Width is the number of angles weighed at once.
const Width = 8

// maxSources is the most that one call of a repel kernel takes.
const maxSources = 64

// Angles are in units of 2π/2³², so that a difference wraps round the circle by
// itself. Equal angles count as one unit apart.
type Angles [Width]uint32

// Sums holds a result for each angle.
type Sums [Width]float32

// Source is a node, or several as one, at ln χ = LogScale + ln Δθ.
type Source struct {
	Angle    uint32
	LogScale float32
	Weight   float32
}

// Repulsion sums, over sources, terms of the link probability p = 1/(1 + χ^β).
type Repulsion struct {
	Cost     Sums // −ln(1 − p)
	Degree   Sums // p
	Variance Sums // p(1 − p)
}

// Attract sets out to the weighted sum of max(ln χ, floor) over the links.
func Attract(out *Sums, at *Angles, links []Source, floor float32) {
	best.Attract(out, at, links, floor)
}

// Repel sets out to the weighted sums over others, for a node whose own
// logScale adds to theirs.
func Repel(out *Repulsion, at *Angles, others []Source, logScale, beta float32) {
	best.Repel(out, at, others, logScale, beta)
}

// set is the kernels for one kind of processor. They need at least one source.
// Repel adds to out, and in it log₂ of a link's odds is gain·(LogScale + ln Δθ) + bias.
type set struct {
	name    string
	attract func(out *Sums, at *Angles, links []Source, floor float32)
	repel   func(out *Repulsion, at *Angles, others []Source, gain, bias float32)
}

var (
	plain = set{"Go", attractPlain, repelPlain}
	best  = append(vectorSets(), plain)[0]
)

func (s *set) Attract(out *Sums, at *Angles, links []Source, floor float32) {
	if len(links) == 0 {
		*out = Sums{}
		return
	}
	s.attract(out, at, links, floor)
}

func (s *set) Repel(out *Repulsion, at *Angles, others []Source, logScale, beta float32) {
	*out = Repulsion{}
	gain := -beta * math.Log2E
	for first := 0; first < len(others); first += maxSources {
		s.repel(out, at, others[first:min(first+maxSources, len(others))], gain, gain*logScale)
	}
}
