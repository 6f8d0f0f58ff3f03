package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/testenv"
)

func TestMain(m *testing.M) { servertest.Main(m) }

// invocation is what a run of the program wrote and returned.
type invocation struct {
	t        *testing.T
	out, err string
	status   int
}

func invoke(t *testing.T, args ...string) invocation {
	var out, err strings.Builder
	status := run(t.Context(), args, &out, &err)
	return invocation{t, out.String(), err.String(), status}
}

// against returns a function that runs the program against a server.
func against(t *testing.T, s *servertest.Server) func(args ...string) invocation {
	return func(args ...string) invocation { return invoke(t, append(args, "--server", s.URL)...) }
}

func (i invocation) want(status int, phrases ...string) invocation {
	i.t.Helper()
	if i.status != status {
		i.t.Fatalf("status %d, want %d:\n%s%s", i.status, status, i.out, i.err)
	}
	for _, phrase := range phrases {
		if !strings.Contains(i.out+i.err, phrase) {
			i.t.Errorf("the output does not say %q:\n%s%s", phrase, i.out, i.err)
		}
	}
	return i
}

// followCurl requests the address in the curl line, and returns the probability.
func (i invocation) followCurl(s *servertest.Server, headers ...string) float64 {
	i.t.Helper()
	match := regexp.MustCompile(`curl .*'` + regexp.QuoteMeta(s.URL) + `([^']*)'\n`).FindStringSubmatch(i.out)
	if match == nil {
		i.t.Fatalf("no curl line in:\n%s", i.out)
	}
	return servertest.Decode[struct{ Probability float64 }](s.Get(match[1], headers...).Want(http.StatusOK)).Probability
}

func tempFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// mailLog writes some days of mail among 30 people, of whom a few write each day. Day 3 is quiet.
func mailLog(days int) string {
	random, text := rand.New(rand.NewPCG(1, 1)), "Date,Sender,Recipient\n"
	for day := 1; day <= days; day++ {
		for hour := 0; hour < 9 && day != 3; hour++ {
			from := random.IntN(30)
			text += fmt.Sprintf("2026-03-%02d %02d:00,p%d,p%d\n", day, hour, from, (from+1+random.IntN(3))%30)
		}
	}
	return text
}

func TestImportEndsWithAForecastThatWorks(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t, func(c *server.Config) { c.WriteToken = []string{"a-long-enough-secret"} })
	linkcast, file := against(t, s), tempFile(t, "e.csv", "from;to\nO'Neil & Co;Zoë #1\n")
	linkcast("import", file, "--network", "n").want(exitFailure, "--token")
	result := linkcast("import", file, "--network", "n", "--token", "a-long-enough-secret").want(0, "semicolon", `source = column 1 "from"`, "$LINKCAST_TOKEN")
	if p := result.followCurl(s, "Authorization", "Bearer a-long-enough-secret"); p < 0.5 || strings.Contains(result.out+result.err, "secret") {
		t.Errorf("probability %v after:\n%s%s", p, result.out, result.err)
	}
}

func TestNothingIsStoredByADryRunOrFromABadFile(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	linkcast := against(t, s)
	linkcast("import", tempFile(t, "mail.csv", mailLog(8)), "--window", "1d", "--network", "n", "--dry-run").want(0, "8 steps", "--keep-nodes", "cut short", "Nothing was sent")
	linkcast("import", tempFile(t, "mail.csv", mailLog(8)+"2026-03-09,p1\n"), "--window", "1d", "--network", "n").want(exitFailure, "mail.csv: line 65")
	linkcast("import", tempFile(t, "e.txt", "a b\n"), "--network", "n", "--omega1", "0.5").want(exitFailure, "omega2 is missing")
	linkcast("import", tempFile(t, "e.txt", "a b\n"), "--network", "a/b").want(exitFailure, "network name")
	linkcast("import", tempFile(t, "e.txt", "a b\n")).want(exitFailure, "--network")
	if got := servertest.Decode[struct{ Networks []struct{} }](s.Get("/v1/networks")); len(got.Networks) > 0 {
		t.Error("a network was created")
	}
}

func TestEverySettingHasAFlag(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	against(t, s)("import", tempFile(t, "e.txt", "x a b\n"), "--network", "n", "--columns", "-,source,target", "--keep-nodes", "--model", "adaptive", "--fit", "paper",
		"--ewma-beta", "0.5", "--parameter-smoothing", "0.75", "--new-link-temperature", "snapshot", "--omega1", "0.1", "--omega2", "0", "--lambda", "3").want(0, "source=a&target=b")
	got := servertest.Decode[struct{ Settings json.RawMessage }](s.Get("/v1/networks/n")).Settings
	if want := `{"fit":"paper","ewma_beta":0.5,"parameter_smoothing":0.75,"new_link_temperature":"snapshot","parameters":{"omega1":0.1,"omega2":0,"lambda":3},"keep_nodes":true,"model":"adaptive","directed":false,"weighted":false,"bipartite":false}`; string(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
	help := invoke(t, "import", "--help").want(0)
	for _, name := range graphio.OptionNames() {
		help.want(0, "--"+strings.ReplaceAll(name, "_", "-"))
	}
}

func TestARestoredNetworkGivesTheSameAnswersAndGoesOnAlike(t *testing.T) {
	t.Parallel()
	for name, settings := range map[string][]string{"n.jsonl": nil, "n.jsonl.gz": {"--keep-nodes", "--model", "adaptive"}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			first, second := servertest.Start(t), servertest.Start(t)
			path := filepath.Join(t.TempDir(), name)
			against(t, first)(append([]string{"import", tempFile(t, "mail.csv", mailLog(6)), "--window", "1d", "--network", "n"}, settings...)...).want(0)
			first.Do(http.MethodPut, "/v1/networks/n/watch", `{"pairs": [["p1", "p2"]]}`).Want(http.StatusOK)
			against(t, first)("export", "--network", "n", path).want(0, "step 6")
			against(t, second)("import", path).want(0, "6 sent")
			against(t, first)("import", path).want(0, "0 sent")
			wantSameAnswers(t, first, second)
			for _, s := range []*servertest.Server{first, second} {
				against(t, s)("import", tempFile(t, "mail.csv", mailLog(8)), "--window", "1d", "--network", "n").want(0, "2 sent, 6 there already")
			}
			wantSameAnswers(t, first, second)
			if a, b := against(t, first)("export", "--network", "n").want(0), against(t, second)("export", "--network", "n"); a.out != b.out {
				t.Errorf("the exports differ:\n%s\n%s", a.out, b.out)
			}
		})
	}
}

func wantSameAnswers(t *testing.T, first, second *servertest.Server) {
	t.Helper()
	for _, route := range []string{"top?kind=new&limit=1000", "top?kind=returning&limit=1000", "top?kind=ending&limit=1000", "calibration", "watch"} {
		if diff := cmp.Diff(first.Get("/v1/networks/n/"+route).Want(http.StatusOK).Body, second.Get("/v1/networks/n/"+route).Body); diff != "" {
			t.Errorf("%s: %s", route, diff)
		}
	}
}

func TestCollegeMessagesImportAsPublished(t *testing.T) {
	t.Parallel()
	if os.Getenv("LINKCAST_TEST_LONG") == "" {
		t.Skip("set LINKCAST_TEST_LONG to run this")
	}
	file, s := testenv.Data(t, "raw/CollegeMsg.txt.gz"), servertest.Start(t)
	result := against(t, s)("import", file, "--window", "7d", "--keep-nodes", "--network", "college").want(0, "28 sent")
	if p := result.followCurl(s); p <= 0 || p >= 1 {
		t.Errorf("probability %v", p)
	}
}

func TestEmbedWritesBothFormatsAndImportTakesThem(t *testing.T) {
	t.Parallel()
	edges := tempFile(t, "week1.csv", "New York,Lima\nLima,Quito\nQuito,New York\nOslo,Rome\n")
	var embeddings []*graph.Embedding
	for format, name := range map[string]string{"json": "week1.embedding.json", "mercator": "week1.inf_coord"} {
		text := invoke(t, "embed", edges, "--format", format).want(0, "5 nodes and 4 edges").out
		e, err := graphio.ReadEmbedding(strings.NewReader(text), graphio.Options{})
		if err != nil || len(e.Nodes) != 5 {
			t.Fatalf("%s: %v in\n%s", format, err, text)
		}
		embeddings = append(embeddings, e)
		coordinates := filepath.Join(filepath.Dir(edges), name)
		if err := os.WriteFile(coordinates, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		s := servertest.Start(t)
		against(t, s)("import", edges, coordinates, "--network", "n").want(0, name)
		if body := s.Get("/v1/networks/n/snapshots/1").Body; !strings.Contains(body, `"source":"supplied"`) {
			t.Errorf("%s: the coordinates were not used: %s", format, body)
		}
	}
	if diff := cmp.Diff(embeddings[0], embeddings[1], cmpopts.EquateApprox(0, 1e-9)); diff != "" {
		t.Error(diff)
	}
}

func TestTextFromFilesCannotDriveTheTerminal(t *testing.T) {
	t.Parallel()
	result := invoke(t, "import", tempFile(t, "\x1b[2J.csv", "from,to,\x1b]0;x\a\na,b,1\n"), "--dry-run").want(0, `\x1b[2J`)
	if strings.ContainsAny(result.out+result.err, "\x1b\a") {
		t.Errorf("control characters in %q", result.out+result.err)
	}
}

func TestUsage(t *testing.T) {
	t.Parallel()
	invoke(t).want(0, "import", "export", "embed")
	invoke(t, "help").want(0, "import", "export", "embed")
	invoke(t, "help", "top").want(0, invoke(t, "top", "--help").want(0, "--min-probability").out)
	invoke(t, "help", "tpo").want(exitUsage, `"top"`)
	invoke(t, "version").want(0, invoke(t, "--version").want(0, "linkcast ").out)
	invoke(t, "embed", "--formt", "json").want(exitUsage, "--format")
	invoke(t, "embed", filepath.Join(t.TempDir(), "absent")).want(exitFailure, "absent", "no such file")
}
