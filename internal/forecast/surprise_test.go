package forecast

import (
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/simulate"
	"github.com/linkcast/linkcast/internal/testenv"
)

func TestAHalfCollectedSnapshotIsNoticedAndItsSuccessorIsNot(t *testing.T) {
	t.Parallel()
	series := slices.Collect(simulate.Series(simulate.Config{Nodes: 300, Steps: 12, Seed: 2}))
	const halved = 10
	series[halved-1].Edges = series[halved-1].Edges[:len(series[halved-1].Edges)/2]
	_, outcomes := stepThrough(t, DefaultSettings(), series)
	for i, outcome := range outcomes {
		warned := warns(outcome, WarnSurprising)
		if surprising := outcome.Report.Surprise != nil && outcome.Report.Surprise.Surprising; surprising != (i+1 == halved) || warned != surprising {
			t.Errorf("step %d: surprise %+v, warnings %q", i+1, outcome.Report.Surprise, outcome.Report.Warnings)
		}
	}
}

// alarms scores each of some numbers of links, as it is and halved, after the true ones before it.
func alarms(links []int) (raised []int, caught, scored int) {
	view := NewView(DefaultSettings())
	for i, edges := range links {
		whole, half := Report{Edges: edges}, Report{Edges: edges / 2}
		view.scoreAnomaly(&whole)
		view.scoreAnomaly(&half)
		if whole.Surprise != nil {
			scored++
			if half.Surprise.Surprising {
				caught++
			}
			if whole.Surprise.Surprising {
				raised = append(raised, i+1)
			}
		}
		view.recent = withStep(view.recent, whole)
	}
	return raised, caught, scored
}

func TestWeekendsSoonStopSurprising(t *testing.T) {
	t.Parallel()
	raised, _, _ := alarms(slices.Repeat([]int{510, 480, 530, 495, 470, 40, 25}, 8))
	if len(raised) == 0 || slices.Max(raised) > 14 {
		t.Errorf("the steps %v were surprising; want the first weekend, and none after the second", raised)
	}
}

func TestSurpriseOnPublicSeries(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		path, window string
		leastCaught  float64
	}{
		{"series/as-weekly.txt.gz", "", 1},
		{"series/bitcoin-alpha-cumulative.txt.gz", "", 0.6},
		{"series/email-eu-weekly.txt.gz", "", 0.5},
		{"series/factory-email-weekly.txt.gz", "", 0.5},
		{"series/collegemsg-weekly.txt.gz", "", 0},
		{"raw/out.radoslaw_email", "1d", 0},
	} {
		series, err := graphio.ReadPaths([]string{testenv.Data(t, c.path)}, graphio.Options{Window: c.window})
		if err != nil {
			t.Fatal(err)
		}
		var links []int
		for step := range series.All() {
			links = append(links, len(step.Snapshot.Edges))
		}
		raised, caught, scored := alarms(links)
		t.Logf("%s: of %d steps, %d are flagged when halved, and %v as they are", c.path, scored, caught, raised)
		if float64(caught) < c.leastCaught*float64(scored) || len(raised) > scored/10 {
			t.Errorf("%s: too few were caught, or too many flagged", c.path)
		}
	}
}
