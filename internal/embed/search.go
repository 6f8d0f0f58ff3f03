package embed

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/linkcast/linkcast/internal/parallel"
)

const (
	// The search keeps within these bounds, whatever coordinates are supplied.
	maxLogScale = 12
	maxBeta     = 1 / minTemperature
	minBeta     = 0.25

	batches       = 8 // in a sweep
	visitsPerTask = 32
)

// place is a node's position within the search.
type place struct {
	angle    uint32
	logScale float32
	mass     float64 // a^−β
}

// search raises the likelihood one node at a time.
type search struct {
	links   *adjacency
	beta    float32
	target  []float32 // the expected degree wanted
	typical []float32 // the ln a that gives it among random angles
	movable []bool    // nodes without links keep their angle and their typical scale
	places  []place
	seed    int // follows from the start, so that each warm run tries other moves

	seats []seat // kept in step with places, as is field
	field *field
	spare []seat
	batch []int32
	moves []place
}

// A plan is the heat of each sweep. At heat 1 a node picks among its trial places
// at random, favouring the likelier; at 0 it takes the likeliest.
type plan []float32

func newSearch(links *adjacency, degrees *degreeClasses, p Problem, temperature float64) *search {
	beta := clamp(1/temperature, minBeta, maxBeta)
	s := &search{
		links: links, beta: float32(beta), target: degrees.target,
		typical: make([]float32, p.Nodes), movable: make([]bool, p.Nodes), places: make([]place, p.Nodes),
	}
	scale := degrees.scales(newProfile(beta))
	for i := range links.nodes() {
		s.typical[i] = float32(scale(i))
		s.movable[i] = p.Anchors[i] != Fixed && len(links.row(i)) > 0
		if p.Anchors[i] != Free {
			s.seed += int(toAngle(p.Start[i].Theta) >> 8)
		}
	}
	return s
}

func (s *search) solve(ctx context.Context, p Problem) ([]Position, error) {
	sweeps, err := s.start(ctx, p)
	if err == nil {
		err = s.run(ctx, sweeps)
	}
	return s.positions(p), err
}

func (s *search) newPlace(angle uint32, logScale float32) place {
	logScale = clamp(logScale, -maxLogScale, maxLogScale)
	return place{angle, logScale, math.Exp(float64(-s.beta * logScale))}
}

func (s *search) angles() []uint32 {
	angles := make([]uint32, len(s.places))
	for i, at := range s.places {
		angles[i] = at.angle
	}
	return angles
}

// run makes the sweeps. Each is cut into batches whose nodes move together, all
// seeing the places of before the batch, so the order of visits cannot matter.
func (s *search) run(ctx context.Context, sweeps plan) error {
	if !slices.Contains(s.movable, true) {
		return ctx.Err()
	}
	s.seats, s.field = seating(s.angles()), newField(len(s.places))
	visitors := sync.Pool{New: func() any { return &visitor{search: s} }}
	batchOf := make([]uint8, len(s.places))
	for sweep, heat := range sweeps {
		random := newStream(s.seed+sweep, -1)
		for i := range batchOf {
			batchOf[i] = uint8(random.below(batches))
		}
		for batch := range uint8(batches) {
			if err := ctx.Err(); err != nil {
				return err
			}
			moving := func(node int32) bool { return batchOf[node] == batch && s.movable[node] }
			s.field.build(s.seats, s.places, s.beta)
			s.choose(moving)
			parallel.Ranges(len(s.batch), visitsPerTask, func(from, to int) {
				v := visitors.Get().(*visitor)
				defer visitors.Put(v)
				for k := from; k < to; k++ {
					s.moves[k] = v.visit(s.batch[k], newStream(s.seed+sweep, s.batch[k]), heat)
				}
			})
			s.move(moving)
		}
	}
	return nil
}

// choose lists a batch in order of angle, so that successive visits share cache lines.
func (s *search) choose(moving func(node int32) bool) {
	s.batch = s.batch[:0]
	for _, seat := range s.seats {
		if moving(seat.node()) {
			s.batch = append(s.batch, seat.node())
		}
	}
	s.moves = slices.Grow(s.moves[:0], len(s.batch))[:len(s.batch)]
}

// move applies the batch's moves, and merges its nodes back among the seats.
func (s *search) move(moving func(node int32) bool) {
	moved := s.spare[:0]
	for k, node := range s.batch {
		s.places[node] = s.moves[k]
		moved = append(moved, newSeat(s.moves[k].angle, node))
	}
	slices.Sort(moved)
	s.spare = moved
	stayed := slices.DeleteFunc(s.seats, func(at seat) bool { return moving(at.node()) })
	for i, j := len(stayed)-1, len(moved)-1; j >= 0; {
		if i >= 0 && stayed[i] > moved[j] {
			s.seats[i+j+1] = stayed[i]
			i--
		} else {
			s.seats[i+j+1] = moved[j]
			j--
		}
	}
}

func (s *search) positions(p Problem) []Position {
	positions := make([]Position, p.Nodes)
	for i, at := range s.places {
		positions[i] = Position{LogScale: float64(at.logScale), Theta: toTheta(at.angle)}
		if p.Anchors[i] == Fixed {
			positions[i] = p.Start[i]
		}
	}
	return positions
}
