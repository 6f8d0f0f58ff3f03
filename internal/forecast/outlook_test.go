package forecast

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/stages"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/outlook"
	"github.com/linkcast/linkcast/internal/simulate"
)

// pairSums adds up the answers for all pairs of the present nodes, one by one.
type pairSums struct {
	totals          [outlook.Quantities]float64
	links, newLinks map[string]float64
}

func sumAnswers(v *View, model ModelName) pairSums {
	sums := pairSums{links: map[string]float64{}, newLinks: map[string]float64{}}
	for _, a := range v.history.Present() {
		for _, b := range v.history.Present() {
			if a < b || a > b && v.settings.Directed {
				source, target := v.names.ids[a], v.names.ids[b]
				sums.add(source, target, v.classOf(stages.Pair{Source: a, Target: b}), v.Probability(model, source, target))
			}
		}
	}
	return sums
}

func (s *pairSums) add(source, target string, class engine.Class, probability float64) {
	s.totals[outlook.Links] += probability
	s.links[source] += probability
	s.links[target] += probability
	switch class {
	case engine.Linked:
		s.totals[outlook.Ending] += 1 - probability
	case engine.Lapsed:
		s.totals[outlook.Returning] += probability
	default:
		s.totals[outlook.New] += probability
		s.newLinks[source] += probability
		s.newLinks[target] += probability
	}
}

func mustOutlook(tb testing.TB, v *View, model ModelName) Outlook {
	tb.Helper()
	o, err := v.Outlook(model)
	if err != nil {
		tb.Fatal(err)
	}
	return o
}

func allNodes(tb testing.TB, v *View, order NodeOrder, model ModelName) []NodeInfo {
	tb.Helper()
	list, err := v.ListNodes(NodeQuery{Order: order, Limit: math.MaxInt32, Model: model})
	if err != nil {
		tb.Fatal(err)
	}
	return list.Nodes
}

// agreeingNodes checks the totals against the sums over pairs, and returns the share
// of the present nodes whose figures lie within two standard errors of theirs.
func agreeingNodes(tb testing.TB, v *View, model ModelName) float64 {
	tb.Helper()
	const rounding = 1e-9
	sums := sumAnswers(v, model)
	for q, total := range mustOutlook(tb, v, model).Totals {
		if math.Abs(total.Expected-sums.totals[q]) > 4*total.StandardError+rounding {
			tb.Errorf("%s: total %d is %+v, and the pairs add up to %v", model, q, total, sums.totals[q])
		}
	}
	agreeing, nodes := 0, allNodes(tb, v, Growing, model)
	for _, n := range nodes {
		if max(math.Abs(n.ExpectedLinks-sums.links[n.ID]), math.Abs(n.ExpectedNewLinks-sums.newLinks[n.ID])) <= 2*n.StandardError+rounding {
			agreeing++
		}
	}
	return float64(agreeing) / float64(len(nodes))
}

func TestNodesTotalsAndChangesFollowFromThePairsInEveryKind(t *testing.T) {
	t.Parallel()
	for _, kind := range []graph.Kind{{}, directedAndWeighted, {Bipartite: true}} {
		t.Run(kind.String(), func(t *testing.T) {
			t.Parallel()
			views, outcomes := viewsThrough(t, kindSettings(kind, Adaptive), kindSeries(kind)[:5])
			v, next := views[4].WithOutcomes(views[5]), views[5]
			restarted := restored(t, checkpointOf(t, next), next.settings)
			earlier, err := restarted.AsOf([]*Report{views[1].report, views[2].report, views[3].report, v.report}, outcomes[3].State)
			if err != nil {
				t.Fatal(err)
			}
			earlier = earlier.WithOutcomes(restarted)
			for _, model := range ModelNames() {
				o := mustOutlook(t, v, model)
				if agreeingNodes(t, v, model) != 1 || o.Totals[outlook.New].StandardError != 0 {
					t.Errorf("%s: the sums of a small network are not exact", model)
				}
				if *o.Outcome != next.report.counts() || o.RecordSteps != 3 {
					t.Errorf("%s: the outlook is %+v with the outcome %v, and the report is %+v", model, o, *o.Outcome, next.report)
				}
				if !reflect.DeepEqual(mustOutlook(t, earlier, model), o) || !reflect.DeepEqual(allNodes(t, earlier, "", model), allNodes(t, v, "", model)) {
					t.Errorf("%s: after a restart, the answers as of step 4 differ from those that were served", model)
				}
				checkNodeLists(t, v, model)
				checkUnexpected(t, v, model)
			}
		})
	}
}

func checkNodeLists(t *testing.T, v *View, model ModelName) {
	t.Helper()
	quieting, growing := allNodes(t, v, Quieting, model), allNodes(t, v, Growing, model)
	ends := 0
	for i, n := range quieting {
		ends += n.Degree
		if n.Degree == 0 || i > 0 && n.ProbabilityActive < quieting[i-1].ProbabilityActive {
			t.Errorf("%s: quieting has %+v in place %d", model, n, i)
		}
	}
	gain := func(n NodeInfo) float64 { return n.ExpectedLinks - float64(n.Degree) }
	for i, n := range growing {
		one, err := v.Node(n.ID, model)
		later, _ := v.later.Node(n.ID, model)
		if err != nil || !reflect.DeepEqual(one.NodeInfo, n) || i > 0 && gain(n) > gain(growing[i-1]) ||
			!slices.Equal(later.Degrees, append(one.Degrees, n.Outcome.Links)) || later.Degree != n.Outcome.Links {
			t.Errorf("%s: growing has %+v in place %d; alone it is %+v, and a step later %+v", model, n, i, one, later)
		}
	}
	if ends != 2*v.report.Edges || len(growing) != v.report.Nodes {
		t.Errorf("%s: the lists have %d ends of links and %d nodes, and the report is %+v", model, ends, len(growing), v.report)
	}
}

func checkUnexpected(t *testing.T, v *View, model ModelName) {
	t.Helper()
	changes := v.later.report.Changes
	for change, want := range map[Change]int{Appeared: changes.LinksNew + changes.LinksReturning, Ended: changes.LinksEnded} {
		all, err := v.Unexpected(UnexpectedQuery{Change: change, Limit: math.MaxInt32, Model: model})
		if err != nil || all.Total+all.WithoutForecast != want || all.Len() != all.Total || all.Total < 6 {
			t.Fatalf("%s: %d links %s, and %d more had no forecast, want %d in all: %v", model, all.Total, change, all.WithoutForecast, want, err)
		}
		results, last := all.Results(0, all.Len()), 0.0
		for _, r := range results {
			a, chance := r.Answer, r.Answer.Probability
			if change == Ended {
				chance = 1 - chance
			}
			if chance < last || *a.Outcome != (change == Appeared) || (a.History == "linked") != (change == Ended) || v.Side(a.Source) == graph.Right {
				t.Errorf("%s: %+v is among those that %s, after a chance of %v", model, a, change, last)
			}
			last = chance
		}
		if few, _ := v.Unexpected(UnexpectedQuery{Change: change, Limit: 2, Model: model}); !reflect.DeepEqual(few.Results(0, few.Len()), results[:2]) {
			t.Errorf("%s: a short list of those that %s does not begin the whole one", model, change)
		}
	}
}

func TestSampledSumsAreWithinTheirStatedErrorInEveryKind(t *testing.T) {
	t.Parallel()
	for kind, nodes := range map[graph.Kind]int{{}: 450, directedAndWeighted: 400, {Bipartite: true}: 600} {
		t.Run(kind.String(), func(t *testing.T) {
			t.Parallel()
			series := simulate.Series(simulate.Config{Nodes: nodes, Steps: 3, Seed: 2, Omega1: 0.8, Noise: 0.3, Kind: kind, Reciprocity: 0.5})
			v, _ := stepThrough(t, kindSettings(kind, Adaptive), slices.Collect(series))
			for _, model := range ModelNames() {
				fresh, ends := mustOutlook(t, v, model).Totals[outlook.New], 0.0
				share := agreeingNodes(t, v, model)
				t.Logf("%s: %.2f of the nodes agree with their pairs, and the new links are %+v", model, share, fresh)
				if share < 0.9 || fresh.StandardError == 0 || fresh.StandardError > fresh.Expected/20 {
					t.Error("want 0.9, and a standard error above 0 and below 5%")
				}
				for _, n := range allNodes(t, v, "", model) {
					ends += n.ExpectedNewLinks
				}
				if math.Abs(ends-2*fresh.Expected) > 1e-6 {
					t.Errorf("%s: the nodes expect %v ends of new links, and the outlook %v links", model, ends, fresh.Expected)
				}
			}
		})
	}
}

func TestAStateWithoutAnOutlookAnswersAndStartsARecord(t *testing.T) {
	t.Parallel()
	series := churningSeries(20, 4, 7)
	live, outcomes := stepThrough(t, DefaultSettings(), series[:3])
	parts, _ := decodeState(outcomes[2].State)
	maps.DeleteFunc(parts, func(name string, _ []byte) bool { return strings.HasPrefix(name, "outlook") })
	outcomes[2].State = encodeState(parts)

	v := replay(t, DefaultSettings(), series[:3], outcomes)
	o, want := mustOutlook(t, v, ""), mustOutlook(t, live, "").Totals[outlook.Links].Expected
	if links := o.Totals[outlook.Links]; v.Stale() || o.RecordSteps != 0 || links.Expected != want || links.Low >= want || links.High <= want {
		t.Errorf("the outlook is %+v, want %v links", o, want)
	}
	if _, next := mustStep(t, new(Writer), v, series[3]); mustOutlook(t, next, "").RecordSteps != 1 {
		t.Error("the next step starts no record")
	}
}
