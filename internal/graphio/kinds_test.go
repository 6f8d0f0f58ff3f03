package graphio

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// Each case gives flags, and then the nodes in all and the edges of each step, or says in words what a note or an error must say.
func TestKindsOfFileReadAsExpected(t *testing.T) {
	t.Parallel()
	var cases []struct {
		File, Note, Error string
		Flags             []string
		Nodes             int
		Edges             []int
	}
	data, err := os.ReadFile("testdata/kinds/expected.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, &cases); err != nil {
		t.Fatal(err)
	}
	phrases := map[string][]string{
		"names --split": {"--split semicolon"},
		"counts the rows of 0 or NA, and names --skip-zero": {"4 rows have 0 or no value", "--skip-zero"},
		"names --bipartite":                     {"--bipartite"},
		"says that line 1 was taken for counts": {"line 1 was taken for the counts"},
		"names line 3 and --skip-incomplete":    {"line 3", "--skip-incomplete"},
		"counts the rows":                       {"3 rows have no source or no target"},
		"says that every row was taken for a comment, and names --comments none":  {"every row", "--comments none"},
		"its first hint is --columns=-,source,time,target or the same by heading": {"as with --columns=-,source,time,target"},
		"says that it is cut short": {"cut short", "6 rows", "there are 2"},
	}
	for _, c := range cases {
		t.Run(c.File+" "+strings.Join(c.Flags, " "), func(t *testing.T) {
			t.Parallel()
			o := Options{AsFlags: true}
			for flag := range strings.SplitSeq(" "+strings.Join(c.Flags, " "), " --") {
				if name, value, _ := strings.Cut(strings.TrimSpace(flag), " "); name != "" {
					set(t, &o, strings.ReplaceAll(name, "-", "_"), value)
				}
			}
			read := func(o Options) (*Series, error) {
				return ReadPaths([]string{filepath.Join("testdata/kinds", c.File)}, o)
			}
			checkHints(t, o, read)
			checkHints(t, Options{AsFlags: true}, read)
			if said := c.Note + c.Error; said != "" && phrases[said] == nil {
				t.Fatalf("no phrases stand for %q", said)
			}
			series, err := read(o)
			if c.Error != "" {
				wantRefusal(t, err, phrases[c.Error]...)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			legacy := o
			legacy.Legacy = true
			if before, err := read(legacy); err == nil && !strings.HasPrefix(sketch(series), sketch(before)) && !series.Reading.Corrected {
				t.Errorf("the reading does not say that it was once %s", sketch(before))
			}
			for _, phrase := range phrases[c.Note] {
				wantNote(t, series.Reading, phrase)
			}
			var edges []int
			for step := range series.All() {
				edges = append(edges, len(step.Snapshot.Edges))
			}
			if nodes := series.Summary().Nodes; c.Edges != nil && (nodes != c.Nodes || !slices.Equal(edges, c.Edges)) {
				t.Errorf("%d nodes and %v edges, want %d and %v\n%s\n%+v", nodes, edges, c.Nodes, c.Edges, sketch(series), series.Reading)
			}
		})
	}
}
