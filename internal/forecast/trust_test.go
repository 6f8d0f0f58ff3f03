package forecast

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
)

// randomSnapshot links each pair of 24 nodes for which chance returns more than a random number.
func randomSnapshot(t *testing.T, rng *rand.Rand, chance func(u, v int) float64) *graph.Snapshot {
	t.Helper()
	var items []string
	for u := range 24 {
		items = append(items, strconv.Itoa(u))
		for v := range u {
			if rng.Float64() < chance(u, v) {
				items = append(items, strconv.Itoa(u)+"-"+strconv.Itoa(v))
			}
		}
	}
	return written(t, items...)
}

// where gives the pairs of which a condition holds one chance, and the others another.
func where(holds func(u, v int) bool, then, otherwise float64) func(u, v int) float64 {
	return func(u, v int) float64 {
		if holds(u, v) {
			return then
		}
		return otherwise
	}
}

func near(u, v int) bool { return u-v <= 2 }

func far(u, v int) bool { return u-v == 11 || u-v == 12 }

func TestAdaptiveIsNeverSureWithoutReason(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	usual, changed := randomSnapshot(t, rng, where(near, 1, 0)), randomSnapshot(t, rng, where(far, 1, 0))
	for _, repeats := range []int{2, 20} {
		views, _ := viewsThrough(t, adaptiveSettings(), append(slices.Repeat([]*graph.Snapshot{usual}, repeats), changed))
		for _, view := range views[repeats:] {
			for _, r := range allAnswers(t, view, Adaptive) {
				a := r.Answer
				source, _ := view.names.number(a.Source)
				target, _ := view.names.number(a.Target)
				pair := graph.NewEdge(source, target)
				p, base := a.Probability, view.baseline.Probability(view.history.Terms(pair).Class)
				if p < base/100 || 1-p < (1-base)/100 {
					t.Fatalf("step %d: %s and %s have %v, where the baseline has %v", view.Step(), a.Source, a.Target, p, base)
				}
			}
		}
	}
}

func TestAdaptiveKeepsUpWithTheBaselineWhereThereIsLittleToLearn(t *testing.T) {
	t.Parallel()
	for name, chance := range map[string]func(step int) func(u, v int) float64{
		"noise":        func(int) func(u, v int) float64 { return where(near, 0.1, 0.1) },
		"rare changes": func(int) func(u, v int) float64 { return where(near, 0.99, 0.001) },
		"a new regime": func(step int) func(u, v int) float64 {
			if step < 20 {
				return where(near, 0.8, 0.01)
			}
			return where(far, 0.8, 0.01)
		},
	} {
		rng := rand.New(rand.NewPCG(1, 2))
		var series []*graph.Snapshot
		for step := range 30 {
			series = append(series, randomSnapshot(t, rng, chance(step)))
		}
		_, outcomes := viewsThrough(t, adaptiveSettings(), series)
		var loss, base float64
		for _, o := range outcomes[15:] {
			loss, base = loss+o.Report.Score.LogLoss, base+o.Report.Score.BaselineLogLoss
		}
		if skill := 1 - loss/base; skill < -0.01 {
			t.Errorf("%s: the skill is %.3f", name, skill)
		}
	}
}
