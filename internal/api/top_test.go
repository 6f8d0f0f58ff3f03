package api_test

import (
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

// records reads a CSV answer as one map for each row.
func records(t *testing.T, body string) (rows []map[string]string) {
	t.Helper()
	lines := must(csv.NewReader(strings.NewReader(body)).ReadAll())(t)
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, name := range lines[0] {
			row[name] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func TestPagesJoinToTheWholeListWhileStepsArrive(t *testing.T) {
	t.Parallel()
	s, series := start(t), servertest.SmallSeries(5, 8)
	s.Do("PUT", "/v1/networks/net", `{"model":"adaptive"}`).Want(201)
	s.Load("net", series[:4]...)
	const list = "/v1/networks/net/top?kind=any&horizon=4&min_probability=0.05"
	whole := servertest.Decode[client.Ranking](s.Get(list).Want(200))
	expect(t, "the whole list is exact, long and ends", whole.Exact && len(whole.Results) > 20 && whole.Next == nil && whole.Horizon == 4, true)

	paged := fmt.Sprint(list, "&limit=", len(whole.Results)/3+1)
	page := servertest.Decode[client.Ranking](s.Get(paged).Want(200))
	joined, second := page.Results, paged+"&cursor="+*page.Next
	for i := 4; page.Next != nil; i++ {
		s.Load("net", series[i])
		page = servertest.Decode[client.Ranking](s.Get(paged + "&cursor=" + *page.Next).Want(200))
		joined = append(joined, page.Results...)
		expect(t, "the page's step", page.Step, 4)
	}
	expect(t, "the pages", joined, whole.Results)

	s.Get(strings.Replace(second, "0.05", "0.5", 1)).WantProblem(422, "invalid_cursor")
	s.Get(second+"&as_of=3").WantProblem(422, "invalid_cursor")
	s.Do("DELETE", "/v1/networks/net/snapshots/4?and_later=true", "").Want(204)
	s.Get(second).WantProblem(409, "cursor_expired")
	s.Load("net", series[7])
	s.Get(second).WantProblem(409, "cursor_expired")
}

func TestATableOfRankedPairsSaysWhatItsJSONDoes(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.Load("net", servertest.SmallSeries(5, 4)...)
	const top = "/v1/networks/net/top"
	const ending = top + "?kind=ending&as_of=3&min_probability=0.001"
	want, got := servertest.Decode[client.Ranking](s.Get(ending).Want(200)).Results, records(t, s.Get(ending+"&format=csv").Want(200).Body)
	expect(t, "rows", len(got) == len(want) && len(got) > 2, true)
	for i, r := range want {
		expect(t, "the chance of ending", *r.ProbabilityEnding, 1-r.Probability)
		expect(t, "a row",
			[]string{got[i]["source"], got[i]["probability_ending"], got[i]["outcome"], got[i]["exact"], got[i]["truncated"]},
			[]string{r.Source, strconv.FormatFloat(*r.ProbabilityEnding, 'g', -1, 64), strconv.FormatBool(*r.Outcome), "true", "false"})
	}

	cut := s.Get(ending + "&format=csv&limit=2").Want(200)
	expect(t, "a table that is cut short", records(t, cut.Body)[0]["truncated"], "true")
	expect(t, "its next page", strings.Contains(cut.Header.Get("Link"), "cursor="), true)
	expect(t, "an empty table", s.Get(top+"?min_probability=1&format=csv").Want(200).Header.Get("Linkcast-Exact"), "true")

	released := s.Get(top, "Accept", "text/csv").Want(200).Body
	header, _, _ := strings.Cut(released, "\n")
	expect(t, "the released columns", header, "source,target,probability,probability_within,history,model,phi,p_geom,effective_distance,p_pred,c,step,error")
	expect(t, "the released length", len(records(t, released)), 20)
	expect(t, "a threshold of 0", s.Get(top+"?min_probability=0").Want(200).Body, s.Get(top+"?kind=any&all=true").Want(200).Body)

	s.Get(top+"?min_probability=5%25").WantProblem(400, "invalid_min_probability", "0.05")
	for _, wrong := range []string{"5", "-0.1", "NaN"} {
		s.Get(top+"?min_probability="+wrong).WantProblem(422, "invalid_min_probability", "0.05")
	}
	s.Get(top+"?kind=all").WantProblem(422, "invalid_kind", "any")
	expect(t, "all reports", len(records(t, s.Get("/v1/networks/net/snapshots?all=true&format=csv").Want(200).Body)), 4)
	s.Get(top+"?limit=1001").WantProblem(422, "invalid_limit")
}
