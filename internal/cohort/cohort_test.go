package cohort

import (
	"math"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/graph"
)

func historiesOf(settings engine.Settings, seed uint64, nodes, steps int) []*engine.History {
	all := []*engine.History{engine.NewHistory(settings)}
	for i, frame := range enginetest.Suited(settings, enginetest.RoughSeries(seed, nodes, steps)) {
		all = append(all, all[i].Extend(frame, nil))
	}
	return all
}

func TestTheWholeCohortIsEveryPairThatStaysPresent(t *testing.T) {
	t.Parallel()
	const origin, horizon = 8, 3
	for _, name := range []string{"predictive", "bipartite"} {
		all := historiesOf(enginetest.AllSettings[name], 1, 60, origin+horizon)
		c := Draw(all[origin+horizon].Rewind(origin), all[origin+horizon], Everything)
		members := map[graph.Edge]Member{}
		for _, m := range c.Members {
			members[m.Edge] = m
		}
		var want [Targets]engine.Counts
		for v := range int32(all[origin].Nodes()) {
			for u := range v {
				pair := graph.Edge{U: u, V: v}
				m, found := members[pair]
				absent := func(h *engine.History) bool {
					return !slices.Contains(h.Present(), u) || !slices.Contains(h.Present(), v)
				}
				if eligible := all[origin].CanLink(pair) && !slices.ContainsFunc(all[origin:], absent); found != eligible {
					t.Fatalf("%s: %v is a member: %v", name, pair, found)
				}
				if !found {
					continue
				}
				if m.Weight != 1 || m.Terms != all[origin].Terms(pair) || !slices.Equal(m.ClosedForm, all[origin].Ahead(pair, horizon)) {
					t.Fatalf("%s: %+v is not as it was at the origin", name, m)
				}
				var at, within bool
				for h := 1; h <= horizon; h++ {
					at = slices.Contains(all[origin+h].Edges(), pair)
					within = within || at
					if m.Outcome.At(h) != at || m.Outcome.Within(h) != within {
						t.Fatalf("%s: %v has the outcome %b", name, pair, m.Outcome)
					}
				}
				for target, linked := range map[Target]bool{At: at, Within: within} {
					want[target][m.Terms.Class].Pairs++
					if linked {
						want[target][m.Terms.Class].Links++
					}
				}
			}
		}
		if c.Counts != want || len(members) != len(c.Members) || want[At].Total().Links == 0 {
			t.Errorf("%s: the counts are %v, want %v", name, c.Counts, want)
		}
	}
}

func TestASampleGivesTheLogLossWithinItsError(t *testing.T) {
	t.Parallel()
	const horizon = 4
	logLoss := func(c *Cohort) (sum, standardError float64) {
		loss := func(i int) float64 {
			return engine.LogLoss(min(max(c.Members[i].ClosedForm[horizon-1].Within, 0.001), 0.999), c.Members[i].Outcome.Within(horizon))
		}
		for i, m := range c.Members {
			sum += m.Weight * loss(i)
		}
		return sum, c.StandardError(loss)
	}
	for _, name := range []string{"predictive", "bipartite"} {
		all := historiesOf(enginetest.AllSettings[name], 2, 200, 16)
		for origin := 4; origin+horizon < len(all); origin++ {
			sampled, whole := Draw(all[origin], all[origin+horizon], Size{Stratum: 20, Draws: 100}), Draw(all[origin], all[origin+horizon], Everything)
			got, standardError := logLoss(sampled)
			want, none := logLoss(whole)
			if none != 0 || len(sampled.Members) >= len(whole.Members) || math.Abs(got-want) > 4*standardError || standardError > want/4 {
				t.Errorf("%s from step %d: %.1f ± %.1f on %d pairs, and %.1f on all %d", name, origin, got, standardError, len(sampled.Members), want, len(whole.Members))
			}
		}
	}
}

func TestOutcomesReachTheFurthestHorizon(t *testing.T) {
	t.Parallel()
	o := Outcome{}.With(60, engine.MaxHorizon)
	if !o.At(engine.MaxHorizon) || !o.At(64) || !o.At(65) || !o.Within(60) || o.Within(59) || o.At(engine.MaxHorizon-64) {
		t.Errorf("got %b", o)
	}
}
