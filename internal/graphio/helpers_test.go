package graphio

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line may choose another
	m.Run()
}

// options parses "name=value name=value".
func options(tb testing.TB, query string) Options {
	tb.Helper()
	o := Options{AsFlags: true}
	for item := range strings.FieldsSeq(query) {
		name, value, _ := strings.Cut(item, "=")
		set(tb, &o, name, value)
	}
	return o
}

// set sets an option, or a setting of the network. That for two sides is "sided", to tell it from the prefixes.
func set(tb testing.TB, o *Options, name, value string) {
	tb.Helper()
	if setting := map[string]*bool{"directed": &o.Kind.Directed, "weighted": &o.Kind.Weighted, "sided": &o.Kind.Bipartite}[name]; setting != nil {
		*setting = true
	} else if err := o.Set(name, value); err != nil {
		tb.Fatal(err)
	}
}

func readText(tb testing.TB, text, query string) (*Series, error) {
	tb.Helper()
	return ReadSeries([]Source{ReaderSource("", strings.NewReader(text))}, options(tb, query))
}

func pairs(s *graph.Snapshot) [][2]string {
	all := make([][2]string, len(s.Edges))
	for i, e := range s.Edges {
		all[i] = [2]string{s.Nodes[e.U], s.Nodes[e.V]}
	}
	return all
}

// sketch writes a series as "a~b b~c / / c~d", or with direction and weights as "a>b:2".
func sketch(s *Series) string {
	var words []string
	for step := range s.All() {
		if step.Number > 1 {
			words = append(words, "/")
		}
		s := step.Snapshot
		for a := range s.Arcs() {
			word := s.Nodes[a.Source] + "~" + s.Nodes[a.Target]
			if s.Kind.Directed || s.Kind.Bipartite {
				word = s.Nodes[a.Source] + ">" + s.Nodes[a.Target]
			}
			if s.Kind.Weighted {
				word += fmt.Sprint(":", a.Weight)
			}
			words = append(words, word)
		}
	}
	return strings.Join(words, " ")
}

func labels(s *Series) (all []string) {
	for step := range s.All() {
		all = append(all, step.Label)
	}
	return all
}

func wantRefusal(tb testing.TB, err error, phrases ...string) {
	tb.Helper()
	if _, ok := errors.AsType[*fault.Error](err); !ok {
		tb.Fatalf("got %v, want a refusal that says %q", err, phrases)
	}
	for _, phrase := range phrases {
		if !strings.Contains(err.Error(), phrase) {
			tb.Errorf("the refusal %q does not say %q", err, phrase)
		}
	}
}

func wantNote(tb testing.TB, r Reading, phrase string) {
	tb.Helper()
	if !slices.ContainsFunc(r.Notes, func(note string) bool { return strings.Contains(note, phrase) }) {
		tb.Errorf("no note says %q among %q", phrase, r.Notes)
	}
}

// reading is a file, its options, and the right result.
type reading struct {
	name, text, options string
	want                string // as sketch writes it
	note                string
	refusal             []string
}

func checkReadings(t *testing.T, cases []reading) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			read := func(o Options) (*Series, error) {
				return ReadSeries([]Source{ReaderSource("", strings.NewReader(c.text))}, o)
			}
			series, err := read(options(t, c.options))
			checkHints(t, options(t, c.options), read)
			if c.refusal != nil {
				if err == nil {
					t.Fatalf("read as %s", sketch(series))
				}
				wantRefusal(t, err, c.refusal...)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if got := sketch(series); got != c.want {
				t.Errorf("got %s, want %s\n%+v", got, c.want, series.Reading)
			}
			if c.note != "" {
				wantNote(t, series.Reading, c.note)
			}
		})
	}
}
