package model

import "iter"

// Batches yields predictions many at a time, since a call for each would cost more than
// most uses of it. A batch is valid until the next is yielded, and must not be changed.
type Batches = iter.Seq[[]Prediction]

// BatchPairs is the usual size of a batch, which fits the L2 cache.
const BatchPairs = 8192

// InBatches gathers single predictions.
func InBatches(predictions iter.Seq[Prediction]) Batches {
	return func(yield func([]Prediction) bool) {
		var batch []Prediction
		for p := range predictions {
			batch = append(batch, p)
			if len(batch) < BatchPairs {
				continue
			}
			if !yield(batch) {
				return
			}
			batch = batch[:0]
		}
		yield(batch)
	}
}
