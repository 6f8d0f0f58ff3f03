package embed

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/linkcast/linkcast/internal/parallel"
)

// point is a node's position within the search.
type point struct {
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
	points  []point
	seed    int // follows from the start, so that each warm run tries other moves

	byAngle []angleKey // kept in step with points, as are the trees
	trees   [2]*tree   // of each part
	spare   []angleKey
	batch   []int32
	moves   []point
}

// A schedule is the annealing noise of each sweep. At 1 a node picks among its trial angles
// at random, favouring the likelier; at 0 it takes the likeliest.
type schedule []float32

func newSearch(links *adjacency, degrees *degreeClasses, p Problem, temperature float64) *search {
	beta := clamp(1/temperature, minBeta, maxBeta)
	s := &search{
		links: links, beta: float32(beta), target: degrees.target,
		typical: make([]float32, p.Nodes), movable: make([]bool, p.Nodes), points: make([]point, p.Nodes),
	}
	scale := degrees.scales(newLinkIntegral(beta))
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

func (s *search) newPoint(angle uint32, logScale float32) point {
	logScale = clamp(logScale, -maxLogScale, maxLogScale)
	return point{angle, logScale, math.Exp(float64(-s.beta * logScale))}
}

func (s *search) angles() []uint32 {
	angles := make([]uint32, len(s.points))
	for i, at := range s.points {
		angles[i] = at.angle
	}
	return angles
}

// run makes the sweeps. Each is cut into batches whose nodes move together, all
// seeing the points of before the batch, so the order of updates cannot matter.
func (s *search) run(ctx context.Context, sweeps schedule) error {
	if !slices.Contains(s.movable, true) {
		return ctx.Err()
	}
	s.byAngle = sortByAngle(s.angles())
	updaters := sync.Pool{New: func() any { return &updater{search: s} }}
	batchOf := make([]uint8, len(s.points))
	for sweep, noise := range sweeps {
		random := newSplitMix(s.seed+sweep, -1)
		for i := range batchOf {
			batchOf[i] = uint8(random.below(batches))
		}
		for batch := range uint8(batches) {
			if err := ctx.Err(); err != nil {
				return err
			}
			moving := func(node int32) bool { return batchOf[node] == batch && s.movable[node] }
			s.buildTrees()
			s.choose(moving)
			parallel.Ranges(len(s.batch), updatesPerTask, func(from, to int) {
				u := updaters.Get().(*updater)
				defer updaters.Put(u)
				for k := from; k < to; k++ {
					s.moves[k] = u.update(s.batch[k], newSplitMix(s.seed+sweep, s.batch[k]), noise)
				}
			})
			s.move(moving)
		}
	}
	return nil
}

func (s *search) buildTrees() {
	build := func(part int, members []angleKey) {
		if s.trees[part] == nil {
			s.trees[part] = newTree(len(members), len(s.points))
		}
		s.trees[part].build(members, s.points, s.beta)
	}
	if s.links.sides == nil {
		build(0, s.byAngle)
		return
	}
	for part := range s.trees {
		s.spare = append(s.spare[:0], s.byAngle...)
		build(part, slices.DeleteFunc(s.spare, func(key angleKey) bool { return s.links.part(key.node()) != part }))
	}
}

// choose lists a batch in order of angle, so that successive updates share cache lines.
func (s *search) choose(moving func(node int32) bool) {
	s.batch = s.batch[:0]
	for _, key := range s.byAngle {
		if moving(key.node()) {
			s.batch = append(s.batch, key.node())
		}
	}
	s.moves = slices.Grow(s.moves[:0], len(s.batch))[:len(s.batch)]
}

// move applies the batch's moves, and merges its nodes back into the order by angle.
func (s *search) move(moving func(node int32) bool) {
	moved := s.spare[:0]
	for k, node := range s.batch {
		s.points[node] = s.moves[k]
		moved = append(moved, newAngleKey(s.moves[k].angle, node))
	}
	slices.Sort(moved)
	s.spare = moved
	stayed := slices.DeleteFunc(s.byAngle, func(at angleKey) bool { return moving(at.node()) })
	for i, j := len(stayed)-1, len(moved)-1; j >= 0; {
		if i >= 0 && stayed[i] > moved[j] {
			s.byAngle[i+j+1] = stayed[i]
			i--
		} else {
			s.byAngle[i+j+1] = moved[j]
			j--
		}
	}
}

func (s *search) positions(p Problem) []Position {
	positions := make([]Position, p.Nodes)
	for i, at := range s.points {
		positions[i] = Position{LogScale: float64(at.logScale), Theta: toTheta(at.angle)}
		if p.Anchors[i] == Fixed {
			positions[i] = p.Start[i]
		}
	}
	return positions
}
