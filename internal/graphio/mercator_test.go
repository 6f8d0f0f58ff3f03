package graphio

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio/decode"
)

const mercatorSample = `# Parameters
#   - nb. vertices:      2
#   - beta:              2
#   - mu:                0.04
#   - radius_S1:         100
#   - radius_H2:         17.0344
#        Vertex       Inf.Kappa       Inf.Theta    Inf.Hyp.Rad.
              b               5             1.5               0
              a             0.5               4               0
`

func TestMercatorCoordinatesFollowFromKappa(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		beta                string
		temperature, scaleA float64 // a = √100 / (√0.04 · 0.5)^e
	}{{"2", 0.5, 100}, {"0.5", 2, 1000}} {
		for _, radius := range []string{"17.0344", "-3", "nan"} {
			text := strings.NewReplacer("beta:              2", "beta: "+c.beta, "17.0344", radius).Replace(mercatorSample)
			e, err := ReadEmbedding(strings.NewReader(text), Options{})
			if err != nil {
				t.Fatal(err)
			}
			a, b := e.Nodes[0], e.Nodes[1]
			scaleA, scaleB := math.Exp(graph.LogScale(a.R, e.Radius)), math.Exp(graph.LogScale(b.R, e.Radius))
			if a.ID != "a" || a.Theta != 4 || e.Temperature != c.temperature || e.Radius <= 0 || math.Abs(scaleA/c.scaleA-1) > 1e-12 || math.Abs(scaleB-10) > 1e-11 {
				t.Errorf("β %s, radius %s: %+v has the scales %v and %v", c.beta, radius, e, scaleA, scaleB)
			}
		}
	}
}

func TestWrittenMercatorFilesReadBack(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		want := &graph.Embedding{Radius: rapid.Float64Range(1, 40).Draw(t, "radius"), Temperature: rapid.Float64Range(0.05, 10).Draw(t, "T"), Nodes: []graph.Point{}}
		for _, id := range rapid.SliceOfDistinct(rapid.StringMatching(`[a-c#%"é{]([a-c "#,]{0,3}[a-c"])?`), rapid.ID).Draw(t, "ids") {
			want.Nodes = append(want.Nodes, graph.Point{ID: id, R: rapid.Float64Range(-5, 40).Draw(t, "r"), Theta: rapid.Float64Range(0, 2*math.Pi).Draw(t, "θ")})
		}
		var file bytes.Buffer
		if err := want.Canonicalize(); err != nil {
			t.Fatal(err)
		}
		if err := WriteMercator(&file, want, 4); err != nil {
			t.Fatal(err)
		}
		got, err := ReadEmbedding(&file, Options{})
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9)); err != nil || diff != "" {
			t.Fatal(err, diff)
		}
	})
}

func TestMercatorFilesHoldNoControlCharacters(t *testing.T) {
	t.Parallel()
	for _, id := range []string{"a\nb", "\x1b[2J", "\u009b2J"} {
		var file bytes.Buffer
		err := WriteMercator(&file, &graph.Embedding{Radius: 4, Temperature: 0.5, Nodes: []graph.Point{{ID: id}}}, 1)
		wantRefusal(t, err, "use JSON")
		if file.Len() > 0 {
			t.Errorf("%q was written", file.String())
		}
	}
}

func TestJSONEmbeddingsTakeIntegerIDs(t *testing.T) {
	t.Parallel()
	text := decode.ByteOrderMark + ` {"radius": 9, "temperature": 0.5, "nodes": [{"id": "b", "r": 1, "theta": 2}, {"id": 9007199254740993, "r": 3, "theta": 0}]}`
	got, err := ReadEmbedding(strings.NewReader(gzipped(text)), Options{})
	want := &graph.Embedding{Radius: 9, Temperature: 0.5, Nodes: []graph.Point{{ID: "9007199254740993", R: 3}, {ID: "b", R: 1, Theta: 2}}}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func TestBadEmbeddingsNameTheirFault(t *testing.T) {
	t.Parallel()
	edited := func(from, to string) string { return strings.Replace(mercatorSample, from, to, 1) }
	for text, phrases := range map[string][]string{
		edited("#   - mu:", "# "):                 {"mu"},
		edited("0.04", "0"):                       {"mu", "above 0"},
		edited("0.5 ", "nan "):                    {"line 9", "kappa"},
		edited("1.5", "inf"):                      {"line 8", "theta"},
		edited("  a  ", "  b  "):                  {"line 9", "line 8"},
		edited("vertices:      2", "vertices: 3"): {"2 rows", "3 vertices"},
		"1 2\n2 3\n":                              {"line 1", "not a row of a Mercator"},
		`{"radius": 1, "nodes": []}`:              {"temperature"},
		`{"radius": 1, "temperature": 1} {}`:      {"text follows"},
		`{"radius": 1, "temperature": 1, "x": 1}`: {`"x"`},
		`{"radius": 1, "temperature": 1, "nodes": [{"id": "a", "r": 1}]}`:     {"nodes[0]", "theta"},
		`{"radius": 1, "temperature": 1, "nodes": [{"id": "a", "r": 1e999}]}`: {"nodes.r"},
	} {
		_, err := ReadEmbedding(strings.NewReader(text), Options{})
		wantRefusal(t, err, phrases...)
	}
}
