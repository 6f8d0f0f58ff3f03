package forecast

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// statistics are the figures by which a step is compared with others.
type statistics struct {
	edges, nodes int
	repeated     bool // the step had the nodes, links and weights of the one before
	scores       map[ModelName]*Score
}

func (r Report) statistics() statistics {
	repeated := r.Changes == Changes{} && r.Eligible != nil && (r.Weight == nil || r.Weight.BaselineError == 0)
	return statistics{edges: r.Edges, nodes: r.Nodes, repeated: repeated, scores: r.Scores}
}

// withStep returns the statistics of the recent steps after one more.
func withStep(recent []statistics, report Report) []statistics {
	return append(slices.Clone(latest(recent, recentSteps-1)), report.statistics())
}

// indicator is a statistic that is watched for anomalies.
type indicator struct {
	name string
	of   func(statistics) float64 // NaN at a step that lacks it
	// minSpread is the smallest change in the logarithm that counts as one
	// standard deviation, so that a very steady network is not flagged for small changes.
	minSpread float64
	onlyRises bool
}

var indicators = []indicator{
	{name: "links", of: func(s statistics) float64 { return float64(s.edges) }, minSpread: minCountSpread},
	{name: "nodes", of: func(s statistics) float64 { return float64(s.nodes) }, minSpread: minCountSpread},
	{name: "nats of log loss", of: statistics.logLoss, minSpread: minLossSpread, onlyRises: true},
}

// logLoss is that of the model which every network runs, so that a switch of model changes no warning.
func (s statistics) logLoss() float64 {
	if score := s.scores[choosable[0].Name()]; score != nil {
		return score.LogLoss
	}
	return math.NaN()
}

// scoreAnomaly sets the surprise of the step after v, and warns if it is great.
func (v *View) scoreAnomaly(report *Report) {
	if len(v.recent) < minStepsBefore {
		return
	}
	now, surprise := report.statistics(), new(Surprise)
	var finding string
	for _, in := range indicators {
		var past []float64
		for _, earlier := range v.recent {
			if x := in.of(earlier); !math.IsNaN(x) {
				past = append(past, x)
			}
		}
		if len(past) < minStepsBefore {
			continue
		}
		if score, usual := in.deviation(past, in.of(now)); score > surprise.Score {
			surprise.Score = score
			finding = fmt.Sprintf("%.0f %s where about %.0f were expected", in.of(now), in.name, usual)
		}
	}
	surprise.Surprising = surprise.Score >= surprisingAt
	report.Surprise = surprise
	if surprise.Surprising {
		report.Warnings = append(report.Warnings, newWarning(WarnSurprising, "%s", finding))
	}
}

// warnOfRepeat warns if the step after v changes nothing, unless that is the network's habit.
func (v *View) warnOfRepeat(report *Report) {
	repeats := 0
	for _, earlier := range v.recent {
		if earlier.repeated {
			repeats++
		}
	}
	habit := repeats >= habitRepeats && float64(repeats) >= habitShare*float64(len(v.recent))
	if report.statistics().repeated && !habit {
		report.Warnings = append(report.Warnings, newWarning(WarnRepeated, "so the models will learn from it that links do not change"))
	}
}

// predictor forecasts the logarithm of a statistic from its earlier values, of which there is at least one.
type predictor func(past []float64) float64

// byTrend expects the last value plus the recent growth.
func byTrend(past []float64) float64 {
	past = latest(past, trendWindow)
	changes := []float64{0}
	for i := range past[1:] {
		changes = append(changes, past[i+1]-past[i])
	}
	return past[len(past)-1] + median(changes)
}

// byLevel expects a usual value, so that a return to normal is no anomaly.
func byLevel(past []float64) float64 { return median(latest(past, levelWindow)) }

// byLongLevel does the same after a holiday of several steps.
func byLongLevel(past []float64) float64 { return median(latest(past, longWindow)) }

// residuals returns the absolute error of a predictor at each step from the given one on.
func (p predictor) residuals(past []float64, from int) (residuals []float64) {
	for i := from; i < len(past); i++ {
		residuals = append(residuals, math.Abs(past[i]-p(past[:i])))
	}
	return residuals
}

// predictors adds to trend and level a seasonal one, such as for the week in daily
// steps, if over at least a whole period its residuals are far below those of the level.
func predictors(past []float64) []predictor {
	usual := []predictor{byTrend, byLevel, byLongLevel}
	level := predictor(byLevel).residuals(past, 1)
	for period := 2; 2*period <= len(past); period++ {
		bySeason := predictor(func(past []float64) float64 {
			periodsAgo := func(n int) float64 { return past[max(len(past)-max(min(n, len(past)/period), 1)*period, 0)] }
			return median([]float64{periodsAgo(1), periodsAgo(2), periodsAgo(3)})
		})
		if floats.Sum(bySeason.residuals(past, period)) < floats.Sum(level[period-1:])/2 {
			return append(usual, bySeason)
		}
	}
	return usual
}

// deviation measures, on a logarithmic scale, how far a value is from the nearest
// prediction, against the usual residual of the best predictor.
func (in indicator) deviation(past []float64, value float64) (score, usual float64) {
	// The offset keeps the ups and downs of a quiet weekend from looking large.
	offset := 1 + median(past)/10
	logs := make([]float64, len(past))
	for i, x := range past {
		logs[i] = math.Log(offset + x)
	}
	var expected, usualResiduals []float64
	for _, predict := range predictors(logs) {
		expected = append(expected, predict(logs))
		usualResiduals = append(usualResiduals, median(predict.residuals(logs, max(len(logs)-residualWindow, 1))))
	}
	residual, usualResidual := math.Inf(1), slices.Min(usualResiduals)
	for i, x := range expected {
		// The level is no guide to a network that grows fast.
		if d := math.Log(offset+value) - x; math.Abs(d) < math.Abs(residual) && usualResiduals[i] <= 2*usualResidual+in.minSpread {
			residual, usual = d, max(math.Exp(x)-offset, 0)
		}
	}
	if in.onlyRises && residual < 0 {
		return 0, usual
	}
	// Counts vary by their square root at least, and a spread from few steps is too often small.
	spread := max(madToDeviation*usualResidual, in.minSpread, 1/math.Sqrt(1+usual)) * (1 + 2/float64(len(past)))
	return math.Abs(residual) / spread, usual
}

func latest[T statistics | float64](values []T, n int) []T { return values[max(len(values)-n, 0):] }

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
