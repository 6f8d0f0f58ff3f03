package transfer

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/period"
)

// versionOne must open in every later release.
const versionOne = `{"format":"linkcast-export","version":1,"network":"n","settings":{"fit":"predictive","ewma_beta":0.3,"parameter_smoothing":0.25,"new_link_temperature":"one","keep_nodes":true,"model":"closed_form"},"watch":[["a","b"]],"steps":2}
{"step":1,"label":"first","edges":[["a","b"]],"nodes":["c"],"embedding":{"radius":4,"temperature":0.5,"nodes":[{"id":"a","r":1,"theta":0},{"id":"b","r":2,"theta":1},{"id":"c","r":3,"theta":2}]}}
{"step":2,"edges":[]}
`

func TestVersionOneOpens(t *testing.T) {
	t.Parallel()
	is, whole := IsArchive(strings.NewReader(versionOne))
	archive, err := OpenArchive(whole)
	if !is || err != nil {
		t.Fatal(is, err)
	}
	defer archive.Close()
	var got []string
	for step, err := range archive.All() {
		got = append(got, fmt.Sprint(step.Label, step.Snapshot.Nodes, step.Snapshot.Edges, step.Snapshot.Embedding != nil, err))
	}
	if want := []string{"first[a b c] [{0 1}] true <nil>", "[] [] false <nil>"}; !slices.Equal(got, want) || !*archive.Settings.KeepNodes {
		t.Errorf("got %q, want %q", got, want)
	}
}

// versionTwo must open in every later release.
const versionTwo = `{"format":"linkcast-export","version":2,"network":"n","settings":{"directed":false,"weighted":true,"bipartite":true},"steps":1}
{"step":1,"start":"2026-03-23T00:00:00+01:00","end":"2026-03-30T00:00:00+02:00","time_zone":"Europe/Berlin","edges":[["b","a",2.5]],"nodes":["c"],"right":["d"]}
`

func TestExportsGiveTheirStepsPeriodsWeightsAndSides(t *testing.T) {
	t.Parallel()
	for export, want := range map[string]string{
		versionTwo: "2026-03-23 00:00:00 +0100 CET Europe/Berlin [2.5] [2 1 0 2]",
		strings.Replace(versionOne, "first", "2026-W13", 1): "2026-03-23 00:00:00 +0000 unknown unknown [] []",
	} {
		archive, err := OpenArchive(strings.NewReader(export))
		if err != nil {
			t.Fatal(err)
		}
		for step, err := range archive.All() {
			p := period.Of(step.Start, step.End)
			if got := fmt.Sprintf("%v %v %v %v", p.Start, p.Zone, step.Snapshot.Weights, step.Snapshot.Sides); step.Number == 1 && got != want || err != nil {
				t.Errorf("got %s, %v; want %s", got, err, want)
			}
		}
		archive.Close()
	}
}

func TestOtherFilesPassUntouched(t *testing.T) {
	t.Parallel()
	for _, text := range []string{"", "\x1f\x8b broken", strings.Repeat("a b\n", 100_000)} {
		is, whole := IsArchive(strings.NewReader(text))
		if got, _ := io.ReadAll(whole); is || string(got) != text {
			t.Errorf("%.20q: an export (%v), or changed to %.20q", text, is, got)
		}
	}
}

func TestADamagedExportIsRefusedBeforeAnythingIsSent(t *testing.T) {
	t.Parallel()
	for size := range len(versionOne) - 1 {
		if _, err := OpenArchive(strings.NewReader(versionOne[:size])); err == nil {
			t.Errorf("an export cut to %d bytes opened", size)
		}
	}
	for _, c := range [][3]string{
		{`"version":1`, `"version":99,"novelty":1`, "newer linkcast"},
		{`"steps":2`, `"steps":3`, "cut short after 2 of its 3"},
		{`"steps":2`, `"steps":1`, "goes on"},
		{`"step":2`, `"step":3`, "line 3"},
		{`"temperature":0.5`, `"temperature":0`, "line 2: embedding.temperature"},
		{`"edges":[["a","b"]]`, `"edges":[["a"]]`, "edges[0]"},
		{`"ewma_beta":0.3`, `"ewma_beta":3`, "ewma_beta"},
	} {
		_, err := OpenArchive(strings.NewReader(strings.Replace(versionOne, c[0], c[1], 1)))
		wantError(t, err, c[2])
	}
}
