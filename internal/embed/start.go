package embed

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
)

// start gives every node its first position, and returns the sweeps to make from there.
func (s *search) start(ctx context.Context, p Problem) (schedule, error) {
	for i, anchor := range p.Anchors {
		random := newSplitMix(s.seed-1, int32(i))
		angle, logScale := uint32(random.next()), s.typical[i]
		if anchor != Free {
			angle = toAngle(p.Start[i].Theta)
		}
		if anchor == Fixed {
			logScale = float32(p.Start[i].LogScale)
		}
		s.points[i] = s.newPoint(angle, logScale)
	}
	if s.agreement(p.Anchors) < minAgreement {
		angles, err := arrange(ctx, s.links)
		if err != nil {
			return nil, err
		}
		s.align(angles, p.Anchors)
		return cooling(sweepsFor(p.Nodes, coldSweeps)), nil
	}
	s.placeFreeNodes(p.Anchors)
	if len(s.links.arcs) > 0 && !slices.Contains(p.Anchors, Fixed) {
		s.align(vCycle(ctx, s.links, s.angles(), newSplitMix(s.seed, -4)), p.Anchors)
	}
	return make(schedule, sweepsFor(p.Nodes, warmSweeps)), nil
}

// sweepsFor gives large graphs up to half as many sweeps as small ones, where
// the last few per cent of likelihood come cheap.
func sweepsFor(nodes, most int) int {
	return int(math.Ceil(float64(most) * clamp(math.Pow(smallGraph/float64(nodes+1), 0.25), 0.5, 1)))
}

// cooling lowers the noise from 1 to 0, where it stays for the last sweeps.
func cooling(sweeps int) schedule {
	noise := make(schedule, sweeps)
	for k := range noise {
		noise[k] = max(0, 1-float32(k)/(annealedShare*float32(sweeps)))
	}
	return noise
}

func direction(angle uint32) complex128 { return cmplx.Rect(1, toTheta(angle)) }

// agreement says how well the anchored angles suit the graph: the mean of cos Δθ
// over links, less what shuffled angles would give. A free end counts as 0.
func (s *search) agreement(anchors []Anchor) float64 {
	directions := make([]complex64, len(anchors))
	for i, anchor := range anchors {
		if anchor != Free {
			directions[i] = complex64(direction(s.points[i].angle))
		}
	}
	var linked, mean complex128
	var total float64
	for i, own := range directions {
		var sum complex64
		for _, a := range s.links.row(int32(i)) {
			sum += complex(a.weight, 0) * directions[a.to]
		}
		linked += complex128(sum) * cmplx.Conj(complex128(own))
		mean += complex128(sum)
		total += float64(s.links.degree[i])
	}
	if total == 0 {
		return 1
	}
	return real(linked)/total - math.Pow(cmplx.Abs(mean)/total, 2)
}

// placeFreeNodes puts each free node beside a neighbour, working outwards from
// the anchored nodes, and then from one node of each component that has none.
func (s *search) placeFreeNodes(anchors []Anchor) {
	placed, queue := make([]bool, len(anchors)), make([]int32, 0, len(anchors))
	for i, anchor := range anchors {
		if anchor != Free {
			placed[i], queue = true, append(queue, int32(i))
		}
	}
	for done, seed := 0, int32(0); done < len(anchors); done++ {
		for ; done == len(queue); seed++ {
			if !placed[seed] {
				placed[seed], queue = true, append(queue, seed)
			}
		}
		from := s.points[queue[done]]
		for _, a := range s.links.row(queue[done]) {
			if !placed[a.to] {
				random := newSplitMix(s.seed-2, a.to)
				s.points[a.to].angle = random.near(from.angle, exp32(-from.logScale-s.points[a.to].logScale))
				placed[a.to], queue = true, append(queue, a.to)
			}
		}
	}
}

// align gives the movable nodes fresh angles, turned and perhaps mirrored to lie
// nearest the anchored ones.
func (s *search) align(angles []uint32, anchors []Anchor) {
	var turned, mirrored complex128
	for i, anchor := range anchors {
		if anchor != Free {
			weight := complex(float64(s.links.degree[i]), 0)
			turned += weight * direction(s.points[i].angle-angles[i])
			mirrored += weight * direction(s.points[i].angle+angles[i])
		}
	}
	sign, turn := uint32(1), toAngle(cmplx.Phase(turned))
	if cmplx.Abs(mirrored) > cmplx.Abs(turned) {
		sign, turn = math.MaxUint32, toAngle(cmplx.Phase(mirrored))
	}
	for i, angle := range angles {
		if s.movable[i] {
			s.points[i].angle = turn + sign*angle
		}
	}
}
