package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

// decoded returns the JSON that was printed.
func decoded[T any](i invocation) (document T) {
	i.t.Helper()
	if err := json.Unmarshal([]byte(i.want(0).out), &document); err != nil {
		i.t.Fatalf("%v in %s", err, i.out)
	}
	return document
}

// rows returns the CSV that was printed, without its headings.
func (i invocation) rows() [][]string {
	i.t.Helper()
	rows, err := csv.NewReader(strings.NewReader(i.want(0).out)).ReadAll()
	if err != nil || len(rows) == 0 {
		i.t.Fatalf("%v in %s", err, i.out)
	}
	return rows[1:]
}

// wantLine requires a line that holds these words in a row, however they are spaced.
func (i invocation) wantLine(words ...string) invocation {
	i.t.Helper()
	want := " " + strings.Join(words, " ") + " "
	for line := range strings.Lines(i.want(0).out) {
		if strings.Contains(" "+strings.Join(strings.Fields(line), " ")+" ", want) {
			return i
		}
	}
	i.t.Errorf("no line says %q:\n%s", want, i.out)
	return i
}

// startWithMail returns a server whose network n has the days from 1 to 8 March 2026.
func startWithMail(t *testing.T, flags ...string) (*servertest.Server, func(args ...string) invocation) {
	t.Helper()
	s := servertest.Start(t)
	linkcast := against(t, s)
	linkcast(append([]string{"import", tempFile(t, "mail.csv", mailLog(8)), "--window", "day", "--network", "n"}, flags...)...).want(0)
	return s, linkcast
}

func TestEachQuestionGivesTheAnswerOfItsRoute(t *testing.T) {
	t.Parallel()
	butTheCursor := cmpopts.IgnoreMapEntries(func(field string, _ any) bool { return field == "next" })
	for _, kind := range []string{"", "--model adaptive --keep-nodes", "--directed --weighted", "--bipartite --weighted --model adaptive --keep-nodes"} {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			s, linkcast := startWithMail(t, strings.Fields(kind)...)
			get := func(route string) servertest.Response { return s.Get("/v1/networks/n/" + route).Want(http.StatusOK) }
			best := servertest.Decode[client.Ranking](get("top?kind=any&horizon=3&as_of=5")).Results[0]
			for command, route := range map[string]string{
				"top n":                            "top?",
				"top n --kind ending -n 3":         "top?kind=ending&limit=3",
				"top n --model closed_form":        "top?model=closed_form",
				"top n --min-probability 0.5%":     "top?kind=any&min_probability=0.005",
				"nodes n --sort quieting":          "nodes?sort=quieting",
				"nodes n p1 --as-of -2":            "nodes?q=p1&as_of=6",
				"outlook n":                        "outlook?",
				"outlook n --as-of 2026-03-06":     "outlook?as_of=5",
				"unexpected n":                     "snapshots/8/unexpected?",
				"unexpected n 6 --kind ended":      "snapshots/6/unexpected?kind=ended",
				"unexpected n 2026-03-06":          "snapshots/6/unexpected?",
				"unexpected n --as-of 2026-03-06":  "snapshots/5/unexpected?",
				"steps n":                          "snapshots?",
				"top n --node " + best.Source:      "top?node=" + best.Source,
				"top n --kind any --horizon 3":     "top?kind=any&horizon=3",
				"top n --kind returning --as-of 7": "top?kind=returning&as_of=7",
			} {
				args := strings.Fields(command)
				linkcast(args...).want(0)
				if diff := cmp.Diff(servertest.Decode[map[string]any](get(route)), decoded[map[string]any](linkcast(append(args, "--json")...)), butTheCursor); diff != "" {
					t.Errorf("%s --json: %s", command, diff)
				}
				if diff := cmp.Diff(get(route+"&format=csv").Body, linkcast(append(args, "--csv")...).want(0).out); diff != "" {
					t.Errorf("%s --csv: %s", command, diff)
				}
			}

			const heading = "for the 3 days that end with 8 March 2026, as forecast after step 5"
			pair := linkcast("ask", "n", best.Source, best.Target, "--horizon", "3", "--as-of", "5").
				wantLine(heading).wantLine("chance of a link", chance(best.ProbabilityWithin)).wantLine("in day 3 of the 3", chance(best.Probability)).wantLine("what happened")
			for flag, phrase := range map[string]string{"--directed": "either way", "--weighted": "weight if linked", "adaptive": "The adaptive model"} {
				if strings.Contains(kind, flag) != strings.Contains(pair.out, phrase) {
					t.Errorf("%q should be said with %s, and only then:\n%s", phrase, flag, pair.out)
				}
			}
			node := servertest.Decode[client.NodeForecast](get("node?as_of=5&id=" + best.Source))
			linkcast("ask", "n", best.Source, "--horizon", "3", "--as-of", "5").
				wantLine("chance of any link", chance(node.ProbabilityActive)).wantLine(heading).wantLine(chance(best.ProbabilityWithin))
			totals := servertest.Decode[client.Outlook](get("outlook?as_of=7")).Links
			linkcast("outlook", "n", "--as-of", "-1").wantLine(whole(totals.Median), whole(totals.Low), "to", whole(totals.High), roughly(totals.Expected), fmt.Sprint(*totals.Outcome))
			ending := servertest.Decode[client.Ranking](get("top?kind=ending")).Results[0]
			linkcast("top", "n", "--kind", "ending").wantLine("chance of ending").wantLine(ending.Source, ending.Target, chance(1-ending.Probability))
		})
	}
}

func TestAFileOfPairsIsAnsweredRowByRow(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	linkcast := against(t, s)
	s.Load("n", `{"edges":[["a","b"],["b","c"]]}`)
	file := tempFile(t, "pairs.csv", "from;to\nc;a\na;nobody\nb;b\na;b\nc;a\n")
	var got []string
	for _, r := range decoded[client.Batch](linkcast("ask", "n", "--pairs", file, "--json")).Results {
		got = append(got, fmt.Sprint(r.Source, " ", r.Target, " ", r.Error == nil))
	}
	if want := []string{"c a true", "a nobody false", "b b false", "a b true", "c a true"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	linkcast("ask", "n", "--pairs", file).want(0, `a node "nobody"`, "in the latest step", "never")

	long := tempFile(t, "long.txt", strings.Repeat("a b\n", maxBatch)+"b c\n")
	if rows := linkcast("ask", "n", "--pairs", long, "--csv").rows(); len(rows) != maxBatch+1 || rows[maxBatch][1] != "c" {
		t.Errorf("got %d rows, the last of them %q", len(rows), rows[len(rows)-1])
	}
}

func TestALimitMaySpanPages(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	linkcast, ring := against(t, s), ""
	for i := range 50 {
		ring += fmt.Sprintf("n%d n%d\n", i, (i+1)%50)
	}
	linkcast("import", tempFile(t, "ring.txt", ring), "--network", "n").want(0)
	const limit = maxPage + 100
	all := linkcast("top", "n", "--kind", "any", "--all", "--csv").rows()
	if len(all) != 50*49/2 {
		t.Fatalf("--all gives %d pairs", len(all))
	}
	samePair := func(a, b []string) bool { return [3]string(a) == [3]string(b) }
	if some := linkcast("top", "n", "--kind", "any", "-n", fmt.Sprint(limit), "--csv").rows(); !slices.EqualFunc(all[:limit], some, samePair) {
		t.Errorf("the %d rows are not the first of all", len(some))
	}
	got := decoded[client.Ranking](linkcast("top", "n", "--kind", "any", "-n", fmt.Sprint(limit), "--json")).Results
	if last := got[len(got)-1]; len(got) != limit || last.Source != all[limit-1][0] || last.Target != all[limit-1][1] {
		t.Errorf("got %d pairs, the last of them %+v", len(got), last)
	}
}

func TestIDsStayText(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	linkcast := against(t, s)
	const odd = "a\x1b[2J\u009b\u202e\nb"
	s.Load("n", `{"edges":[["=1+1","東京"]]}`, `{"edges":[["a\u001b[2J\u009b\u202e\nb","東京"],["=1+1","東京"],["-x","%s"]]}`)
	for _, args := range [][]string{{"nodes", "n"}, {"top", "n", "--kind", "any"}, {"ask", "n", odd}, {"ask", "n", odd, "東京"}} {
		table, document := linkcast(args...).want(0, `a\x1b[2J\u009b\u202e\nb`), linkcast(append(args, "--json")...).want(0)
		if strings.ContainsAny(table.out+document.out, "\x1b\u009b\u202e") {
			t.Errorf("%q: control characters in %q", args, table.out+document.out)
		}
	}
	if got := decoded[client.NodeForecast](linkcast("ask", "n", odd, "--json")).ID; got != odd {
		t.Errorf("the JSON has the id %q", got)
	}
	for text, want := range map[string]string{"1+1": "'=1+1", "[2J": odd} {
		if got := linkcast("nodes", "n", text, "--csv").rows()[0][0]; got != want {
			t.Errorf("the CSV has the id %q, want %q", got, want)
		}
	}
	invoke(t, "ask", "n", "--server", s.URL, "--", "-x", "%s").want(0, "-x and %s, for step 3")
}

func TestRefusalsNameCommandsAndFlags(t *testing.T) {
	t.Parallel()
	s, linkcast := startWithMail(t, "--directed")
	s.Load("undated", `{"edges":[["a","b"]]}`)
	s.Do(http.MethodPut, "/v1/networks/empty", `{}`)
	for command, remedy := range map[string]string{
		"outlook other":                         "linkcast networks lists them",
		"outlook empty":                         "linkcast import FILE --network empty",
		"ask n nobody":                          "this searches them: linkcast nodes n nobody",
		"ask n it's$1":                          `linkcast nodes n 'it'\''s$1'`,
		"ask n P1":                              `Did you mean "p1"?`,
		"outlook n --as-of 2027-03-06":          "later than the newest forecast",
		"import absent.csv --model closed-form": "closed_form",
		"outlook n --as-of 9":                   "linkcast steps n",
		"outlook n --as-of -8":                  "before the first step",
		"outlook n --as-of 2026-03-01":          "the steps run from 2026-03-01 to 2026-03-08",
		"outlook undated --as-of 2026-03-01":    "no dates",
		"outlook n --model adaptive":            "linkcast set n --model adaptive",
		"top n --direction outgoing":            "with --node",
		"nodes n --sort loudest":                `--sort is "loudest"`,
		"ask n --pairs absent.csv":              "no such file",
	} {
		if said := linkcast(strings.Fields(command)...).want(exitFailure, remedy); said.out != "" || strings.Contains(said.err, "/v1/") {
			t.Errorf("%s: got %q and %q", command, said.out, said.err)
		}
	}
	for command, remedy := range map[string]string{
		"ask n":                          "--pairs",
		"ask n a --pairs p.csv":          "--pairs",
		"ask n a b --all":                "one node",
		"ask n a b --header no":          "go with --pairs",
		"ask n a b --horizon 0":          "from 1 to",
		"top n --min-probability 5":      "such as 5%",
		"top n -n 0":                     "--all",
		"top n --json --csv":             "together",
		"top n --as-of yesterday":        "a date such as",
		"ask n a b --direction incoming": "one node",
		"top n --horizon month":          `--horizon is "month"; give a number of steps`,
		"top n --limit many":             `--limit is "many"; give a whole number`,
		"set n --ewma-beta high":         `--ewma-beta is "high"; give a number`,
		"ask n -dash 007":                "unknown flag -d; if an id starts with a hyphen, put -- before it",
		"list":                           "linkcast networks lists",
		"unexpected n 2 --as-of 2":       "not both",
	} {
		linkcast(strings.Fields(command)...).want(exitUsage, remedy)
	}
	linkcast("outlook", "other").want(exitFailure, "(with --server "+s.URL+")")
	linkcast("nodes", "n", "quieting").want(0, `whose ids contain "quieting"`, "--sort quieting")
	linkcast("ask", "n", "p1", "--direction", "incoming").want(0, "The likeliest links to p1")
	linkcast("set", "n", "--model", "closed_form").want(0, "already had these settings")
	linkcast("import", tempFile(t, "two.txt", "a b\n"), "--network", "tiny").want(0, "you need do nothing")
	linkcast("delete", "", "--yes").want(exitUsage, "name is empty")
}

func TestAChanceIsNeverRoundedToImpossibleOrCertain(t *testing.T) {
	t.Parallel()
	for p, want := range map[float64]string{0: "0%", 1e-9: "< 0.0001%", 0.000123: "0.012%", 0.0456: "4.6%", 0.9996: "99.96%", 0.999999: "> 99.99%", 1: "100%"} {
		if got := chance(p); got != want {
			t.Errorf("%v is spelled %s, want %s", p, got, want)
		}
	}
}

func TestAnswersWarnOfASuspectStepAndLeaveTheirOutputClean(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	linkcast := against(t, s)
	s.Load("n", servertest.SmallSeries(1, 12)...)
	undo := "linkcast undo n 13 and send it again (with --server " + s.URL + ")"
	linkcast("import", tempFile(t, "few.txt", "n1 n2\n"), "--network", "n", "--append").want(0, undo)
	decoded[client.Outlook](linkcast("outlook", "n", "--json").want(0, "is unlike the steps before it", "linkcast undo n --server "+s.URL))
	linkcast("steps", "n").wantLine("unlike the steps before it")
	if earlier := linkcast("outlook", "n", "--as-of", "-1").want(0); earlier.err != "" {
		t.Errorf("an earlier answer warns: %s", earlier.err)
	}
}

func TestUnexpectedGivesTheWeightsOrSaysWhyItHasNoList(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	linkcast := against(t, s)
	s.Do("PUT", "/v1/networks/n", `{"weighted":true}`).Want(201)
	s.Load("n", `{"edges":[["a","b",3],["c","b",12.5]]}`, `{"edges":[["a","b",4],["c","a",9000]]}`, `{"edges":[["a","b",4],["c","a",7],["d","a",1]]}`)
	linkcast("unexpected", "n", "1").wantLine("the first step has no forecast")
	linkcast("unexpected", "n", "2").wantLine("weight that came").wantLine("never", "9,000")
	linkcast("unexpected", "n", "2", "--kind", "ended").wantLine("last weight").wantLine("12.5")
	linkcast("unexpected", "n", "3").wantLine("The 1 link that appeared at step 3 had no forecast,")
	linkcast("unexpected", "n", "3", "--kind", "ended").wantLine("No link ended")
	linkcast("ask", "n", "a", "c", "--as-of", "1").wantLine("weight that came", "9,000")
}
