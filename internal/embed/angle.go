package embed

import (
	"math"
	"slices"
)

// angleUnit is the size in radians of the uint32 angles used within the package.
const angleUnit = 2 * math.Pi / (1 << 32)

func toAngle(theta float64) uint32 {
	return uint32(int64(math.Round(math.Mod(theta, 2*math.Pi) / angleUnit)))
}

func toTheta(angle uint32) float64 { return float64(angle) * angleUnit }

// angleKey packs a node with its angle so that keys sort round the circle.
type angleKey uint64

func newAngleKey(angle uint32, node int32) angleKey { return angleKey(angle)<<32 | angleKey(node) }

func (s angleKey) node() int32 { return int32(uint32(s)) }

// sortByAngle returns all nodes in order of angle.
func sortByAngle(angles []uint32) []angleKey {
	keys := make([]angleKey, len(angles))
	for i, angle := range angles {
		keys[i] = newAngleKey(angle, int32(i))
	}
	slices.Sort(keys)
	return keys
}

func exp32(x float32) float32 { return float32(math.Exp(float64(x))) }
func log32(x float32) float32 { return float32(math.Log(float64(x))) }

func clamp[T int | float32 | float64](x, low, high T) T { return min(max(x, low), high) }
