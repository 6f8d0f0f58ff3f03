package forecast

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/testenv"
)

// recentWeights steps through snapshots such as "ab cd", and returns the
// weights that are embedded at the last.
func recentWeights(t *testing.T, snapshots ...string) map[string]float64 {
	t.Helper()
	settings := DefaultSettings()
	settings.KeepNodes = true
	var (
		writer  Writer
		view    = NewView(settings)
		weights map[string]float64
	)
	for _, links := range snapshots {
		var builder graph.Builder
		for link := range strings.FieldsSeq(links) {
			if err := builder.Edge([]byte(link[:1]), []byte(link[1:])); err != nil {
				t.Fatal(err)
			}
		}
		snapshot, _ := builder.Snapshot()
		r := view.number(snapshot)
		edges, found := view.recentLinks(r)
		weights = map[string]float64{}
		for k, e := range edges {
			weights[r.names.ids[r.present[e.U]]+r.names.ids[r.present[e.V]]] += float64(found[k])
		}
		var err error
		_, view, err = writer.Step(t.Context(), view, snapshot, StepOptions{TriangleBytes: 1 << 20})
		if err != nil {
			t.Fatal(err)
		}
	}
	return weights
}

func TestEmbeddedLinksAreADecayedMeanOfTheSnapshots(t *testing.T) {
	t.Parallel()
	// One of the second step's three links lasts into the third.
	const (
		newest = minNewestWeight + (1-minNewestWeight)*1.5/4
		second = newest * (1 - newest)
		first  = second * (1 - newest)
		total  = newest + second + first
	)
	for name, c := range map[string]struct {
		snapshots []string
		want      map[string]float64
	}{
		"the first snapshot stands alone": {[]string{"ab bc"}, map[string]float64{"ab": 1, "bc": 1}},
		"old links are forgotten":         {[]string{"ab", "cd", "cd", "cd", "cd"}, map[string]float64{"cd": 0.9963}},
		"links that come and go": {[]string{"ab bc cd", "ab bd cd", "ab ac bc de"}, map[string]float64{
			"ab": 1, "ac": newest / total, "bc": (first + newest) / total,
			"bd": second / total, "cd": (first + second) / total, "de": newest / total,
		}},
	} {
		got := recentWeights(t, c.snapshots...)
		if len(got) != len(c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
		for link, want := range c.want {
			if math.Abs(got[link]-want) > 0.005 {
				t.Errorf("%s: %s weighs %.4f, want %.4f", name, link, got[link], want)
			}
		}
	}
}

// embeddings returns the embedding of each step of a network.
func embeddings(t *testing.T, snapshots ...*graph.Snapshot) (all []*graph.Embedding) {
	t.Helper()
	var writer Writer
	view := NewView(DefaultSettings())
	for _, snapshot := range snapshots {
		outcome, next, err := writer.Step(t.Context(), view, snapshot, StepOptions{TriangleBytes: 1 << 20})
		if err != nil {
			t.Fatal(err)
		}
		all, view = append(all, outcome.Embedding), next
	}
	return all
}

// movedShare is the share of the nodes in both embeddings that turned by more than an angle.
func movedShare(before, after *graph.Embedding, angle float64) float64 {
	last := map[string]float64{}
	for _, at := range before.Nodes {
		last[at.ID] = at.Theta
	}
	var moved, common float64
	for _, at := range after.Nodes {
		if theta, found := last[at.ID]; found {
			common++
			if math.Abs(math.Remainder(at.Theta-theta, 2*math.Pi)) > angle {
				moved++
			}
		}
	}
	return moved / common
}

func TestNodesStayWhereTheyWereBetweenEqualSnapshots(t *testing.T) {
	t.Parallel()
	// Links fall at random, so no node has a good place to hold it.
	draw := func(seed uint64) *graph.Snapshot {
		random := rand.New(rand.NewPCG(seed, 1))
		var builder graph.Builder
		for range 600 {
			if err := builder.Edge(fmt.Append(nil, random.IntN(150)), fmt.Append(nil, random.IntN(150))); err != nil {
				t.Fatal(err)
			}
		}
		snapshot, _ := builder.Snapshot()
		return snapshot
	}
	steps := embeddings(t, draw(1), draw(1), draw(2), draw(2))
	for _, step := range []int{1, 3} {
		if share := movedShare(steps[step-1], steps[step], 0.1); share >= 0.01 {
			t.Errorf("%.1f%% of the nodes moved at step %d", 100*share, step+1)
		}
	}
	if share := movedShare(steps[1], steps[2], 0.1); share < 0.5 {
		t.Errorf("only %.1f%% of the nodes followed their new links", 100*share)
	}
}

func TestAccuracyFewInternetNodesJumpBetweenWeeks(t *testing.T) {
	t.Parallel()
	testenv.SkipUnlessAccuracy(t)
	series, err := graphio.ReadPaths([]string{testenv.Data(t, "series/as-weekly.txt.gz")}, graphio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var weeks []*graph.Snapshot
	for week := range series.All() {
		weeks = append(weeks, week.Snapshot)
	}
	steps := embeddings(t, weeks[:12]...)
	for week := 1; week < len(steps); week++ {
		if share := movedShare(steps[week-1], steps[week], 1); share >= 0.02 {
			t.Errorf("%.1f%% of the nodes moved by a radian in week %d", 100*share, week+1)
		}
	}
}
