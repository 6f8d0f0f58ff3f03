package forecast

import (
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
)

func warns(outcome *Outcome, code string) bool {
	return slices.ContainsFunc(outcome.Report.Warnings, func(w Warning) bool { return w.Code == code })
}

func TestARepeatedSnapshotDrawsAWarningUntilItIsAHabit(t *testing.T) {
	t.Parallel()
	one, other := written(t, "a-b", "b-c"), written(t, "a-b", "a-c")
	changing := slices.Repeat([]*graph.Snapshot{one, other}, 12)
	for name, c := range map[string]struct {
		series []*graph.Snapshot
		want   []int
	}{
		"sent twice":       {[]*graph.Snapshot{one, one, other}, []int{2}},
		"rarely changing":  {slices.Repeat([]*graph.Snapshot{one}, 8), []int{2, 3}},
		"rarely repeating": {slices.Concat(changing, []*graph.Snapshot{other, other, other}), []int{25, 26, 27}},
	} {
		_, outcomes := stepThrough(t, DefaultSettings(), c.series)
		var got []int
		for i, outcome := range outcomes {
			if warns(outcome, WarnRepeated) {
				got = append(got, i+1)
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: warned at the steps %v, want %v", name, got, c.want)
		}
	}
}

func TestReleasedWarningsGetTheirCodesAndLoseTheirRoutes(t *testing.T) {
	t.Parallel()
	const surprise = "this snapshot is surprising: 5 links where about 50 were expected"
	for text, want := range map[string]Warning{
		surprise + ". If it is incomplete or wrong, take it back with DELETE /v1/networks/{name}/snapshots/7 and send it again": {WarnSurprising, surprise},
		"the graph shows no geometry, so on": {WarnNoGeometry, "the graph shows no geometry, so on"},
		"something else":                     {"", "something else"},
	} {
		if got := ParseWarning(text); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestStandingNamesALosingModelAndItsAlternative(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		settings Settings
		steps    int
		losses   map[ModelName]float64 // at each step, where the baseline's is 8
		want     Standing
	}{
		"winning":      {DefaultSettings(), 30, map[ModelName]float64{ClosedForm: 6}, Standing{Steps: 20, Skill: 0.25}},
		"too early":    {DefaultSettings(), 5, map[ModelName]float64{ClosedForm: 12}, Standing{Steps: 2, Skill: -0.5}},
		"losing":       {DefaultSettings(), 6, map[ModelName]float64{ClosedForm: 12}, Standing{Steps: 3, Skill: -0.5, Losing: true, Alternative: Adaptive}},
		"other better": {adaptiveSettings(), 6, map[ModelName]float64{ClosedForm: 6, Adaptive: 10}, Standing{Steps: 3, Skill: -0.25, Losing: true, Alternative: ClosedForm}},
		"both losing":  {adaptiveSettings(), 6, map[ModelName]float64{ClosedForm: 12, Adaptive: 10}, Standing{Steps: 3, Skill: -0.25, Losing: true}},
	} {
		series := slices.Repeat([]*graph.Snapshot{written(t, "a-b")}, c.steps)
		_, outcomes := stepThrough(t, c.settings, series)
		for _, outcome := range outcomes[1:] {
			for model, loss := range c.losses {
				outcome.Report.Scores[model] = &Score{LogLoss: loss, BaselineLogLoss: 8}
			}
		}
		got := replay(t, c.settings, series, outcomes).Standing()
		c.want.Verdict = got.Verdict
		if got != c.want || got.Verdict.Steps != got.Steps || got.Verdict.Skill != got.Skill {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}
