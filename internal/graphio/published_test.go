package graphio

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/linkcast/linkcast/internal/testenv"
)

func TestSavedFilesReadAsExpected(t *testing.T) {
	t.Parallel()
	var cases []struct {
		File, Error string
		Flags       []string
		Steps       [][][2]string
	}
	data, err := os.ReadFile("testdata/inputs/expected.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, &cases); err != nil {
		t.Fatal(err)
	}
	refusals := map[string][]string{
		"ambiguous-dates.csv": {"2 March 2026", "3 February 2026", "--date-order dmy", "--date-order mdy"},
		"short-row.csv":       {"line 3"},
		"no-time.csv":         {"no time column was found", `"source"`, `"target"`},
	}
	for _, c := range cases {
		t.Run(c.File, func(t *testing.T) {
			t.Parallel()
			o := options(t, strings.TrimPrefix(strings.Join(c.Flags, "="), "--"))
			series, err := ReadPaths([]string{filepath.Join("testdata/inputs", c.File)}, o)
			if c.Error != "" {
				wantRefusal(t, err, refusals[c.File]...)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			var got [][][2]string
			for step := range series.All() {
				got = append(got, pairs(step.Snapshot))
			}
			for _, step := range c.Steps {
				slices.SortFunc(step, func(a, b [2]string) int { return slices.Compare(a[:], b[:]) })
			}
			if diff := cmp.Diff(c.Steps, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func readData(t *testing.T, name, query string) *Series {
	t.Helper()
	series, err := ReadPaths([]string{testenv.Data(t, name)}, options(t, query))
	if err != nil {
		t.Fatal(err)
	}
	return series
}

func TestPublishedLogsGiveTheirCleanedSeries(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		raw, options, series string
		steps                int
	}{
		{"CollegeMsg.txt.gz", "window=7d", "collegemsg-weekly", 28},
		{"email-Eu-core-temporal.txt.gz", "window=7d", "email-eu-weekly", 75},
		{"out.radoslaw_email", "window=7d", "factory-email-weekly", 38},
		{"ia-radoslaw-email.edges", "window=7d", "factory-email-weekly", 38},
		{"soc-sign-bitcoinalpha.csv.gz", "window=28d cumulative", "bitcoin-alpha-cumulative", 48},
	} {
		t.Run(c.raw, func(t *testing.T) {
			t.Parallel()
			got := slices.Collect(readData(t, "raw/"+c.raw, c.options).All())
			want := slices.Collect(readData(t, "series/"+c.series+".txt.gz", "").All())
			if len(want) != c.steps || len(got) < c.steps {
				t.Fatalf("%d steps and %d cleaned ones, want %d", len(got), len(want), c.steps)
			}
			for i, step := range want {
				if !slices.Equal(pairs(got[i].Snapshot), pairs(step.Snapshot)) {
					t.Errorf("step %d has %d edges, want these %d", i+1, len(got[i].Snapshot.Edges), len(step.Snapshot.Edges))
				}
			}
		})
	}
}

func TestPublishedSnapshotsHaveTheirSizes(t *testing.T) {
	t.Parallel()
	for name, want := range map[string][2]int{"as19980201.txt": {3311, 5864}, "as19980202.txt": {3315, 5824}} {
		steps := slices.Collect(readData(t, "raw/"+name, "").All())
		if got := [2]int{len(steps[0].Snapshot.Nodes), len(steps[0].Snapshot.Edges)}; got != want || len(steps) != 1 {
			t.Errorf("%s: %d steps, the first with %v nodes and edges, want %v", name, len(steps), got, want)
		}
	}
}

func TestDGBEndsAreUAndI(t *testing.T) {
	t.Parallel()
	got := readData(t, "raw/ml_UCI-Msg.csv", "window=7d").Reading.Files[0].Roles()
	if want := `source = column 2 "u", target = column 3 "i", time = column 4 "ts"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSocioPatternsHasTheTimeFirst(t *testing.T) {
	t.Parallel()
	steps := slices.Collect(readData(t, "raw/workplace_InVS15_tij.dat.gz", "window=1d").All())
	nodes, links := map[string]bool{}, 0
	for _, step := range steps {
		links += len(step.Snapshot.Edges)
		for _, id := range step.Snapshot.Nodes {
			nodes[id] = true
		}
	}
	if len(nodes) != 217 || len(steps) != 12 || links != 7456 || len(steps[5].Snapshot.Nodes) != 0 {
		t.Errorf("%d nodes, %d steps, %d links; want 217, 12 (the sixth empty) and 7456", len(nodes), len(steps), links)
	}
	_, err := ReadPaths([]string{testenv.Data(t, "raw/workplace_InVS15_tij.dat.gz")}, options(t, ""))
	wantRefusal(t, err, "--columns time,source,target")
}

func TestMercatorFolderPairsEdgesWithCoordinates(t *testing.T) {
	t.Parallel()
	series := readData(t, "as-mercator", "")
	if series.Len() != 12 {
		t.Fatalf("%d steps, want 12", series.Len())
	}
	for step := range series.All() {
		if e := step.Snapshot.Embedding; e == nil || len(e.Nodes) != len(step.Snapshot.Nodes) {
			t.Errorf("%s lacks coordinates for some nodes", step.Label)
		}
	}
}

func TestPublishedFilesShowTheirKinds(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]string{
		"fb-forum.edges.gz": "bipartite", "CollegeMsg.txt.gz": "directed", "refugee-flows.csv.gz": "weighted directed", "as19980201.txt": "", "soc-sign-bitcoinalpha.csv.gz": "directed",
	} {
		if got := suggested(readData(t, "raw/"+name, "")); got != want {
			t.Errorf("%s: suggested %q, want %q", name, got, want)
		}
	}
}
