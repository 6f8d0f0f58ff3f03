package forecast

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/outlook"
)

// erraticSeries has the same few nodes at every step, and a density of links that jumps about.
func erraticSeries(t *testing.T, kind graph.Kind, nodes, steps int) (series []*graph.Snapshot) {
	t.Helper()
	rng, ids := rand.New(rand.NewPCG(3, uint64(nodes))), make([]string, nodes)
	for i := range ids {
		ids[i] = fmt.Sprint("n", i)
	}
	for range steps {
		arcs, density := []graph.Arc{{Source: 0, Target: 1, Weight: 1}}, rng.Float64()*rng.Float64()
		for a := range int32(nodes) {
			for b := range int32(nodes) {
				if (a < b || a > b && kind.Directed) && b > 1 && rng.Float64() < density {
					arcs = append(arcs, graph.Arc{Source: a, Target: b, Weight: 1})
				}
			}
		}
		snapshot, _, err := graph.NewSnapshot(kind, ids, arcs)
		if err != nil {
			t.Fatal(err)
		}
		series = append(series, snapshot)
	}
	return series
}

func TestFiguresDoNotContradictEachOther(t *testing.T) {
	t.Parallel()
	for name, series := range map[string][]*graph.Snapshot{
		"three nodes": erraticSeries(t, graph.Kind{}, 3, 12),
		"erratic":     erraticSeries(t, graph.Kind{}, 12, 12),
		"directed":    erraticSeries(t, directedAndWeighted, 5, 12),
		"churning":    churningSeries(20, 6, 7),
		"two-sided":   kindSeries(graph.Kind{Bipartite: true})[:4],
	} {
		for _, keep := range []bool{false, true} {
			t.Run(fmt.Sprint(name, " ", keep), func(t *testing.T) {
				t.Parallel()
				settings := kindSettings(series[0].Kind, Adaptive)
				settings.KeepNodes = keep
				views, _ := viewsThrough(t, settings, series)
				everLinked := 0
				for _, v := range views[1:] {
					everLinked += v.report.Changes.LinksNew
					for _, model := range ModelNames() {
						checkRanges(t, v, model, everLinked, v.Nodes() == views[1].Nodes())
						checkChances(t, v, model)
					}
				}
			})
		}
	}
}

func checkRanges(t *testing.T, v *View, model ModelName, everLinked int, noNewcomers bool) {
	t.Helper()
	totals, now, pairs := mustOutlook(t, v, model).Totals, v.report.Edges, math.MaxInt32
	if noNewcomers {
		pairs = int(v.history.PairsAmong(v.history.Present()))
		if v.settings.Directed {
			pairs *= 2
		}
	}
	links := totals[outlook.Links]
	for q, most := range (outlook.Counts{outlook.Links: pairs, outlook.New: pairs - everLinked, outlook.Returning: everLinked - now, outlook.Ending: now}) {
		total := totals[q]
		if total.Low < 0 || total.Low > min(total.Median, total.Expected+0.501) || total.High < max(total.Median, total.Expected-0.501) || total.High > float64(most) {
			t.Errorf("%s, step %d: total %d is %+v, of %d pairs", model, v.Step(), q, total, most)
		}
		if outlook.Quantity(q) == outlook.Ending { // the links that last
			total = outlook.Total{Low: float64(now) - total.High, Median: float64(now) - total.Median, High: float64(now) - total.Low}
		}
		if total.Low > links.Low || total.Median > links.Median || total.High > links.High {
			t.Errorf("%s, step %d: part %d is %+v, and all links are %+v", model, v.Step(), q, total, links)
		}
	}
}

// checkChances wants a node's chance of any link within the bounds that its pairs set, or a note that says why it is not.
func checkChances(t *testing.T, v *View, model ModelName) {
	t.Helper()
	const rounding = 1e-6
	list, _ := v.ListNodes(NodeQuery{Order: Growing, Limit: math.MaxInt32, Model: model})
	for _, n := range list.Nodes {
		likeliest := 0.0
		for _, node := range v.history.Present() {
			if other := v.names.ids[node]; other != n.ID && n.ExpectedLinks > 0 {
				likeliest = max(likeliest, v.Probability(model, n.ID, other), v.Probability(model, other, n.ID))
			}
		}
		alone, _ := v.Node(n.ID, model)
		for note, outside := range map[string]bool{belowPairNote: n.ProbabilityActive < likeliest-rounding, aboveSumNote: n.ProbabilityActive > n.ExpectedLinks+rounding} {
			if outside != strings.Contains(alone.Note, note) || outside && (v.Step() == 1 && n.ExpectedLinks > 0 || !strings.Contains(list.Note, note)) {
				t.Errorf("%s, step %d: %+v has a pair at %v, and the list's note is %q", model, v.Step(), alone, likeliest, list.Note)
			}
		}
	}
}
