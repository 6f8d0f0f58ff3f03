package embed

import (
	"context"
	"slices"

	"github.com/linkcast/linkcast/internal/embed/simd"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/progress"
)

// point is a node's position within the search.
type point struct {
	angle    uint32
	logScale float32
	reach    float32 // 1/a
}

func newPoint(angle uint32, logScale float32) point {
	logScale = clamp(logScale, -maxLogScale, maxLogScale)
	return point{angle, logScale, exp32(-logScale)}
}

func (p point) source() simd.Source {
	return simd.Source{Angle: p.angle, LogScale: p.logScale, Weight: 1}
}

// search raises the likelihood one node at a time.
type search struct {
	links     *adjacency
	beta      float32
	precision float32 // of the prior on ln a
	step      int
	anchors   []Anchor
	typical   []float32 // the ln a that gives a node its degree among random angles
	points    []point
	home      []uint32 // the angles that nodes are reluctant to leave; nil in a cold start
	origin    []int32  // each node's number in the problem

	trees [2]*tree // of each part
	stale int      // moves since they were built
}

// solve returns the likeliest positions at a temperature.
func solve(ctx context.Context, p Problem, degrees *degreeClasses, temperature float64) ([]Position, error) {
	s := newSearch(p, degrees, temperature)
	var err error
	agreement := s.agreement()
	if changed, _ := s.countChanged(); changed > 0 && agreement < minAgreement {
		err = s.solveCold(ctx, p.Progress)
	} else {
		err = s.solveWarm(ctx, p, agreement)
	}
	return s.positions(p), err
}

// newSearch puts the nodes that have an angle there, and the others anywhere.
func newSearch(p Problem, degrees *degreeClasses, temperature float64) *search {
	beta := clamp(1/temperature, minBeta, maxBeta)
	s := &search{
		links: degrees.graph, beta: float32(beta), precision: scalePrecision, step: p.Step, anchors: p.Anchors,
		typical: make([]float32, p.Nodes), points: make([]point, p.Nodes),
	}
	if slices.Contains(p.Anchors, Changed) || slices.Contains(p.Anchors, Settled) {
		s.precision = max(scalePrecision, laterScalePrecision/(s.beta*s.beta))
	}
	scale := degrees.scales(newLinkIntegral(beta))
	eachNode(s.links.nodes(), func(i int32) {
		s.typical[i] = float32(scale(i))
		random := s.random(startRound, i)
		angle, logScale := uint32(random.next()), s.typical[i]
		if p.Anchors[i] != Free {
			angle = toAngle(p.Start[i].Theta)
		}
		if p.Anchors[i] == Fixed {
			logScale = float32(p.Start[i].LogScale)
		}
		s.points[i] = newPoint(angle, logScale)
	})
	return s
}

// The rounds of random draws, besides the sweeps, which count from 0.
const (
	startRound = -1 - iota
	placeRound
	groupRound
)

// random returns a node's own draws for one round of one step.
func (s *search) random(round int, node int32) splitMix { return newSplitMix(s.step<<8+round, node) }

// movable is false for nodes without links too. They keep their angle and their typical scale.
func (s *search) movable(node int32) bool {
	return s.anchors[node] != Fixed && len(s.links.row(node)) > 0
}

func (s *search) angles() []uint32 {
	angles := make([]uint32, len(s.points))
	for i, at := range s.points {
		angles[i] = at.angle
	}
	return angles
}

// renumber numbers the nodes round the circle, so that neighbours lie together in memory.
func (s *search) renumber() {
	s.origin = orderByAngle(s.angles())
	s.links = s.links.renumbered(s.origin)
	s.anchors, s.typical, s.points, s.home = pick(s.anchors, s.origin), pick(s.typical, s.origin), pick(s.points, s.origin), pick(s.home, s.origin)
}

// sweep updates the nodes that are due, and shows each move to moved before it is made. The
// nodes of a batch all see the points of before the batch, so the order of updates cannot matter.
//
// At a noise of 1 a node picks among its trial angles at random, favouring the likelier; at 0 it takes the likeliest.
func (s *search) sweep(ctx context.Context, round int, noise float32, due func(node int32) bool, moved func(node int32, m move), report progress.Func) error {
	var batchNodes [batches][]int32
	random := s.random(round, -1)
	for node := range s.links.nodes() {
		if due(node) && s.movable(node) {
			batch := &batchNodes[random.below(batches)]
			*batch = append(*batch, node)
		}
	}
	var moves []move
	for batch, nodes := range batchNodes {
		if ctx.Err() != nil || len(nodes) == 0 {
			continue
		}
		if s.trees[0] == nil || float32(s.stale) > maxStaleShare*float32(len(s.points)) {
			s.buildTrees()
		}
		moves = slices.Grow(moves[:0], len(nodes))[:len(nodes)]
		parallel.Ranges(len(nodes), updatesPerTask, func(from, to int) {
			u := borrowUpdater(s)
			defer u.release()
			for k := from; k < to; k++ {
				moves[k] = u.update(nodes[k], s.random(round, nodes[k]), noise)
			}
		})
		for k, node := range nodes {
			moved(node, moves[k])
			s.points[node] = moves[k].to
			s.trees[s.links.part(node)].move(node, moves[k].to)
		}
		s.stale += len(nodes)
		report.Report(float64(batch+1) / batches)
	}
	return ctx.Err()
}

func (s *search) buildTrees() {
	parts := [][]int32{orderByAngle(s.angles())}
	if s.links.sides != nil {
		all := parts[0]
		parts = make([][]int32, 2)
		for _, node := range all {
			parts[s.links.part(node)] = append(parts[s.links.part(node)], node)
		}
	}
	for part, members := range parts {
		if s.trees[part] == nil {
			s.trees[part] = newTree(len(members), len(s.points), s.beta)
		}
		s.trees[part].build(members, s.points)
	}
	s.stale = 0
}

func (s *search) positions(p Problem) []Position {
	positions := make([]Position, p.Nodes)
	eachNode(int32(len(s.origin)), func(node int32) {
		i, at := s.origin[node], s.points[node]
		positions[i] = Position{LogScale: float64(at.logScale), Theta: toTheta(at.angle)}
		if s.anchors[node] == Fixed {
			positions[i] = p.Start[i]
		}
	})
	return positions
}
