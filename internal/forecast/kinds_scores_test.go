package forecast

import (
	"math"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// scoreByHand scores the answers served after a step, one ordered pair at a time.
func scoreByHand(t *testing.T, run directedRun, step int, model ModelName) (s Score, counts engine.Counts) {
	t.Helper()
	links, present := linkSteps(run.series), run.series[step].Nodes
	for _, a := range orderedAnswers(t, run.views[step], Query{Model: model}) {
		if a.NeverTogether || !slices.Contains(present, a.Source) || !slices.Contains(present, a.Target) {
			continue
		}
		steps := links[[2]string{a.Source, a.Target}]
		class, linked := classAfter(steps, step), classAfter(steps, step+1) == engine.Linked
		if a.History != class.String() {
			t.Fatalf("%+v is %v", a, class)
		}
		s.LogLoss, s.ExpectedLinks = s.LogLoss+engine.LogLoss(a.Probability, linked), s.ExpectedLinks+a.Probability
		counts[class].Pairs++
		if linked {
			counts[class].Links++
		}
	}
	return s, counts
}

func TestDirectedScoresAreSumsOverAllOrderedPairs(t *testing.T) {
	t.Parallel()
	run := runDirected(t)
	var baseline engine.Baseline
	for step := 1; step < len(run.series); step++ {
		outcome := run.outcomes[step]
		for model, tolerance := range map[ModelName]float64{ClosedForm: 1e-3, Adaptive: 1e-9} {
			want, counts := scoreByHand(t, run, step, model)
			got, binned := outcome.Report.Scores[model], 0.0
			for _, bin := range outcome.Calibration.Reliability[model] {
				binned += bin.Pairs
			}
			if math.Abs(got.LogLoss/want.LogLoss-1) > tolerance || math.Abs(got.ExpectedLinks/want.ExpectedLinks-1) > tolerance ||
				outcome.Report.Eligible.counts() != counts || math.Round(binned) != float64(counts.Total().Pairs) {
				t.Errorf("step %d, %s: got %+v over %+v, want %+v over %+v", step+1, model, got, outcome.Report.Eligible, want, counts)
			}
			if math.Abs(got.BaselineLogLoss/baseline.LogLoss(counts)-1) > 1e-12 {
				t.Errorf("step %d: the baseline's loss is %v, want %v", step+1, got.BaselineLogLoss, baseline.LogLoss(counts))
			}
		}
		baseline = baseline.After(outcome.Report.Eligible.counts())
	}
}

func TestTheSampledModeScoresOrderedPairsToo(t *testing.T) {
	t.Parallel()
	run := runDirected(t)
	last := len(run.series) - 1
	storedState := func(step int) ([]byte, error) { return run.outcomes[step-1].State, nil }
	outcome, _, err := new(Writer).Step(t.Context(), run.views[last], run.series[last], StepOptions{StoredState: storedState})
	if err != nil {
		t.Fatal(err)
	}
	got, want := outcome.Report, run.outcomes[last].Report
	if !got.Estimated || *got.Eligible != *want.Eligible || math.Abs(got.Scores[ClosedForm].LogLoss/want.Scores[ClosedForm].LogLoss-1) > 0.01 {
		t.Errorf("got %+v over %+v, want %+v over %+v", got.Scores[ClosedForm], got.Eligible, want.Scores[ClosedForm], want.Eligible)
	}
}

func TestReportsCountDirectedLinksAndScoreTheirWeights(t *testing.T) {
	t.Parallel()
	run := runDirected(t)
	step := len(run.series) - 1
	var (
		changes [engine.Classes][2]int
		want    WeightScore
	)
	for pair, steps := range linkSteps(run.series) {
		newest := steps[len(steps)-1]
		if newest.Step <= step {
			changes[classAfter(steps, step)][0]++
			continue
		}
		changes[classAfter(steps, step)][1]++
		a, err := run.views[step].Forecast(pair[0], pair[1], Query{})
		if err != nil {
			continue // a node is new
		}
		one := WeightScore{Links: 1, MeanAbsoluteLogError: math.Abs(math.Log(newest.Weight / a.Weight.Median))}
		if a.Weight.Low <= newest.Weight && newest.Weight <= a.Weight.High {
			one.Coverage = 1
		}
		want = want.Plus(one)
	}
	r := run.last().Report()
	if c := r.Changes; r.Edges != run.series[step].Links() ||
		c.LinksNew != changes[engine.NeverLinked][1] || c.LinksReturning != changes[engine.Lapsed][1] || c.LinksEnded != changes[engine.Linked][0] {
		t.Errorf("got %d edges and %+v, want %d and %v", r.Edges, c, run.series[step].Links(), changes)
	}
	if got := r.Weight; got.Links != want.Links || math.Abs(got.MeanAbsoluteLogError-want.MeanAbsoluteLogError) > 1e-5 || math.Abs(got.Coverage-want.Coverage) > 1e-9 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestOddDirectedAndWeightedSeriesGiveFiniteAnswers(t *testing.T) {
	t.Parallel()
	nodes := []string{"a", "b", "c", "d"}
	step := func(arcs ...graph.Arc) *graph.Snapshot {
		s, _, _ := graph.NewSnapshot(directedAndWeighted, nodes, arcs)
		return s
	}
	arc := func(source, target int32, weight float64) graph.Arc {
		return graph.Arc{Source: source, Target: target, Weight: weight}
	}
	steady, extreme := step(arc(0, 1, 5), arc(2, 1, 5)), step(arc(1, 0, 5e-324), arc(0, 1, 8e307), arc(3, 2, 1))
	for name, series := range map[string][]*graph.Snapshot{
		"empty at first": {step(), step(), steady, step(), steady},
		"steady":         {steady, steady, steady, steady, steady, step(arc(1, 0, 5))},
		"extreme":        {steady, extreme, extreme, steady, extreme},
		"huge":           {step(arc(0, 1, 8e307)), extreme, steady, steady},
	} {
		views, outcomes := viewsThrough(t, kindSettings(directedAndWeighted, Adaptive), series)
		for i, outcome := range outcomes {
			sum := 0.0
			if r := outcome.Report; r.Weight != nil {
				sum = r.Score.LogLoss + r.Weight.MeanAbsoluteLogError + r.Weight.BaselineError
			}
			for _, a := range orderedAnswers(t, views[i+1], Query{}) {
				sum += math.Log(a.Probability) + math.Log1p(-a.Probability)
				if w := a.Weight; w != nil && !(0 < w.Low && w.Low <= w.Median && w.Median <= w.High && w.High <= math.MaxFloat64) {
					t.Fatalf("%s, step %d: the weight is %+v", name, i+1, w)
				}
			}
			if math.IsNaN(sum) || math.IsInf(sum, 0) {
				t.Errorf("%s, step %d: a figure is not finite: %+v", name, i+1, outcome.Report)
			}
			replay(t, views[0].settings, series[:i+1], outcomes[:i+1])
		}
	}
}

func TestDirectedHorizonsAreScoredOverAllOrderedPairs(t *testing.T) {
	t.Parallel()
	const horizon = 4
	run := runDirected(t)
	origin, links := len(run.series)-horizon, linkSteps(run.series)
	stays := func(id string) bool {
		return !slices.ContainsFunc(run.series[origin-1:], func(s *graph.Snapshot) bool { return !slices.Contains(s.Nodes, id) })
	}
	for target := range cohort.Target(cohort.Targets) {
		got := run.views[origin].Hindsight(run.last(), target, cohort.Everything)
		for _, model := range []ModelName{ClosedForm, Adaptive} {
			var (
				counts engine.Counts
				want   float64
			)
			for _, a := range orderedAnswers(t, run.views[origin], Query{Model: model, Horizon: horizon}) {
				if !stays(a.Source) || !stays(a.Target) {
					continue
				}
				steps := links[[2]string{a.Source, a.Target}]
				met := slices.ContainsFunc(steps, func(s StepWeight) bool {
					return s.Step == origin+horizon || target == cohort.Within && s.Step > origin
				})
				want += engine.LogLoss(target.Of(engine.Chance{At: a.Probability, Within: a.ProbabilityWithin}), met)
				counts[classAfter(steps, origin)].Pairs++
				if met {
					counts[classAfter(steps, origin)].Links++
				}
			}
			if loss := newScore(got.Predictions[model], counts, 0).LogLoss; got.Counts != counts || math.Abs(loss/want-1) > 1e-9 {
				t.Errorf("%s, target %d: got %v over %v, want %v over %v", model, target, loss, got.Counts, want, counts)
			}
			// The step itself scores a sample, from a view that it has rewound.
			reported := run.last().Report().Horizons[0]
			if s := reported.Scores[model]; target == cohort.Within && (reported.Eligible.counts() != counts || math.Abs(s.LogLoss-want) > 1e-6+4*s.LogLossError) {
				t.Errorf("%s: the report has %+v over %+v, want %v over %v", model, s, reported.Eligible, want, counts)
			}
		}
	}
}
