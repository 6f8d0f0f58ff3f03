package metrics

import (
	"testing"
	"time"
)

func TestTheUsualIntervalIgnoresImports(t *testing.T) {
	t.Parallel()
	const week = 7 * 24 * time.Hour
	for _, c := range []struct {
		gaps []time.Duration
		want time.Duration
	}{
		{[]time.Duration{0, time.Second, time.Second}, 0},
		{[]time.Duration{time.Hour, time.Second}, 0},
		{[]time.Duration{week, time.Hour, 3 * week, 0, 0, 0, 0}, week},
	} {
		arrivals := []time.Time{time.Unix(1e9, 0)}
		for i, gap := range c.gaps {
			arrivals = append(arrivals, arrivals[i].Add(-gap))
		}
		if got := medianGap(arrivals); got != c.want {
			t.Errorf("gaps %v: got %v, want %v", c.gaps, got, c.want)
		}
	}
}
