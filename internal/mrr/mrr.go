// Package mrr measures the mean reciprocal rank, as benchmarks for temporal
// graphs do: each link is ranked against other targets that its source did not
// link to, the negatives, and the reciprocals of the ranks are averaged.
package mrr

import (
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Mean is a weighted mean of reciprocal ranks. The zero value has none.
type Mean struct{ sum, weight float64 }

// Value returns the mean, or nil if nothing was ranked.
func (m Mean) Value() *float64 {
	if m.weight == 0 {
		return nil
	}
	return new(m.sum / m.weight)
}

// add ranks a link's score: 1, plus the negatives that score higher, plus half of those that tie.
func (m *Mean) add(score float64, negatives []float64, weight float64) {
	rank := 1.0
	for _, other := range negatives {
		if other > score {
			rank++
		} else if other == score {
			rank += 0.5
		}
	}
	m.sum, m.weight = m.sum+weight/rank, m.weight+weight
}

// probabilities returns a model's forecast for each target of one source.
func probabilities(v *forecast.View, model forecast.ModelName, source string, targets []string) []float64 {
	scores := make([]float64, len(targets))
	parallel.Ranges(len(targets), 256, func(from, to int) {
		for i := from; i < to; i++ {
			scores[i] = v.Probability(model, source, targets[i])
		}
	})
	return scores
}
