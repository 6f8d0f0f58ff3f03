package sample

import "math/rand/v2"

// Systematic keeps about so many items by systematic sampling, each with a chance in
// proportion to its size. It calls kept in order, with the chance that the item had.
func Systematic(rng *rand.Rand, sizes []float64, keep int, kept func(i int, chance float64)) {
	chanceOf, position := inclusion(sizes, keep), rng.Float64()
	for i, size := range sizes {
		chance := chanceOf(size)
		position += chance
		if position >= 1 {
			position--
			kept(i, chance)
		}
	}
}

// inclusion returns, for items of the given sizes, chances of being kept that are
// in proportion to size, at most 1, and add up to about the given number.
func inclusion(sizes []float64, keep int) func(size float64) float64 {
	if len(sizes) <= keep {
		return func(float64) float64 { return 1 }
	}
	scale := 0.0
	for range 6 { // each round takes out the items that have become certain
		certain, rest := 0, 1e-300
		for _, size := range sizes {
			if size*scale >= 1 {
				certain++
			} else {
				rest += size
			}
		}
		scale = max(scale, float64(keep-certain)/rest)
	}
	return func(size float64) float64 { return min(size*scale, 1) }
}
