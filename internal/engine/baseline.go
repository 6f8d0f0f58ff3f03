package engine

// Baseline is EdgeBank made into probabilities: each class of pairs forecasts
// its own recent rate of links. The zero value has seen nothing.
type Baseline [Classes]struct{ pairs, links float64 }

// Probability is the forecast for any pair of a class.
func (b Baseline) Probability(class Class) float64 {
	return (b[class].links + 0.5) / (b[class].pairs + 1)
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
		b[class].pairs = baselineDecay*b[class].pairs + float64(count.Pairs)
		b[class].links = baselineDecay*b[class].links + float64(count.Links)
	}
	return b
}
