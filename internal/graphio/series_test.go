package graphio

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/linkcast/linkcast/internal/graph"
)

func readFolder(t *testing.T, files map[string]string, query string) (*Series, error) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return ReadPaths([]string{dir}, options(t, query))
}

func TestAFolderIsReadInNaturalOrder(t *testing.T) {
	t.Parallel()
	series, err := readFolder(t, map[string]string{
		"week10.edge": "c d\n", "Week2.CSV": "from,to\nb,c\n", "week3.edge": "", "week1.edge.gz": gzipped("a b\n"),
		"week1.inf_coord": mercatorSample, "week1.inf_log": "x", "README.md": "x", ".DS_Store": "x",
	}, "")
	if err != nil {
		t.Fatal(err)
	}
	steps := slices.Collect(series.All())
	if got := sketch(series); got != "a~b / b~c / / c~d" || !slices.Equal(labels(series), []string{"week1", "Week2", "week3", "week10"}) {
		t.Errorf("got %s, labelled %q", got, labels(series))
	}
	if steps[0].Snapshot.Embedding == nil || steps[1].Snapshot.Embedding != nil {
		t.Error("only the first step should have coordinates")
	}
	wantNote(t, series.Reading, "README.md")
	wantNote(t, series.Reading, "has no edges")
}

func TestNamesThatMayNotSortByTimeAreNoted(t *testing.T) {
	t.Parallel()
	for _, names := range [][2]string{{"spring.txt", "autumn.txt"}, {"2026-jan.txt", "2026-feb.txt"}, {"01-02-2026.txt", "15-01-2026.txt"}} {
		series, err := readFolder(t, map[string]string{names[0]: "a b\n", names[1]: "b c\n"}, "")
		if err != nil {
			t.Fatal(err)
		}
		wantNote(t, series.Reading, "order of their names")
	}
}

func TestLogsInSeveralFilesShareTheirWindowsAndDateOrder(t *testing.T) {
	t.Parallel()
	series, err := readFolder(t, map[string]string{"1.csv": "from,to,date\na,b,06/03/2026\n", "2.csv": "date;to;from\n13/03/2026;c;b\n"}, "window=7d")
	if err != nil || sketch(series) != "a~b / b~c" {
		t.Errorf("got %+v, %v", series, err)
	}
}

func TestAFolderIsRefusedWithTheFileAtFault(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		files   map[string]string
		phrases []string
	}{
		{map[string]string{"1.txt": "a b\n", "2.txt": "a b\nb\n"}, says("2.txt: line 2")},
		{map[string]string{"1.txt": "a b\n", "1.txt.gz": gzipped("a b\n")}, says("twice")},
		{map[string]string{"1.txt": "a b\n", "2.inf_coord": mercatorSample}, says("2.inf_coord", "no edge list")},
		{map[string]string{"1.txt": "a b\n", "1.inf_coord": "a 1 1 1\n"}, says("1.inf_coord", "beta")},
		{map[string]string{"1.txt": "source target step\na b 1\n", "2.txt": "a b\n"}, says("2.txt", "no step column")},
		{map[string]string{}, says("no file")},
	} {
		_, err := readFolder(t, c.files, "")
		wantRefusal(t, err, c.phrases...)
	}
}

func TestOneSnapshotIsNeverSilentlySeveralSteps(t *testing.T) {
	t.Parallel()
	_, _, _, err := ReadSnapshot(strings.NewReader("source target step\na b 1\nb c 2\n"), Options{})
	wantRefusal(t, err, "line 3", "one snapshot")
	_, _, r, err := ReadSnapshot(strings.NewReader("a b 1700000000\nb c 1800000000\n"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantNote(t, r, "seems to hold times")
	_, _, r, err = ReadSnapshot(strings.NewReader("a b\nb c\n"), Options{})
	if err != nil || len(r.Notes) > 0 {
		t.Errorf("a plain edge list: notes %q, error %v", r.Notes, err)
	}
}

func TestMessagesSpellOptionsAsTheCallerDoes(t *testing.T) {
	t.Parallel()
	_, err := ReadSeries([]Source{ReaderSource("", strings.NewReader(events("date", "02/03/2026")))}, Options{Window: "7d"})
	wantRefusal(t, err, "date_order=dmy")
	var o Options
	for _, name := range OptionNames() {
		before := o
		if err := o.Set(name, "1"); err != nil || o == before {
			t.Errorf("setting %s changed nothing (%v)", name, err)
		}
	}
	wantRefusal(t, o.Set("cumulative", "perhaps"), "cumulative", "true or false")
	wantRefusal(t, o.Set("windows", "7d"), `"windows"`, "window")
}

func TestAnyTableMatchesTheGraphBuiltFromItsRows(t *testing.T) {
	t.Parallel()
	id := rapid.StringMatching(`[a-c1é"]([a-c ,;|"\t]{0,2}[a-c])?`)
	rapid.Check(t, func(t *rapid.T) {
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma, w.UseCRLF = rapid.SampledFrom([]rune(",;|\t")).Draw(t, "separator"), rapid.Bool().Draw(t, "CRLF")
		cumulative := rapid.Bool().Draw(t, "cumulative")
		_ = w.Write([]string{"step", "source", "target"})
		builders := make([]graph.Builder, 3)
		for i := range rapid.IntRange(3, 30).Draw(t, "rows") {
			source, target, step := id.Draw(t, "source"), id.Draw(t, "target"), i%3
			_ = w.Write([]string{fmt.Sprint(step + 5), source, target})
			for s := step; s == step || cumulative && s < 3; s++ {
				_ = builders[s].Edge([]byte(source), []byte(target))
			}
		}
		w.Flush()
		series, err := ReadSeries([]Source{ReaderSource("", strings.NewReader(text.String()))}, Options{Cumulative: cumulative})
		if err != nil || series.Len() != 3 {
			t.Fatalf("%q: %v", text.String(), err)
		}
		for step := range series.All() {
			want, dropped := builders[step.Number-1].Snapshot()
			if diff := cmp.Diff(want, step.Snapshot, cmpopts.EquateEmpty()); diff != "" || !cumulative && dropped != step.Dropped {
				t.Fatalf("step %d of %q dropped %v, want %v\n%s", step.Number, text.String(), step.Dropped, dropped, diff)
			}
		}
	})
}

// Nothing but their values says that these rows are all edges, in their first two columns.
func TestPlainEdgeListsAreNeverMisread(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		separator := rapid.SampledFrom([]string{" ", "\t", ",", ";", "|", ", "}).Draw(t, "separator")
		format := rapid.SampledFrom([]string{"%d", "n%d", "node%d", "user_%d", "v%d", "10.0.0.%d", "AS%d", "u%d@example.org", "%x", "%03d"}).Draw(t, "id")
		weighted := rapid.Bool().Draw(t, "weighted")
		var text strings.Builder
		var b graph.Builder
		for range rapid.IntRange(1, 12).Draw(t, "rows") {
			cells := []string{fmt.Sprintf(format, rapid.IntRange(0, 9).Draw(t, "u")), fmt.Sprintf(format, rapid.IntRange(0, 9).Draw(t, "v"))}
			_ = b.Edge([]byte(cells[0]), []byte(cells[1]))
			if weighted {
				cells = append(cells, fmt.Sprint(rapid.IntRange(1, 5).Draw(t, "weight")))
			}
			text.WriteString(strings.Join(cells, separator) + "\n")
		}
		want, _ := b.Snapshot()
		got, _, _, err := ReadSnapshot(strings.NewReader(text.String()), Options{})
		if err != nil && weighted && strings.Contains(err.Error(), "choose with columns") {
			return // a few rows can look like "time source target" by chance
		}
		if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); err != nil || diff != "" {
			t.Fatalf("%q: %v\n%s", text.String(), err, diff)
		}
	})
}

func TestSummaryNoticesNodesThatComeAndGo(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]Summary{
		"a b 1\nb c 1\na b 3\nb a 3\nc d 3\n": {Steps: 3, FirstLabel: "1", LastLabel: "3", Nodes: 4, MaxEdges: 2, Dropped: graph.Dropped{Repeats: 1}},
		"a b 1\nc d 2\na b 3\n":               {Steps: 3, FirstLabel: "1", LastLabel: "3", Nodes: 4, MinEdges: 1, MaxEdges: 1, NodesComeAndGo: true},
	} {
		series, err := readText(t, text, "columns=source,target,step")
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, series.Summary()); diff != "" {
			t.Error(diff)
		}
	}
}

// BenchmarkReadSnapshot reads a million edges, beside encoding/csv merely splitting them.
func BenchmarkReadSnapshot(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	text := repeated(1_000_000, func(int) string { return fmt.Sprintf("%d,%d", random.IntN(200_000), random.IntN(200_000)) })
	start := time.Now()
	if _, err := csv.NewReader(strings.NewReader(text)).ReadAll(); err != nil {
		b.Fatal(err)
	}
	baseline := time.Since(start)
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, _, _, err := ReadSnapshot(strings.NewReader(text), Options{}); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/baseline.Seconds(), "x-csv-split")
}
