package forecast

import (
	"iter"
	"slices"
)

// least returns up to limit of the least items, in order. No two may compare as equal.
// Its memory follows the limit, and not the number of items.
func least[T any](items iter.Seq[T], limit int, compare func(a, b T) int) []T {
	if limit <= 0 {
		return nil
	}
	var kept []T
	full := false // the first limit of kept are sorted
	for item := range items {
		if full && compare(item, kept[limit-1]) >= 0 {
			continue
		}
		kept = append(kept, item)
		if len(kept)/2 >= limit {
			slices.SortFunc(kept, compare)
			kept, full = kept[:limit], true
		}
	}
	slices.SortFunc(kept, compare)
	return kept[:min(limit, len(kept))]
}
