package embed

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/parallel"
)

// angleUnit is the size in radians of the uint32 angles used within the package.
const angleUnit = 2 * math.Pi / (1 << 32)

func toAngle(theta float64) uint32 {
	return uint32(int64(math.Round(math.Mod(theta, 2*math.Pi) / angleUnit)))
}

func toTheta(angle uint32) float64 { return float64(angle) * angleUnit }

// separation returns the Δθ between two angles, in radians.
func separation(a, b uint32) float32 { return float32(min(a-b, b-a)) * angleUnit }

// orderByAngle returns all nodes in order of angle, and of number in a tie. It deals
// them into short arcs and sorts each, which takes linear time where they are spread out.
func orderByAngle(angles []uint32) []int32 {
	arcs := len(angles)/2 + 1
	arcOf := func(angle uint32) uint64 { return uint64(angle) * uint64(arcs) >> 32 }
	first := make([]int32, arcs+1)
	for _, angle := range angles {
		first[arcOf(angle)]++
	}
	for k := range arcs {
		first[k+1] += first[k]
	}
	keys := make([]uint64, len(angles))
	for node, angle := range slices.Backward(angles) {
		at := &first[arcOf(angle)]
		*at--
		keys[*at] = uint64(angle)<<32 | uint64(node)
	}
	order := make([]int32, len(angles))
	parallel.Ranges(arcs, taskNodes, func(from, to int) {
		for k := from; k < to; k++ {
			if first[k+1]-first[k] > 1 {
				slices.Sort(keys[first[k]:first[k+1]])
			}
		}
		for k := first[from]; k < first[to]; k++ {
			order[k] = int32(uint32(keys[k]))
		}
	})
	return order
}

func exp32(x float32) float32 { return float32(math.Exp(float64(x))) }
func log32(x float32) float32 { return float32(math.Log(float64(x))) }

func clamp[T int | float32 | float64](x, low, high T) T { return min(max(x, low), high) }
