package outlook

import (
	"gonum.org/v1/gonum/floats"

	"github.com/linkcast/linkcast/internal/adaptive/hedge"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/online"
)

// groupModel has learned the chance that a node of one group has a link at the next step. It mixes a logistic regression with
// the group's long-run rate. The rate allows for steps at which all nodes surprise the regression at once, such as the end of a holiday.
type groupModel struct {
	regression online.Regression // corrects the log odds that priorCoefficients give
	mixtures   hedge.Hedge       // over rateShares
}

// groupForecaster is a groupModel with what the nodes of its group have in common after one step.
type groupForecaster struct {
	groupModel
	period                      int // of the network's cycle, or 0
	longRunLogOdds, longRunRate float64
	rateShare                   float64
	common                      vector // added to a node's own features: the group's, and minus the means of its nodes'
}

func (f *Forecaster) groupForecasters() *[groups]groupForecaster {
	var all [groups]groupForecaster
	t, period := &f.activity().transitions, period(f.record)
	for group, m := range f.groups {
		longRun, recent, mean := t.logOdds(group, 1, 1), t.logOdds(group, 1, rateDecay), f.meanFeatures(group, period)
		g := &all[group]
		*g = groupForecaster{
			groupModel: m, period: period, longRunLogOdds: longRun, longRunRate: logistic.Sigmoid(longRun),
			rateShare: m.mixtures.Mean(mixtureHedge, rateSharePrior[:], rateShares[:]),
		}
		floats.ScaleTo(g.common[:], -1, mean[:])
		g.common[constant], g.common[groupRate], g.common[groupPairs] = 1, (recent-longRun)/2, (2*mean[pairs]-longRun)/4
		if period > 0 {
			g.common[groupCycle] = (t.logOdds(group, period, rateDecay) - recent) / 2
		}
	}
	return &all
}

// meanFeatures averages over a group's nodes, or over an even sample of them.
func (f *Forecaster) meanFeatures(group, period int) (mean vector) {
	nodes, sums, count := f.activity().nodes, f.sums().nodes, 0.0
	for node := 0; node < len(nodes); node += len(nodes)/nodesPerMean + 1 {
		if nodes[node].group() == group {
			x := nodeFeatures(nodes[node], sums[node], period)
			floats.Add(mean[:], x[:])
			count++
		}
	}
	floats.Scale(1/max(count, 1), mean[:])
	return mean
}

// describe returns a node's features, and its log odds before anything is learned.
func (g *groupForecaster) describe(past nodeActivity, sum nodeSums) (x vector, offset float64) {
	x, offset = nodeFeatures(past, sum, g.period), g.longRunLogOdds
	for i := range x {
		x[i] += g.common[i]
		offset += priorCoefficients[i] * x[i]
	}
	return x, offset
}

func (g *groupForecaster) probability(past nodeActivity, sum nodeSums) float64 {
	x, offset := g.describe(past, sum)
	return g.mix(logistic.Sigmoid(offset+g.regression.Predict(x[:])), g.rateShare)
}

func (g *groupForecaster) mix(fitted, rateShare float64) float64 {
	return engine.Clamp(fitted + rateShare*(g.longRunRate-fitted))
}

// after returns the model once it has seen some examples of the next step.
func (g *groupForecaster) after(examples []online.Example) groupModel {
	if len(examples) == 0 {
		return g.groupModel
	}
	losses := make([]float64, len(rateShares))
	for _, e := range examples {
		fitted := logistic.Sigmoid(e.Offset + g.regression.Predict(e.Features))
		for i, share := range rateShares {
			losses[i] += e.Weight * engine.LogLoss(g.mix(fitted, share), e.Target == 1)
		}
	}
	return groupModel{regression: activityMethod.UpdateBatch(g.regression, examples), mixtures: g.mixtures.After(mixtureHedge, rateSharePrior[:], losses)}
}

// examples returns, for each group, an even sample of its nodes that were active at the next step, and another of the rest.
func (f *Forecaster) examples(next *Activity) (examples [groups][]online.Example) {
	nodes, sums, forecasters := f.activity().nodes, f.sums().nodes, f.forecasters()
	var progress [groups][groups]int
	for node, past := range nodes {
		group, active := past.group(), next.nodes[node].group()
		size, at := int(next.transitions[0][group][active]), &progress[group][active]
		kept := min(size, examplesPerOutcome)
		*at += kept
		if *at < size {
			continue
		}
		*at -= size
		x, offset := forecasters[group].describe(past, sums[node])
		examples[group] = append(examples[group], online.Example{
			Features: append(x[:], stepEffect), Offset: offset, Target: float64(active), Weight: float64(size) / float64(kept),
		})
	}
	return examples
}
