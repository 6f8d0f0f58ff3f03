package horizon

import (
	"math"

	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/online"
)

// estimator is what is known of one event in one class of pairs. The zero value knows nothing.
type estimator struct {
	regression      online.Regression
	recent, longRun rate
	record          record
	blend           [experts]float32 // follows from the record
}

// rate holds faded counts of the pairs for which an event's condition held, and of those to which it happened.
type rate [2]float32

func (r *rate) add(decay, trials, cases float64) {
	r[0], r[1] = float32(decay*float64(r[0])+trials), float32(decay*float64(r[1])+cases)
}

// probability is the posterior mean under Jeffreys's prior, as the baseline's is.
func (r *rate) probability() float64 { return (float64(r[1]) + 0.5) / (float64(r[0]) + 1) }

func (e *estimator) hasEvidence() bool { return e.recent != rate{} }

// opinion holds the experts' probabilities of one event for one pair, and what the regression saw.
type opinion struct {
	probabilities shares
	// The regression's offset, and its columns besides the pair's features.
	offset, next, closedForm float64
}

// probability completes an opinion that has its closed form and extrapolation, and returns the blend.
func (e *estimator) probability(o *opinion, f *Features) float64 {
	if !e.hasEvidence() {
		return engine.Clamp(o.probabilities[extrapolation])
	}
	x := o.vector(f)
	o.probabilities[regressed] = logistic.Sigmoid(o.offset + e.regression.Predict(x[:]))
	o.probabilities[recentRate], o.probabilities[longRunRate] = e.recent.probability(), e.longRun.probability()
	var sum, total float64
	for expert, share := range e.blend {
		sum, total = sum+float64(share)*o.probabilities[expert], total+float64(share)
	}
	return engine.Clamp(sum / total)
}

// learn takes the examples of one class, for the event of the given index. It scores the
// mixtures only if every expert had a forecast at the origin.
func (e *estimator) learn(examples []Example, class engine.Class, index int, scored bool) {
	var (
		rows          []online.Example
		trials, cases float64
		sums          losses
	)
	for i := range examples {
		x := &examples[i]
		applies, happened := events[index].trial(x.outcome)
		if x.class != class || !applies {
			continue
		}
		o := &x.opinions[index]
		row := online.Example{Features: new(o.vector(&x.features))[:], Offset: o.offset, Weight: x.weight}
		trials += x.weight
		if happened {
			row.Target, cases = 1, cases+x.weight
		}
		rows = append(rows, row)
		if scored {
			sums.add(&o.probabilities, x.weight, happened)
		}
	}
	if len(rows) == 0 {
		return
	}
	scale := e.effectiveShare(rows)
	if scored {
		e.record.add(sums, scale)
	}
	for i := range rows {
		rows[i].Weight *= scale
	}
	method := online.Method{Loss: online.Logistic, Ridge: ridge, Retention: forgetting, Iterations: maxIterations}
	e.regression, e.blend = method.UpdateBatch(e.regression, rows), e.record.blend()
	e.recent.add(recentDecay, trials, cases)
	e.longRun.add(longRunDecay, trials, cases)
}

// effectiveShare is the factor on a sample's weights that makes it count for as much as it
// tells, and no more: Kish's effective size over the total, with each row counted by its squared residual.
func (e *estimator) effectiveShare(rows []online.Example) float64 {
	sum, squares := math.SmallestNonzeroFloat64, math.SmallestNonzeroFloat64
	for i := range rows {
		r := &rows[i]
		residual := r.Target - logistic.Sigmoid(r.Offset+e.regression.Predict(r.Features))
		sum, squares = sum+r.Weight*residual*residual, squares+r.Weight*r.Weight*residual*residual
	}
	return sum / squares
}
