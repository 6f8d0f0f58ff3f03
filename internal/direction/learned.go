package direction

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/linkstats"
	"github.com/linkcast/linkcast/internal/online"
	"github.com/linkcast/linkcast/internal/parallel"
)

// The situations of one direction of a pair. Each has a logistic regression,
// which corrects the log odds of the counted share.
const (
	newPair     = iota // neither direction has linked
	onlyReverse        // only the other direction has
	lapsed
	linked
	situations
)

func situationOf(records linkstats.Pair, direction, step int) int {
	switch class := records.Class(direction, step); {
	case class == engine.Linked:
		return linked
	case class == engine.Lapsed:
		return lapsed
	case records.Either > 0:
		return onlyReverse
	default:
		return newPair
	}
}

// addExamples adds one example for each direction of a link.
func (f *Forecaster) addExamples(examples *[situations][]online.Example, link linkstats.Link, records linkstats.Pair, weight float64) {
	x := new([2]features)
	for direction, offset := range f.describer.describe(x, link.Edge, records, f.counted.shares(link.Edge, records)) {
		e := online.Example{Features: x[direction][:], Offset: offset, Target: indicator(link.Has(direction)), Weight: weight}
		situation := situationOf(records, direction, f.stats.Step())
		examples[situation] = append(examples[situation], e)
	}
}

func (m *Model) fit(examples *[situations][]online.Example) {
	method := online.Method{Loss: online.Logistic, Ridge: ridge, Retention: exampleRetention, Iterations: newtonIterations}
	parallel.For(situations, func(situation int) {
		m.regressions[situation] = method.Update(m.regressions[situation], examples[situation])
	})
}

// coherent turns two log odds into shares. A link has at least one direction, so
// if the shares would add up to less than 1, both log odds are raised alike.
func coherent(logOdds [2]float64) (s Shares) {
	shortfall := max(leastMutualLogOdds-logOdds[0]-logOdds[1], 0)
	for direction, z := range logOdds {
		s[direction] = max(1/(1+math.Exp(-z-shortfall/2)), leastShare)
	}
	return s
}

func logit(p float64) float64 { return math.Log(p / max(1-p, leastShare)) }
