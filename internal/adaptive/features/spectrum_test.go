package features

import (
	"math"
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/histories"
)

func TestTheLowRankApproximationIsExactForFewNodes(t *testing.T) {
	t.Parallel()
	h := histories.Written(9, []int32{0, 1, 1, 2, 0, 2, 2, 3, 3, 4, 5, 6, 5, 7})
	s := NewState(h)
	for pair := range histories.Pairs(h) {
		var v pairVector
		v.describeSpectrum(s.spectrum, pair)
		want := float32(0)
		if link := h.Link(pair); link != nil {
			p := s.summarise(link)
			want = recentShare(p.share[fast], p.share[slow])
		}
		if got := math.Expm1(float64(v[lowRank])) / 100; math.Abs(got-float64(want)) > 0.005 {
			t.Errorf("%v: got %v, want %v", pair, got, want)
		}
	}
}
