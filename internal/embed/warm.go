package embed

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/linkcast/linkcast/internal/parallel"
)

// solveWarm refines the positions that the nodes already have. A small graph is
// swept whole. In a large one, settled nodes wait for their turn.
func (s *search) solveWarm(ctx context.Context, p Problem, agreement float64) error {
	s.placeFreeNodes()
	s.home, s.anchors = s.angles(), slices.Clone(s.anchors)
	changed, movable := s.countChanged()
	period := 1
	switch {
	case len(s.points) > largeGraph:
		period = min(len(s.points)/smallGraph, longestPeriod)
		s.keepScales(p.Start)
	case changed >= max(minRegroupNodes, minRegroupShare*movable) && !slices.Contains(s.anchors, Fixed):
		s.regroup(ctx, changed > looseShare*movable || agreement < looseAgreement)
	}
	s.renumber()

	due, next := make([]bool, len(s.points)), make([]bool, len(s.points))
	for node, anchor := range s.anchors {
		next[node] = anchor != Settled
	}
	for round := range warmSweeps {
		due, next = next, due
		clear(next)
		isDue := func(node int32) bool {
			return due[node] || s.anchors[node] == Free || (int(s.origin[node])+s.step*warmSweeps+round)%period == 0
		}
		report := p.Progress.Part(float64(round)/float64(warmSweeps), float64(round+1)/float64(warmSweeps))
		if err := s.sweep(ctx, round, 0, isDue, func(node int32, m move) { s.followUp(node, m, next) }, report); err != nil {
			return err
		}
	}
	return nil
}

// countChanged counts the movable nodes, and those of them that are not settled.
func (s *search) countChanged() (changed, movable float64) {
	for node, anchor := range s.anchors {
		if s.movable(int32(node)) {
			movable++
			if anchor != Settled {
				changed++
			}
		}
	}
	return changed, movable
}

// followUp marks the nodes that a move makes worth another visit: the node
// itself, and the neighbours for which the link to it matters.
func (s *search) followUp(node int32, m move, due []bool) {
	due[node] = due[node] || m.gain > revisitGain
	if m.gain <= unsettleGain || s.anchors[node] == Settled {
		return
	}
	for _, a := range s.links.row(node) {
		if a.weight >= ChangedShare*s.links.degree[a.to] {
			due[a.to] = true
			s.unsettle(a.to)
		}
	}
}

func (s *search) unsettle(node int32) {
	if s.anchors[node] == Settled {
		s.anchors[node] = Changed
	}
}

// regroup lets small groups move as one. They stay near their last angles unless the layout is
// loose: most nodes changed, or many links are long. A node then has several equally good
// places, and forecasts that average over steps gain from seeing them all.
func (s *search) regroup(ctx context.Context, loose bool) {
	s.align(vCycle(ctx, s.links, s.angles(), s.random(groupRound, 0)))
	for node := range s.links.nodes() {
		s.unsettle(node)
	}
	if loose {
		s.home = nil
		return
	}
	for node, home := range s.home {
		if s.anchors[node] != Free && separation(s.points[node].angle, home) > regroupAngle {
			s.points[node].angle = home
		}
	}
}

// keepScales gives settled nodes their last scales, since most will not be visited. All
// shift alike, to follow changes in the temperature and the size of the graph.
func (s *search) keepScales(start []Position) {
	var shift, nodes float64
	keeps := func(i int32) bool { return s.anchors[i] == Settled && s.movable(i) }
	for i := range s.links.nodes() {
		if keeps(i) {
			shift += float64(s.typical[i]) - start[i].LogScale
			nodes++
		}
	}
	eachNode(s.links.nodes(), func(i int32) {
		if keeps(i) {
			s.points[i] = newPoint(s.points[i].angle, float32(start[i].LogScale+shift/nodes))
		}
	})
}

// agreement says how well the anchored angles suit the graph: the mean of cos Δθ over
// links, less what shuffled angles would give. A free end counts as 0.
func (s *search) agreement() float64 {
	directions := make([]complex64, len(s.points))
	eachNode(s.links.nodes(), func(i int32) {
		if s.anchors[i] != Free {
			directions[i] = complex64(direction(s.points[i].angle))
		}
	})
	type sums struct {
		linked, mean complex128
		weight       float64
	}
	tasks := make([]sums, parallel.Pieces(len(directions), taskNodes))
	parallel.Ranges(len(directions), taskNodes, func(from, to int) {
		var task sums
		for i := from; i < to; i++ {
			var sum complex64
			for _, a := range s.links.row(int32(i)) {
				sum += complex(a.weight*real(directions[a.to]), a.weight*imag(directions[a.to]))
			}
			task.linked += complex128(sum) * cmplx.Conj(complex128(directions[i]))
			task.mean += complex128(sum)
			task.weight += float64(s.links.degree[i])
		}
		tasks[from/taskNodes] = task
	})
	var all sums
	for _, task := range tasks {
		all = sums{all.linked + task.linked, all.mean + task.mean, all.weight + task.weight}
	}
	if all.weight == 0 {
		return 1
	}
	return real(all.linked)/all.weight - math.Pow(cmplx.Abs(all.mean)/all.weight, 2)
}

// placeFreeNodes puts each free node beside a neighbour, working outwards from
// the anchored nodes, and then from one node of each component that has none.
func (s *search) placeFreeNodes() {
	placed := make([]bool, len(s.anchors))
	for i, anchor := range s.anchors {
		placed[i] = anchor != Free
	}
	var queue []int32
	place := func(node int32, beside point) {
		random := s.random(placeRound, node)
		s.points[node].angle = random.near(beside.angle, beside.reach*s.points[node].reach)
		placed[node], queue = true, append(queue, node)
	}
	spread := func() {
		for ; len(queue) > 0; queue = queue[1:] {
			for _, a := range s.links.row(queue[0]) {
				if !placed[a.to] {
					place(a.to, s.points[queue[0]])
				}
			}
		}
	}
	for node := range s.links.nodes() {
		if placed[node] {
			continue
		}
		row := s.links.row(node)
		if k := slices.IndexFunc(row, func(a arc) bool { return s.anchors[a.to] != Free }); k >= 0 {
			place(node, s.points[row[k].to])
		}
	}
	spread()
	for node := range s.links.nodes() {
		if !placed[node] {
			placed[node], queue = true, append(queue, node)
			spread()
		}
	}
}
