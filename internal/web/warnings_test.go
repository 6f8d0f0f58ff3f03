package web_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

func TestEveryViewWarnsOfASuspectNewestStep(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	series := contacts(40, 30, 30, 30, 30, 30, 30)
	s.Load("surprising", append(slices.Clone(series), `{"edges":[["n1","n2"]]}`)...)
	s.Load("repeated", series[0], series[1], series[1])
	s.Do(http.MethodPost, "/v1/networks/unfinished/import?window=week", "from,to,date\nn1,n2,2020-06-01\nn1,n2,2020-06-09\nn1,n3,2020-06-09\n").Want(http.StatusAccepted)
	s.Get("/v1/networks/unfinished?min_step=2").Want(http.StatusOK)

	p := open(t, s.URL, "#/networks/repeated/top")
	p.see(".suspect", "the same as the one before")
	p.visit("#/networks/unfinished/top")
	p.see(".suspect", "the week of 8 June 2020, which looks suspect")
	for _, view := range []string{"/map", "/top", "/nodes", "/unexpected", "/pair?source=n1&target=n2", ""} {
		p.visit("#/networks/surprising" + view)
		if said := strings.Join(p.texts(".suspect"), ""); !strings.Contains(said, "This snapshot is surprising") || strings.Contains(said, "DELETE") {
			t.Errorf("the warning at %q is %q", view, said)
		}
	}
	evaluate[bool](p, `Boolean(window.confirm = () => true)`)
	p.click("button", "Take it back")
	p.see("h2", "Outlook for step 7")
	if left := p.texts(".suspect"); len(left) > 0 {
		t.Errorf("the step is gone, but its warning stays: %q", left)
	}
}

func TestStepsSayRoutineThingsOnceAndCountNewLinksAsTheRecordDoes(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	for _, snapshot := range contacts(200, 400, 400, 400) { // links at random have no geometry, and some repeat
		if report := s.Post("random", snapshot).Want(http.StatusCreated).Body; !strings.Contains(report, "no geometry") {
			t.Fatalf("the step should have had no geometry: %s", report)
		}
	}
	s.Load("net", `{"edges":[["a","b"],["c","d"]]}`, `{"edges":[["a","b"],["c","d"],["a","c"],["a","newcomer"],["b","newcomer"]]}`)

	p := open(t, s.URL, "#/networks/random/steps")
	said := p.texts("main")[0]
	if strings.Count(said, "no geometry") != 1 || strings.Count(said, "repeat") != 1 {
		t.Errorf("the steps say: %s", said)
	}
	p.visit("#/networks/net/steps")
	headings, cells := p.texts("th"), p.texts("tbody tr:first-child td")
	if got := fmt.Sprint(cells[slices.Index(headings, "New")], " and ", cells[slices.Index(headings, "New that had a forecast")]); got != "3 and 1" {
		t.Errorf("the counts of new links are %s", got)
	}
}
