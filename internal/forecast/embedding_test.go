package forecast

import (
	"math"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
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
