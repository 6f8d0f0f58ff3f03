package parallel

import (
	"slices"
	"testing"
)

func TestRangesCoverEveryIndexOnce(t *testing.T) {
	for _, n := range []int{0, 1, 7, 8, 1000} {
		visits := make([]int, n)
		Ranges(n, 8, func(from, to int) {
			for i := from; i < to; i++ {
				visits[i]++
			}
		})
		if !slices.Equal(visits, slices.Repeat([]int{1}, n)) {
			t.Errorf("visits of %d indexes = %v", n, visits)
		}
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "task 63" {
			t.Errorf("recovered %v, want the task's panic", cause)
		}
	}()
	For(64, func(i int) {
		if i == 63 {
			panic("task 63")
		}
	})
}
