package engine

// Baseline is EdgeBank made into probabilities: each class of pairs forecasts
// its own recent rate of links. The zero value has seen nothing.
type Baseline [Classes]struct{ Pairs, Links float64 }

// Probability is the forecast for any pair of a class.
func (b Baseline) Probability(class Class) float64 {
	return (b[class].Links + 0.5) / (b[class].Pairs + 1)
}

// LogLoss scores the baseline on a transition.
func (b Baseline) LogLoss(counts Counts) float64 {
	loss := 0.0
	for class, count := range counts {
		p := b.Probability(Class(class))
		loss += float64(count.Links)*LogLoss(p, true) + float64(count.Pairs-count.Links)*LogLoss(p, false)
	}
	return loss
}

// After returns the baseline once it has seen a transition.
func (b Baseline) After(counts Counts) Baseline {
	for class, count := range counts {
		b[class].Pairs = baselineDecay*b[class].Pairs + float64(count.Pairs)
		b[class].Links = baselineDecay*b[class].Links + float64(count.Links)
	}
	return b
}
