package horizon

import (
	"fmt"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/engine"
)

// featureNames are those that a regression sees besides the one-step forecast, which sums
// up all features. They tell what lasts in a pair and its nodes from what is passing.
var featureNames = [...]string{
	"geometry", "share_medium", "share_slow_log", "lapsed_for", "link_count", "hit_rate", "pair_age", "allocation_slow",
	"busier.degree_now", "busier.degree_slow", "busier.new_slow",
	"quieter.degree_now", "quieter.degree_slow", "quieter.new_slow", "min.idle_for",
}

// Features are a pair's values of featureNames.
type Features [len(featureNames)]float32

// The columns of a regression.
const (
	constantColumn = iota
	nextColumn
	closedFormColumn
	firstFeature
	columns = firstFeature + len(featureNames)
)

// columnNames are how a stored model refers to the columns. Each has the version of its meaning, which includes its scale.
var columnNames = func() []string {
	names, set := []string{constantColumn: "constant/1", nextColumn: "next_step/1", closedFormColumn: "closed_form/1"}, features.NewSet()
	for _, column := range Select(set) {
		names = append(names, fmt.Sprintf("%s/%d", set[column].Name, set[column].Version))
	}
	return names
}()

// Selection holds the place of each of featureNames in a network's feature set.
type Selection [len(featureNames)]int

// Select finds the features in a set, which must have them.
func Select(set features.Set) (s Selection) {
	for i, name := range featureNames {
		s[i] = slices.IndexFunc(set, func(f features.Feature) bool { return f.Name == name })
	}
	return s
}

// From picks the features out of a vector of the set.
func (s *Selection) From(x []float32) (picked Features) {
	for i, column := range s {
		picked[i] = x[column]
	}
	return picked
}

// start fills in all that depends on no estimator. next is the bounded log odds of p.Next.
func (o *opinion) start(p *Pair, e event, next float64) {
	var closed float64
	if last := p.ClosedForm[e.to-1]; e.recurrence {
		before := p.ClosedForm[e.to-2].Within
		closed = (last.At - (last.Within - before)) / before
	} else {
		closed = 1 - (1-last.Within)/(1-p.ClosedForm[e.from-1].Within)
		odds := p.Next / (1 - p.Next)
		o.offset = boundedLogit(hazardBetween(odds*math.Exp(priorSlope*logOf[e.from]), odds*math.Exp(priorSlope*logOf[e.to])))
	}
	o.probabilities[closedForm], o.next, o.closedForm = engine.Clamp(closed), next, boundedLogit(closed)
	if e.recurrence {
		o.offset = o.closedForm
	}
}

// vector holds a value for each column, and last for a cohort's own intercept.
type vector [columns + 1]float64

// vector returns what the regression sees. To scale a column by s divides its ridge by s².
func (o *opinion) vector(f *Features) (x vector) {
	x[constantColumn], x[nextColumn], x[closedFormColumn] = constantScale, forecastScale*o.next, forecastScale*o.closedForm
	for i, value := range f {
		x[firstFeature+i] = float64(value)
	}
	x[columns] = cohortScale
	return x
}

func boundedLogit(p float64) float64 {
	return logistic.Logit(min(max(p, minProbability), 1-minComplement))
}
