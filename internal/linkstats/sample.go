package linkstats

import "iter"

// Sample yields at most so many of a step's links from each stratum, evenly
// spaced, and with each the number of links that it stands for. A link whose
// stratum is negative is left out. It goes over the links twice.
func Sample(links iter.Seq[Link], strata, limit int, stratumOf func(Link) int) iter.Seq2[Link, float64] {
	return func(yield func(Link, float64) bool) {
		sizes := make([]int, strata)
		var assigned []int8
		for link := range links {
			stratum := stratumOf(link)
			assigned = append(assigned, int8(stratum))
			if stratum >= 0 {
				sizes[stratum]++
			}
		}
		progress := make([]int, strata)
		for link := range links {
			stratum := assigned[0]
			assigned = assigned[1:]
			if stratum < 0 {
				continue
			}
			size := sizes[stratum]
			kept := min(size, limit)
			progress[stratum] += kept
			if progress[stratum] < size {
				continue
			}
			progress[stratum] -= size
			if !yield(link, float64(size)/float64(kept)) {
				return
			}
		}
	}
}
