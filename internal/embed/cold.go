package embed

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/linkcast/linkcast/internal/progress"
)

// solveCold lays the graph out afresh, and anneals it.
func (s *search) solveCold(ctx context.Context, report progress.Func) error {
	angles, err := arrange(ctx, s.links, report.Part(0, arrangeShare))
	if err != nil {
		return err
	}
	s.align(angles)
	s.renumber()
	report = report.Part(arrangeShare, 1)
	sweeps := coldSweepsFor(len(s.points))
	for round := range sweeps {
		noise := max(0, 1-float32(round)/(annealedShare*float32(sweeps)))
		part := report.Part(float64(round)/float64(sweeps), float64(round+1)/float64(sweeps))
		if err := s.sweep(ctx, round, noise, func(int32) bool { return true }, func(int32, move) {}, part); err != nil {
			return err
		}
	}
	return nil
}

// coldSweepsFor gives large graphs fewer sweeps than small ones, where the last
// few per cent of likelihood come cheap.
func coldSweepsFor(nodes int) int {
	return int(math.Ceil(coldSweeps * clamp(math.Pow(smallGraph/float64(nodes+1), sweepDecay), minSweepShare, 1)))
}

func direction(angle uint32) complex128 { return cmplx.Rect(1, toTheta(angle)) }

// align gives the movable nodes fresh angles, turned and perhaps mirrored to lie
// nearest the anchored ones.
func (s *search) align(angles []uint32) {
	var turned, mirrored complex128
	for i, anchor := range s.anchors {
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
		if s.movable(int32(i)) {
			s.points[i].angle = turn + sign*angle
		}
	}
}
